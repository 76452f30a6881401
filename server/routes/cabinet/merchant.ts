// The merchant's pages that lead to each other: customers, subscriptions, refunds, payouts, and what needs an answer.
import { Readable } from "node:stream";
import { namesOfOrders } from "../../core/admin/index.ts";
import { listNotifications } from "../../core/events/index.ts";
import {
  type BalanceTransaction,
  type BankPayout,
  evidenceFilesOf,
  findPayout,
  listBalanceTransactions,
  listDisputes,
  payoutsOfOrders,
} from "../../core/finance/index.ts";
import { listEndpoints, MAX_ENDPOINTS, protocolSettingsOf, targetOf, terminalsOf } from "../../core/merchants/index.ts";
import { formatAmount } from "../../core/money/index.ts";
import {
  documentsOf,
  findOrderAndExpire,
  isDirect,
  listOrders,
  listReceipts,
  listReviews,
  loadSeller,
  needsOperator,
} from "../../core/payments/index.ts";
import { after, DAY_MS, wallClock } from "../../platform/clock.ts";
import { BYTE_ORDER_MARK, csvLines } from "../../platform/files/table-file/index.ts";
import { publicId, readPublicId } from "../../platform/ids.ts";
import { API_SETTINGS, fail, statesOf } from "../v1/index.ts";
import type { PayoutOfPayment, PayoutSums, ToDo } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { nativeRoute, type Offer } from "./native.ts";
import { download, timeZoneOf } from "./present.ts";
import { type PartyContext, partyRoute, type Route } from "./route.ts";

const OFFERED: Offer[] = [
  ["listCustomers", "read"],
  ["getCustomer", "read"],
  ["createErasure", "manage", "erase payer"],
  ["listSavedCards", "read"],
  ["listRefunds", "read"],
  ["getPaymentLink", "read"],
  ["getMandate", "read"],
  ["getBankPayout", "read"],
  ["listBalanceTransactions", "read"],
  ["getSubscription", "money"],
  ["listSubscriptionHistory", "money"],
  ["pauseSubscription", "money", "pause subscription"],
  ["resumeSubscription", "money", "resume subscription"],
];

const SHOWN = 5;

async function toDoOf({ deps, party }: PartyContext<unknown>): Promise<ToDo> {
  const page = { partyId: party.partyId, limit: SHOWN };
  const [disputes, endpoints, failed, receipts, paid, terminals, held] = await Promise.all([
    listDisputes(deps, { ...page, limit: 100 }, { state: "needs-response" }),
    listEndpoints(deps, { ...page, limit: MAX_ENDPOINTS }),
    listNotifications(deps, page, { state: "failed" }),
    listReceipts(deps, page, { state: "rejected" }),
    listOrders(deps, { ...page, limit: 1 }, { states: statesOf("succeeded") }),
    terminalsOf(deps, party.partyId),
    listReviews(deps, { ...page, limit: 100 }),
  ]);
  const apiSettings = terminals.flatMap((terminal) => protocolSettingsOf(terminal, API_SETTINGS) ?? []);
  const soonestFirst = disputes.rows.toSorted((a, b) => Number(a.respondBy) - Number(b.respondBy));
  return {
    disputes: soonestFirst.slice(0, SHOWN).map(({ id, amountMinor, currency, respondBy }) => ({
      ...{
        id: publicId("dsp", id),
        amount: Number(amountMinor),
        currency,
        respondBy: respondBy?.toISOString() ?? null,
      },
    })),
    failingEndpoints: endpoints.rows
      .filter(({ state, failingSince }) => state === "gone" || (state === "enabled" && failingSince))
      .map((endpoint) => ({ id: publicId("whe", endpoint.id), origin: new URL(targetOf(deps, endpoint).url).origin })),
    hasUndelivered: failed.rows.some(
      ({ type, createdAt }) => type !== "webhook.test" && createdAt > after(deps.clock.now(), -7 * DAY_MS),
    ),
    hasReviews: held.rows.some((order) => !needsOperator(order)),
    rejectedReceipts: receipts.rows.map(({ orderId }) => ({ paymentId: publicId("pay", orderId) })),
    steps: {
      terminal: terminals.length > 0,
      keys: terminals.some(({ protocols }) => Object.keys(protocols).length > 0),
      webhook: endpoints.rows.length > 0 || apiSettings.some(({ webhookUrl }) => webhookUrl),
      payment: paid.rows.length > 0,
      bankAccount: party.bankAccount !== undefined,
    },
  };
}

