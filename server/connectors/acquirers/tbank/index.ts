import type { Acquirer } from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { accountOf, type BankHttp } from "../bank-api/index.ts";
import type { TbankSettings } from "./settings.ts";

export { type TbankSettings, tbankSettings } from "./settings.ts";

/** It offers no method yet, so no payment is routed to it. */
export function openTbank(
  _platform: Pick<Platform, "clock" | "log">,
  _http: BankHttp,
  settings: TbankSettings,
): Acquirer {
  return {
    ...accountOf(settings),
    capabilities: { methods: [], currencies: [], operations: {} },
    send: async () => ({ outcome: "not-sent" }),
  };
}
