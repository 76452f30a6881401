import { z } from "zod";
import { formatAmount, sumOf } from "../../../core/money/index.ts";
import {
  closePrepayment,
  type Document,
  type FiscalReceipt,
  findReceipt,
  listReceipts,
  makeMissingReceipt,
  type Order,
  type ReceiptLine,
  type ReceiptResult,
  totalOf,
} from "../../../core/payments/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, notFound, type Refusal, refusal } from "../errors.ts";
import { oneOf, uuid } from "../fields.ts";
import { createdIn, listFields, presentList } from "../lists.ts";
import { findShopsOrder, idIn, ordersOfShop } from "../orders.ts";
import { findPayment } from "../payments/load.ts";
import { statusOf as statusOfPayment } from "../payments/statuses.ts";
import { findRefund } from "../refunds/find.ts";
import { isCharge, statusOf as statusOfRefund } from "../refunds/present.ts";
import { readReceipt, refusalOfFaults } from "./content.ts";
import { presentReceipt, RECEIPT_PREFIX, refundIdOf, STATUSES } from "./present.ts";
import { createReceipt } from "./schemas.ts";

type Asked = Context<z.output<typeof createReceipt>>;

/** The money that a receipt is about. */
interface Movement {
  order: Order;
  document: Document;
  kind: FiscalReceipt["kind"];
}

async function refundNamed(context: Asked): Promise<Movement | Refusal> {
  const { refund_id, payment_id } = context.input;
  if (!refund_id)
    return invalid("refund_id", "is required. A hold has no receipt until it is captured, so its release needs none");
  const { order, refund } = (await findRefund(context, refund_id)) ?? {};
  if (!order || !refund || statusOfRefund(refund) !== "succeeded")
    return invalid("refund_id", "names no refund of this shop that has succeeded");
  if (payment_id && payment_id !== order.id) return invalid("payment_id", "is not the payment of that refund");
  return { order, document: refund, kind: "refund" };
}

async function chargeNamed(context: Asked): Promise<Movement | Refusal> {
  const { refund_id, payment_id } = context.input;
  if (refund_id) return invalid("refund_id", "is only for a receipt of type refund");
  const payment = await findPayment(context, payment_id);
  if (!payment) return invalid("payment_id", "must name a payment of this shop");
  const document = payment.chain.find(isCharge);
  if (!document || statusOfPayment(payment) !== "succeeded")
    return invalid("payment_id", "names a payment that has not succeeded. A hold gets its receipt when it is captured");
  return { order: payment.order, document, kind: "sale" };
}

function wrongSettlements({ input: { settlements, type } }: Asked, lines: readonly ReceiptLine[]): Refusal | undefined {
  const types = new Set(settlements.map((each) => each.type));
  if (types.size > 1) return invalid("settlements", "must be all cashless or all prepayment");
  if (type === "refund" && types.has("prepayment")) return invalid("settlements", "must be cashless for a refund");
  return sumOf(settlements, ({ amount }) => amount.amountMinor) === totalOf(lines)
    ? undefined
    : invalid("settlements", `must add up to ${formatAmount(totalOf(lines), "RUB")}, as the items do`);
}

const goodsOf = (lines: readonly ReceiptLine[]): string =>
  JSON.stringify(lines.map(({ name, vat, amountMinor }) => [name, vat, amountMinor]).sort());

function answer(result: ReceiptResult, parameter: string): object {
  if ("receipt" in result) return presentReceipt(result.receipt);
  if ("objection" in result) return refusal("invalid_request", result.objection, parameter);
  return refusalOfFaults(result.faults, "") ?? invalid("items", "cannot be registered");
}

const create = endpoint({
  method: "POST",
  path: "/receipts",
  input: createReceipt,
  outlivesContract: true,
  async run(context) {
    const { deps, input, operationId } = context;
    const given = readReceipt(context, input, "");
    if (isRefusal(given)) return given;
    const movement =
      wrongSettlements(context, given.lines) ?? (await (input.type === "refund" ? refundNamed : chargeNamed)(context));
    if (isRefusal(movement)) return movement;
    const [{ order, document, kind }, parameter] = [movement, `${input.type}_id`];
    if (input.settlements[0]?.type === "prepayment")
      return answer(await closePrepayment(deps, order, { ...given, id: operationId }), parameter);
    // Money has one receipt, under its own id. If that says the same, this is a repeat, or we had the lines already.
    const made = await findReceipt(deps, document);
    if (made && goodsOf(made.content.lines) === goodsOf(given.lines)) return presentReceipt(made);
    if (made) return invalid(parameter, "names money that already has a receipt, with other items");
    const inPerson = given.online === false || undefined;
    return answer(
      await makeMissingReceipt(deps, order, { ...given, kind, inPerson, documentId: document.id }),
      parameter,
    );
  },
});

const get = endpoint({
  method: "GET",
  path: "/receipts/:id",
  async run(context) {
    const id = idIn(context.pathId, RECEIPT_PREFIX);
    const receipt = id && (await findReceipt(context.deps, { partyId: context.terminal.partyId, id }));
    const isShops = receipt && (await findShopsOrder(context, receipt.orderId));
    return isShops ? presentReceipt(receipt) : notFound("receipt", "receipt_id");
  },
});

const list = endpoint({
  method: "GET",
  path: "/receipts",
  input: z
    .strictObject({
      ...{ ...listFields, payment_id: uuid.optional(), refund_id: uuid.optional() },
      status: oneOf(["pending", "succeeded", "canceled"]).optional(),
    })
    .refine((query) => !query.payment_id || !query.refund_id, {
      path: ["refund_id"],
      error: "cannot go with payment_id",
    }),
  async run(context) {
    const { deps, input } = context;
    const orderId = input.refund_id ? (await findRefund(context, input.refund_id))?.order.id : input.payment_id;
    if (input.refund_id && !orderId) return { type: "list", items: [] };
    const belongs = (receipt: FiscalReceipt): boolean =>
      (!input.status || input.status === STATUSES[receipt.state]) &&
      (!input.refund_id || input.refund_id === refundIdOf(receipt));
    return presentList(
      context,
      (page) => listReceipts(deps, page, { orderId, ...createdIn(input), ofOrders: ordersOfShop(context) }),
      async (receipts) => receipts.map((each) => (belongs(each) ? presentReceipt(each) : undefined)),
    );
  },
});

export const RECEIPT_ENDPOINTS: Endpoint[] = [create, get, list];
