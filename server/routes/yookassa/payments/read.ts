import type { z } from "zod";
import { listOrders, type OrderFilter, takingsOf } from "../../../core/payments/index.ts";
import { after, DAY_MS } from "../../../platform/clock.ts";
import { type Endpoint, endpoint } from "../endpoint.ts";
import { createdIn, earliestOf, latestOf, periodOf, presentList } from "../lists.ts";
import { idIn, ordersOfShop } from "../orders.ts";
import { loadPayment, showPayment } from "./load.ts";
import { methodTypeOf, presentPayment } from "./present.ts";
import * as schemas from "./schemas.ts";
import { type History, isPayment, STATES, statusOf } from "./statuses.ts";

type Query = z.output<typeof schemas.listPayments>;

/** An order is open for at most 30 days and held for 30 more. The rest is for a bank that is slow to answer a capture. */
const CAPTURED_WITHIN_MS = 90 * DAY_MS;

function narrowingOf(query: Query): OrderFilter {
  const [{ createdFrom, createdBefore }, captured] = [createdIn(query), periodOf(query, "captured_at")];
  return {
    states: query.status && STATES[query.status],
    createdFrom: latestOf(createdFrom, captured.from && after(captured.from, -CAPTURED_WITHIN_MS)),
    createdBefore: earliestOf(createdBefore, captured.before),
  };
}

function passes(query: Query, payment: History): boolean {
  const [status, { from, before }] = [statusOf(payment), periodOf(query, "captured_at")];
  if (!isPayment(payment) || (query.status && query.status !== status)) return false;
  if (query.payment_method && query.payment_method !== methodTypeOf(payment)) return false;
  if (!from && !before) return true;
  const { paidAt } = takingsOf(payment.chain);
  return status === "succeeded" && paidAt !== null && !(from && paidAt < from) && !(before && paidAt >= before);
}

const list = endpoint({
  method: "GET",
  path: "/payments",
  input: schemas.listPayments,
  run(context) {
    const { deps, input } = context;
    return presentList(
      context,
      (page) => listOrders(deps, page, { ...ordersOfShop(context), ...narrowingOf(input) }),
      async (orders) =>
        (await Promise.all(orders.map((order) => loadPayment(context, order)))).map((payment) =>
          passes(input, payment) ? presentPayment(deps, context, payment) : undefined,
        ),
    );
  },
});

const get = endpoint({
  method: "GET",
  path: "/payments/:id",
  run: (context) => showPayment(context, idIn(context.pathId)),
});

export const PAYMENT_READS: Endpoint[] = [list, get];
