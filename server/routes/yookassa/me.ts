import { z } from "zod";
import { fundsOf } from "../../core/ledger/index.ts";
import { fiscalLinkOf, mayPayOut, sourcesOfTerminal } from "../../core/payments/index.ts";
import { type Context, type Endpoint, endpoint } from "./endpoint.ts";
import { presentAmount, unsupported, wordFor } from "./fields.ts";
import { isActive } from "./orders.ts";
import { SOURCES } from "./payments/statuses.ts";

/** Only ATOL answers later, with a ticket. The API's nearest word for any other register is that for the gateway's own service. */
const providerOf = ({ deps, terminal }: Context): string =>
  fiscalLinkOf(deps, terminal)?.results ? "atol" : "avanpost";

async function presentPayouts({ deps, terminal: { partyId, merchant } }: Context): Promise<object> {
  const [funds] = await fundsOf(deps.db, partyId, merchant.currency);
  return {
    payout_methods: ["bank_card"],
    payout_balance: presentAmount(funds?.availableMinor ?? 0n, merchant.currency),
  };
}

export const ME: Endpoint = endpoint({
  method: "GET",
  path: "/me",
  input: z.strictObject({ on_behalf_of: unsupported() }),
  async run(context) {
    const { deps, terminal, settings, isTest } = context;
    const { cashRegister, merchant } = terminal;
    return {
      ...{
        account_id: settings.shopId,
        name: merchant.name,
        test: isTest,
        status: isActive(terminal) ? "enabled" : "disabled",
      },
      fiscalization_enabled: cashRegister !== undefined,
      fiscalization: cashRegister && { enabled: true, provider: providerOf(context) },
      payment_methods: sourcesOfTerminal(deps, terminal).flatMap((source) => wordFor(SOURCES, source) ?? []),
      itn: cashRegister?.inn ?? merchant.bankAccount?.inn,
      ...(mayPayOut(terminal) && (await presentPayouts(context))),
    };
  },
});
