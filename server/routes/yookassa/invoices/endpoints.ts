// An invoice is one order that stays open until the invoice expires, however many tries are declined. So it cannot be paid twice.
import { z } from "zod";
import { formatMoney } from "../../../core/money/index.ts";
import { createPayment } from "../../../core/payments/index.ts";
import { DAY_MS, SECOND_MS } from "../../../platform/clock.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, notFound, type Refusal } from "../errors.ts";
import { asNumber, freeText, locale, metadata, oneOf, presentAmount, price, time } from "../fields.ts";
import { detailsOf, notesOf } from "../notes.ts";
import { findShopsOrder, idIn } from "../orders.ts";
import { loadPayment } from "../payments/load.ts";
import { orderRequestOf, unpayable } from "../payments/order-request.ts";
import { INVOICE_PREFIX } from "../payments/present.ts";
import { paymentData } from "../payments/schemas.ts";
import { presentInvoice } from "./present.ts";

const cartItem = z.strictObject({
  ...{ description: freeText(128), price, discount_price: price.optional() },
  quantity: z.preprocess(asNumber, z.number().positive("must be above 0")),
});
type CartItem = z.output<typeof cartItem>;

const createInvoice = z.strictObject({
  payment_data: paymentData,
  cart: z.array(cartItem).max(100, "must have at most 100 items"),
  delivery_method_data: z.strictObject({ type: oneOf(["self"]) }).optional(),
  ...{ expires_at: time, locale, description: freeText(128).optional(), metadata },
});

const presentCartItem = ({ price: full, discount_price: less, ...rest }: CartItem): object => ({
  ...rest,
  price: presentAmount(full.amountMinor, full.currency),
  discount_price: less && presentAmount(less.amountMinor, less.currency),
});

/** As the payment page shows it. */
function lineOf({
  description,
  quantity,
  price: full,
  discount_price: { amountMinor, currency } = full,
}: CartItem): string {
  return `${description}: ${quantity} × ${formatMoney(amountMinor, currency)}`;
}

const inPaymentData = ({ error }: Refusal): Refusal => ({
  error: { ...error, parameter: error.parameter && `payment_data.${error.parameter}` },
});

async function open(context: Context<z.output<typeof createInvoice>>): Promise<Refusal | undefined> {
  const { deps, terminal, input } = context;
  const { payment_data: data, cart, description, locale: language } = input;
  const common = await orderRequestOf(context, data);
  if (isRefusal(common)) return inPaymentData(common);
  // We do not stand by an exchange rate for longer than a day.
  const [lifetimeMs, days] = [input.expires_at.getTime() - deps.clock.now().getTime(), common.fx ? 1 : 30];
  if (lifetimeMs <= 0 || lifetimeMs > days * DAY_MS)
    return invalid(
      "expires_at",
      `must be within the next ${common.fx ? "day, for another currency than the shop's" : "30 days"}`,
    );
  const invoice = {
    ...{ cart: cart.map(presentCartItem), expiresAt: input.expires_at.toISOString() },
    ...{ description, paymentDescription: data.description, metadata: input.metadata },
  };
  const request = {
    ...{
      ...common,
      language,
      lifetimeSeconds: lifetimeMs / SECOND_MS,
      details: detailsOf(data.metadata, { invoice, language }),
    },
    description: [description ?? data.description ?? [], ...cart.map(lineOf)].flat().join("\n"),
  };
  const refused = unpayable(context, request);
  if (!refused) await createPayment(deps, terminal, request);
  return refused && inPaymentData(refused);
}

async function show(context: Context, id: string | undefined): Promise<object> {
  const order = await findShopsOrder(context, id);
  const invoice = order && notesOf(order).invoice;
  return invoice
    ? presentInvoice(context.deps, await loadPayment(context, order), invoice)
    : notFound("invoice", "invoice_id");
}

const create = endpoint({
  method: "POST",
  path: "/invoices",
  input: createInvoice,
  async run(context) {
    const isRepeat = await findShopsOrder(context, context.operationId);
    return (!isRepeat && (await open(context))) || show(context, context.operationId);
  },
});

const get = endpoint({
  method: "GET",
  path: "/invoices/:id",
  run: (context) => show(context, idIn(context.pathId, INVOICE_PREFIX)),
});

export const INVOICE_ENDPOINTS: Endpoint[] = [create, get];