async function* linesOf(
  deps: CabinetDeps,
  { partyId, id, sellerId }: BankPayout,
): AsyncGenerator<BalanceTransaction[]> {
  const seller = sellerId ? await loadSeller(deps, { partyId, sellerId }) : undefined;
  let cursor: string | undefined;
  do {
    const page = await listBalanceTransactions(deps, { partyId, limit: 5000, cursor }, { bankPayoutId: id, seller });
    yield page.rows;
    cursor = page.next;
  } while (cursor);
}

async function sumsOf(deps: CabinetDeps, payout: BankPayout): Promise<PayoutSums> {
  const sums = new Map<string, PayoutSums["sums"][number]>();
  for await (const lines of linesOf(deps, payout)) {
    for (const { type, amountMinor, feeMinor } of lines) {
      const { count = 0, amount = 0, fee = 0 } = sums.get(type) ?? {};
      const added = { amount: amount + Number(amountMinor), fee: fee + Number(feeMinor) };
      sums.set(type, { type, count: count + 1, ...added, net: added.amount - added.fee });
    }
  }
  return { sums: [...sums.values()].sort((a, b) => b.net - a.net) };
}

async function* exportOf({ deps, party }: PartyContext<unknown>, payout: BankPayout): AsyncGenerator<string> {
  const timeZone = await timeZoneOf(deps, party);
  yield BYTE_ORDER_MARK + csvLines([["posted", "type", "payment", "currency", "amount", "fee", "net", "reference"]]);
  for await (const lines of linesOf(deps, payout)) {
    const orderIds = lines.flatMap(({ paymentId }) => paymentId ?? []);
    const orders = await namesOfOrders(deps, party.partyId, orderIds);
    yield csvLines(
      lines.map(({ postedAt, type, paymentId, currency, amountMinor, feeMinor }) => [
        Object.values(wallClock(postedAt, timeZone)).join(" "),
        ...[type, paymentId && publicId("pay", paymentId), currency],
        ...[amountMinor, feeMinor, amountMinor - feeMinor].map((minor) => ({ number: formatAmount(minor, currency) })),
        orders.get(paymentId ?? "")?.reference,
      ]),
    );
  }
}

async function namedPayout({ deps, party: { partyId }, params }: PartyContext<unknown>) {
  const id = readPublicId("bpo", params.id);
  return id ? findPayout(deps, { partyId, id }) : undefined;
}

const kind = "merchant";

export const MERCHANT_ROUTES: Route[] = [
  ...OFFERED.map(nativeRoute),
  partyRoute("read", { at: "GET /to-do", kind, run: toDoOf }),
  partyRoute("read", {
    at: "GET /bank-payouts/:id/sums",
    kind,
    async run(context) {
      const payout = await namedPayout(context);
      return payout ? sumsOf(context.deps, payout) : fail("not_found");
    },
  }),
  partyRoute("read", {
    at: "GET /bank-payouts/:id/lines.csv",
    kind,
    async run(context) {
      const payout = await namedPayout(context);
      if (!payout) return fail("not_found");
      const content = () => exportOf(context, payout);
      return download(context.deps, { name: `payout-${payout.number}.csv`, mediaType: "text/csv", content });
    },
  }),
  partyRoute("read", {
    at: "GET /payments/:id/payout",
    kind,
    async run({ deps, party: { partyId }, params }) {
      const id = readPublicId("pay", params.id);
      const order = id && (await findOrderAndExpire(deps, { partyId, id }));
      if (!order) return fail("not_found");
      const found = (await payoutsOfOrders(deps, partyId, [id])).get(id);
      const payout = found && { id: publicId("bpo", found.id), number: String(found.number), payOn: found.payOn };
      const isPaidDirect = (await documentsOf(deps, order)).some((each) => each.state === "approved" && isDirect(each));
      return { payout: payout ?? null, isPaidDirect } satisfies PayoutOfPayment;
    },
  }),
  // A document may show a card, so it is not for those who only read.
  partyRoute("money", {
    at: "GET /disputes/:id/evidence/:file",
    kind,
    async run({ deps, party: { partyId }, params }) {
      const [id, fileId] = [readPublicId("dsp", params.id), readPublicId("evd", params.file)];
      for await (const file of id ? evidenceFilesOf(deps, { partyId, id }) : [])
        if (file.id === fileId) return download(deps, { ...file, content: () => Readable.from([file.content]) });
      return fail("not_found");
    },
  }),
];
