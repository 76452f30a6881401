import { z } from "zod";
import type { Call } from "../bank.ts";
import type { Payment, Refund } from "../book.ts";
import { catchUp } from "../money.ts";
import { shownPayment, shownRefund } from "../objects.ts";
import { invalid, read, refuse } from "../refusals.ts";
import { hasRegister, hasService } from "../shops.ts";

const moment = z.iso.datetime({ offset: true }).transform(Date.parse).optional();

const listQuery = z.object({
  "created_at.gte": moment,
  "created_at.lte": moment,
  status: z.string().optional(),
  payment_id: z.string().optional(),
  limit: z.coerce.number().int().min(1).max(100).default(10),
  cursor: z.string().optional(),
});

/** Newest first. A cursor is the id of its page's first item, so what is made meanwhile moves nothing. */
function pageOf<Item extends Payment | Refund>(call: Call, all: Item[], show: (item: Item) => object): object {
  const { status, limit, cursor, ...query } = read(listQuery, call.given);
  const [from = 0, until = Infinity] = [query["created_at.gte"], query["created_at.lte"]];
  const wanted = all
    .filter((item) => item.createdAt >= from && item.createdAt <= until && (status ?? item.status) === item.status)
    .reverse()
    .sort((a, b) => b.createdAt - a.createdAt);
  const start = cursor ? wanted.findIndex(({ id }) => id === cursor) : 0;
  if (start < 0) invalid("cursor", "No such cursor");
  const end = start + Math.min(limit, call.bank.faults.pageSize);
  return { type: "list", items: wanted.slice(start, end).map(show), next_cursor: wanted[end]?.id };
}

function paymentsOf({ bank, shopId }: Call, id?: string): Payment[] {
  const named = id === undefined ? bank.book.all() : [bank.book.byId(id) ?? []].flat();
  return named.filter((each) => each.shopId === shopId && !each.isCheck).map((each) => catchUp(bank, each));
}

const refundsOf = (payments: Payment[]): (Refund & { payment: Payment })[] =>
  payments.flatMap((payment) => payment.refunds.map((refund) => ({ ...refund, payment })));

export const listPayments = (call: Call): object =>
  pageOf(call, paymentsOf(call), (each) => shownPayment(call.bank, each));

export function listRefunds(call: Call): object {
  const refunds = refundsOf(paymentsOf(call, read(listQuery, call.given).payment_id));
  return pageOf(call, refunds, (each) => shownRefund(each.payment, each));
}

export function getRefund(call: Call): object {
  const found = refundsOf(paymentsOf(call)).find(({ id }) => id === call.id);
  return found ? shownRefund(found.payment, found) : refuse("not_found", "There is no such refund", "refund_id");
}

export const describeShop = ({ shopId }: Call): object => ({
  ...{ account_id: shopId, status: "enabled", test: true },
  payment_methods: ["bank_card", "sbp", "tinkoff_bank", "sberbank"],
  fiscalization: hasRegister(shopId)
    ? { enabled: true, provider: hasService(shopId) ? "avanpost" : "atol" }
    : undefined,
});
