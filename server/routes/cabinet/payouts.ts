// Payout batches, orders on demand, and demands for a negative balance.
import { z } from "zod";
import {
  type Batch,
  type BatchSummary,
  confirmBatch,
  type Demand,
  demandName,
  demandPurpose,
  findBatch,
  handOverBatch,
  issueDemand,
  latestDemands,
  listBatches,
  payNow,
  returnPayout,
  shortfallOf,
  summaryOf,
  withdrawDemand,
} from "../../core/finance/index.ts";
import { contractOf } from "../../core/merchants/index.ts";
import { MAX_AMOUNT_MINOR } from "../../core/money/index.ts";
import { groupBy } from "../../platform/group-by.ts";
import { plainText, wholeNumber } from "../../platform/text.ts";
import { fail } from "../v1/index.ts";
import { presentBankPayout } from "../v1/money/present.ts";
import type { BatchPage, BatchRow, Debt, DemandRow } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { withSellers } from "./names.ts";
import { presentOwner } from "./owner.ts";
import { download, presentParty } from "./present.ts";
import { refused } from "./refused.ts";
import { type Context, listOf, nearDate, partyRoute, type Route, route } from "./route.ts";

const DAYS_ON_A_PAGE = 14;
const DEMANDS_SHOWN = 5;

export const presentBatch = ({ amountMinor, ...rest }: BatchSummary): BatchRow => ({
  ...rest,
  amount: Number(amountMinor),
});

export async function presentDemand(deps: CabinetDeps, demand: Demand): Promise<DemandRow> {
  const [{ currency, dueOn, state, reason, payTo }, contract] = [demand, await contractOf(deps, demand.partyId)];
  return {
    ...{
      name: demandName(contract, demand),
      party: await presentParty(deps, contract),
      amount: Number(demand.amountMinor),
    },
    ...{
      currency,
      dueOn,
      state,
      reason,
      payTo,
      purpose: demandPurpose(contract, demand),
      at: demand.createdAt.toISOString(),
    },
  };
}

export async function presentInFull(deps: CabinetDeps, batch: Batch): Promise<BatchPage> {
  const payouts: BatchPage["payouts"] = [];
  for (const [partyId, own] of groupBy(batch.payouts, (payout) => payout.partyId)) {
    const party = await presentOwner(deps, partyId);
    const rows = own.map((payout) => ({ ...presentBankPayout(payout), payee: payout.payee.name, party }));
    for (const row of await withSellers(deps, partyId, rows)) payouts.push(row);
  }
  payouts.sort((a, b) => Number(a.number) - Number(b.number));
  const files = deps.formats.payoutFiles(batch.payouts).map(({ name }) => name);
  return { ...presentBatch(await summaryOf(deps, batch)), files, payouts };
}

const onBatch =
  <Input>(work: (context: Context<Input>, batch: Batch) => Promise<unknown>) =>
  async (context: Context<Input>): Promise<unknown> => {
    const batch = await findBatch(context.deps, context.params.id ?? "");
    return batch ? work(context, batch) : fail("not_found");
  };

export const PAYOUT_ROUTES: Route[] = [
  route("operator", {
    at: "GET /batches",
    input: z.strictObject({ cursor: nearDate.optional() }),
    run: async ({ deps, input }) =>
      listOf(await listBatches(deps, DAYS_ON_A_PAGE, input.cursor), async (batch) =>
        presentBatch(await summaryOf(deps, batch)),
      ),
  }),
  route("operator", { at: "GET /batches/:id", run: onBatch(({ deps }, batch) => presentInFull(deps, batch)) }),
  route("operator", {
    at: "GET /batches/:id/files/:name",
    run: onBatch(async ({ deps, params }, { payouts }) => {
      const file = deps.formats.payoutFiles(payouts).find(({ name }) => name === params.name);
      return file ? download(deps, file) : fail("not_found");
    }),
  }),
  route("operator", {
    at: "POST /batches/:id/hand-over",
    action: "hand over payout batch",
    run: onBatch(async ({ deps }, batch) => ({ isChanged: await handOverBatch(deps, batch) })),
  }),
  route("operator", {
    at: "POST /batches/:id/confirm",
    action: "confirm payout batch",
    run: onBatch(async ({ deps }, batch) => ({ paid: await confirmBatch(deps, batch) })),
  }),
  // A provider's payout has no party under which it could be found.
  route("operator", {
    at: "POST /batches/:id/return",
    action: "return payout",
    input: z.strictObject({ number: plainText(20), reason: plainText(200) }),
    run: onBatch<{ number: string; reason: string }>(async ({ deps, input }, { payouts }) => {
      const payout = payouts.find(({ number }) => String(number) === input.number);
      return payout ? { isChanged: await returnPayout(deps, payout, input.reason) } : fail("not_found");
    }),
  }),
  partyRoute("operator", {
    at: "POST /pay-now",
    action: "pay out on demand",
    input: z.strictObject({
      reference: plainText(100),
      amount: wholeNumber(1, Number(MAX_AMOUNT_MINOR)).optional(),
      source: z.enum(["balance", "rewards"]).default("balance"),
    }),
    async run({ deps, party, input: { reference, amount, source }, note }) {
      const amountMinor = amount === undefined ? undefined : BigInt(amount);
      const result = await payNow(deps, party, { reference, amountMinor, isOfRewards: source === "rewards" });
      if ("refusal" in result) return refused(result);
      note(`payout ${result.payout.number}: ${result.outcome}`);
      return { outcome: result.outcome, ...presentBankPayout(result.payout) };
    },
  }),
  partyRoute("read", {
    at: "GET /debt",
    run: async ({ deps, party }): Promise<Debt> => ({
      shortfall: Number(await shortfallOf(deps, party)),
      demands: await Promise.all(
        (await latestDemands(deps, party.partyId, DEMANDS_SHOWN)).map((each) => presentDemand(deps, each)),
      ),
    }),
  }),
  partyRoute("operator", {
    at: "POST /demands",
    action: "issue demand",
    async run({ deps, party }) {
      const result = await issueDemand(deps, party);
      return "refusal" in result
        ? refused(result)
        : { outcome: result.outcome, ...(await presentDemand(deps, result.demand)) };
    },
  }),
  partyRoute("operator", {
    at: "POST /demands/withdraw",
    action: "withdraw demand",
    input: z.strictObject({ reason: plainText(200) }),
    run: async ({ deps, party, input }) =>
      (await withdrawDemand(deps, party.partyId, input.reason)) ? {} : fail("not_pending"),
  }),
];
