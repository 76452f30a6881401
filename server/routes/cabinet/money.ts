import { z } from "zod";
import { findOrders, registerDays } from "../../core/admin/index.ts";
import { changeDeposit, depositOf } from "../../core/billpay/index.ts";
import {
  faultsHoldingPayouts,
  findDay,
  findPayout,
  registerFile,
  returnPayout,
  statementFile,
  unreleased,
} from "../../core/finance/index.ts";
import { fundsOf } from "../../core/ledger/index.ts";
import { agentOf, type Contract, terminalsOf } from "../../core/merchants/index.ts";
import { MAX_AMOUNT_MINOR } from "../../core/money/index.ts";
import { sellersDebtOf } from "../../core/payments/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { plainText, wholeNumber } from "../../platform/text.ts";
import { fail, invalid } from "../v1/index.ts";
import type { Funds, RegisterDay } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { MOVEMENTS_ROUTE } from "./movements.ts";
import { download } from "./present.ts";
import { listOf, nearDate, PAGE_SIZE, partyRoute, type Route } from "./route.ts";

export const period = z
  .strictObject({ from: nearDate, to: nearDate })
  .refine(({ from, to }) => from <= to, { path: ["to"], error: "must not be before from" });

/** An agent takes cards and SBP only under a tariff. What it took under a former one stays in view. */
async function takesCards(deps: CabinetDeps, { partyId, tariff, product }: Contract): Promise<boolean> {
  if (tariff || product) return true;
  return (await findOrders(deps, { partyId, limit: 1 }, {})).rows.length > 0;
}

export async function presentFunds(deps: CabinetDeps, contract: Contract): Promise<Funds> {
  const { partyId, currency, isAgent } = contract;
  const [funds] = await fundsOf(deps.db, partyId, currency);
  const deposit = isAgent ? await depositOf(deps, await agentOf(deps, partyId)) : undefined;
  const hasCardAccount = isAgent && (await takesCards(deps, contract));
  const sellersDebt = Number(await sellersDebtOf(deps, partyId));
  return {
    available: Number(funds?.availableMinor),
    awaitingEnrolment: Number(funds?.awaitingEnrolmentMinor),
    rollingReserve: Number(funds?.rollingReserveMinor),
    inFlight: Number(funds?.refundsInFlightMinor) + Number(funds?.payoutsInFlightMinor),
    paidDirect: Number(funds?.paidDirectMinor),
    feesOwed: Number(funds?.feesOwedMinor),
    ...(sellersDebt > 0 && { sellersDebt }),
    releases: (await unreleased(deps, partyId))
      .slice(0, 10)
      .map(({ account, amountMinor, dueOn }) => ({ account, amount: Number(amountMinor), dueOn })),
    heldBackFor: faultsHoldingPayouts(contract),
    deposit: deposit && {
      available: Number(deposit.availableMinor),
      reserved: Number(deposit.reservedMinor),
      overdraft: Number(deposit.overdraftMinor),
    },
    ...(isAgent && { hasCardAccount }),
  };
}

const DEPOSIT_REFUSALS = {
  conflict: invalid("reference", "was already used for another amount"),
  "insufficient-funds": fail("insufficient_funds"),
};

export const MONEY_ROUTES: Route[] = [
  partyRoute("read", { at: "GET /funds", run: ({ deps, party }) => presentFunds(deps, party) }),
  MOVEMENTS_ROUTE,
  partyRoute("read", {
    at: "GET /registers",
    kind: "merchant",
    input: z.strictObject({ cursor: nearDate.optional() }),
    async run({ deps, party: { partyId }, input }) {
      const numbers = new Map((await terminalsOf(deps, partyId)).map(({ id, number }) => [id, number]));
      const page = await registerDays(deps, partyId, PAGE_SIZE, input.cursor);
      return listOf(
        page,
        ({ day, terminalIds }): RegisterDay => ({ day, terminals: terminalIds.map((id) => numbers.get(id) ?? "") }),
      );
    },
  }),
  partyRoute("read", {
    at: "GET /registers/:day/:terminal",
    kind: "merchant",
    async run({ deps, party, params: { day = "", terminal: number } }) {
      const terminal = (await terminalsOf(deps, party.partyId)).find((each) => each.number === number);
      const isClosed = nearDate.safeParse(day).success && (await findDay(deps, day))?.closedAt;
      return terminal && isClosed ? download(deps, registerFile(deps, terminal, day)) : fail("not_found");
    },
  }),
  partyRoute("read", {
    at: "GET /statement.csv",
    input: period,
    run: async ({ deps, party, input }) => download(deps, statementFile(deps, party, input)),
  }),
  partyRoute("operator", {
    at: "POST /bank-payouts/:id/return",
    action: "return payout",
    input: z.strictObject({ reason: plainText(200) }),
    async run({ deps, party: { partyId }, params, input }) {
      const id = readPublicId("bpo", params.id);
      const payout = id && (await findPayout(deps, { partyId, id }));
      return payout ? { isChanged: await returnPayout(deps, payout, input.reason) } : fail("not_found");
    },
  }),
  partyRoute("operator", {
    at: "POST /deposits",
    action: "change deposit",
    kind: "agent",
    input: z.strictObject({
      direction: z.enum(["deposit", "withdraw"]),
      amount: wholeNumber(1, Number(MAX_AMOUNT_MINOR)),
      reference: plainText(100),
    }),
    async run({ deps, party, input: { direction, amount, reference }, note }) {
      const { outcome } = await changeDeposit(
        deps,
        await agentOf(deps, party.partyId),
        BigInt(direction === "deposit" ? amount : -amount),
        reference,
      );
      note(outcome);
      return outcome === "conflict" || outcome === "insufficient-funds" ? DEPOSIT_REFUSALS[outcome] : { outcome };
    },
  }),
];
