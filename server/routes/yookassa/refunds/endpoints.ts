import { z } from "zod";
import {
  chainsOf,
  type Document,
  findReceipt,
  listRefundsAndReversals,
  refundPayment,
} from "../../../core/payments/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, notFound, refusalOfOperation } from "../errors.ts";
import { amount, freeText, type Metadata, metadata, oneOf, unsupported, uuid } from "../fields.ts";
import { createdIn, listFields, presentList } from "../lists.ts";
import { idIn, ordersOfShop } from "../orders.ts";
import { findPayment } from "../payments/load.ts";
import { statusOf as statusOfPayment } from "../payments/statuses.ts";
import { receiptOfLaterOperation, refusalOfFaults } from "../receipts/content.ts";
import { givenReceipt } from "../receipts/schemas.ts";
import { findRefund } from "./find.ts";
import { presentRefund, refundsAmong, STATUSES, statusOf } from "./present.ts";

/** A movement of money and its receipt have the same id. */
const show = async ({ deps }: Context, refund: Document): Promise<object> =>
  presentRefund(refund, await findReceipt(deps, refund));

const withoutNulls = (given: Metadata): Record<string, string> =>
  Object.fromEntries(Object.entries(given).map(([name, value]) => [name, value ?? ""]));

const create = endpoint({
  method: "POST",
  path: "/refunds",
  input: z.strictObject({
    ...{ payment_id: uuid, amount, description: freeText(250).optional(), receipt: givenReceipt.optional(), metadata },
    ...{ sources: unsupported(), deal: unsupported(), refund_method_data: unsupported() },
  }),
  async run(context) {
    const { deps, terminal, input, operationId: id } = context;
    const earlier = await findRefund(context, id);
    if (earlier) return show(context, earlier.refund);
    const payment = await findPayment(context, input.payment_id);
    if (!payment) return invalid("payment_id", "names no payment of this shop");
    const [{ order }, status, { amountMinor, currency }] = [payment, statusOfPayment(payment), input.amount];
    if (status !== "succeeded") return invalid("payment_id", `names a payment that is ${status}, and not succeeded`);
    if (currency !== order.currency) return invalid("amount.currency", `must be ${order.currency}, as in the payment`);
    const fiscal = await receiptOfLaterOperation(context, input, order, { isReturn: true });
    if (isRefusal(fiscal)) return fiscal;
    const annotation = { description: input.description, metadata: input.metadata && withoutNulls(input.metadata) };
    const result = await refundPayment(deps, { ...fiscal, terminal, order, id, amountMinor, annotation });
    if ("document" in result) return show(context, result.document);
    return refusalOfFaults(result.faults) ?? refusalOfOperation(result.refusal);
  },
});

const get = endpoint({
  method: "GET",
  path: "/refunds/:id",
  async run(context) {
    const found = await findRefund(context, idIn(context.pathId));
    return found ? show(context, found.refund) : notFound("refund", "refund_id");
  },
});

const list = endpoint({
  method: "GET",
  path: "/refunds",
  input: z.strictObject({ ...listFields, payment_id: uuid.optional(), status: oneOf(STATUSES).optional() }),
  run(context) {
    const { deps, terminal, input } = context;
    const filter = { orderId: input.payment_id, ...createdIn(input) };
    return presentList(
      context,
      (page) => listRefundsAndReversals(deps, page, filter, ordersOfShop(context)),
      async (documents) => {
        const chains = await chainsOf(
          deps,
          terminal.partyId,
          documents.map(({ orderId }) => orderId),
        );
        const refunds = new Set([...chains.values()].flatMap(refundsAmong).map(({ id }) => id));
        const belongs = (each: Document): boolean =>
          refunds.has(each.id) && (!input.status || input.status === statusOf(each));
        return Promise.all(documents.map(async (each) => (belongs(each) ? show(context, each) : undefined)));
      },
    );
  },
});

export const REFUND_ENDPOINTS: Endpoint[] = [create, get, list];
