import {
  CARD,
  CODES,
  createPayment,
  declineOrder,
  type Order,
  type OrderRequest,
  openInvoice,
  SBP,
  storedIdOf,
} from "../../../core/payments/index.ts";
import { chargeMandate } from "../../../core/recurring/index.ts";
import { normalisePhone } from "../../../platform/readers/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, type Refusal, undecided } from "../errors.ts";
import { detailsOf, type Notes, notesOf } from "../notes.ts";
import { findShopsOrder, wrongConfirmation } from "../orders.ts";
import { findSavedMethod, NOT_SAVED } from "../payment-methods/saved.ts";
import { showPayment } from "./load.ts";
import { orderRequestOf, unpayable } from "./order-request.ts";
import * as schemas from "./schemas.ts";

type Asked = Context<schemas.NewPayment>;

async function customerIdOf({ deps, terminal, input }: Asked): Promise<string | undefined> {
  return input.merchant_customer_id && storedIdOf(deps, terminal.partyId, "userId", input.merchant_customer_id);
}

/** The payer confirms nothing, so a `confirmation` that a shop sends with every payment has nothing to do. */
async function chargeSavedMethod(context: Asked, id: string): Promise<Refusal | undefined> {
  const { deps, input } = context;
  if ((input.payment_method_data?.type ?? CARD) !== CARD || input.confirmation?.type === "qr")
    return invalid("payment_method_id", "is a card, and cannot go with another way to pay");
  if (input.confirmation?.enforce) return invalid("confirmation.enforce", "cannot go with payment_method_id");
  const mandate = await findSavedMethod(context, id);
  if (!mandate) return NOT_SAVED;
  const request = await orderRequestOf(context, input, mandate);
  if (isRefusal(request)) return request;
  const notes = { paymentMethodId: mandate.orderId, merchantCustomerId: await customerIdOf(context) };
  await chargeMandate(deps, mandate, { ...request, details: detailsOf(input.metadata, notes) });
  return undefined;
}

/** Only a card can be held, saved or charged in another currency. */
function unfitForSource({ input }: Asked, { source, fx }: OrderRequest): Refusal | undefined {
  if (input.confirmation?.type === "qr" && source !== SBP)
    return invalid("confirmation.type", "can be qr only for sbp");
  if (!source || source === CARD) return undefined;
  if (!input.capture) return invalid("capture", "must be true, since only a bank card can be held");
  if (input.save_payment_method) return invalid("save_payment_method", "is only for a bank card");
  return fx ? invalid("amount.currency", "must be the shop's own, unless the payment is by bank card") : undefined;
}

async function createForPayer(context: Asked): Promise<Refusal | undefined> {
  const { deps, terminal, settings, input } = context;
  const { confirmation, payment_method_data: method } = input;
  const common = wrongConfirmation(context, confirmation) ?? (await orderRequestOf(context, input));
  if (isRefusal(common)) return common;
  const phone = method?.phone ? normalisePhone(method.phone) : common.phone;
  if (method?.phone && !phone) return invalid("payment_method_data.phone", "must be a phone number");
  const [isQr, userId] = [confirmation?.type === "qr" || undefined, await customerIdOf(context)];
  const notes: Notes = {
    isQr,
    enforce: confirmation?.enforce,
    language: confirmation?.locale,
    merchantCustomerId: userId,
  };
  const request = {
    ...{ ...common, source: method?.type ?? (isQr && SBP), phone, userId, language: notes.language },
    ...{ successUrl: confirmation?.return_url, failureUrl: confirmation?.return_url },
    ...{ declineIsFinal: settings.declineIsFinal, details: detailsOf(input.metadata, notes) },
  };
  const refused = unfitForSource(context, request) ?? unpayable(context, request);
  if (!refused) await createPayment(deps, terminal, request);
  return refused;
}

/** If the bank does not answer, a repeat asks it again. If it or our own checks refuse, nobody could pay, so the payment is cancelled. */
async function lodgeQr({ deps, terminal }: Asked, order: Order): Promise<Refusal | undefined> {
  const result = await openInvoice(deps, { terminal, order, source: SBP, returnUrl: order.successUrl ?? undefined });
  if (result.outcome === "open" || result.outcome === "order-not-open") return undefined;
  if (result.outcome === "declined" && result.responseCode === CODES.issuerUnavailable)
    return undecided("The bank has not given an SBP code");
  await deps.db.tryCommit(await declineOrder(deps, order, "refused", async () => []));
  return undefined;
}

async function create(context: Asked): Promise<Refusal | undefined> {
  const { input, isTest } = context;
  if (input.test && !isTest) return invalid("test", "cannot be true, since this gateway moves real money");
  return input.payment_method_id ? chargeSavedMethod(context, input.payment_method_id) : createForPayer(context);
}

export const CREATE_PAYMENT: Endpoint = endpoint({
  method: "POST",
  path: "/payments",
  input: schemas.createPayment,
  async run(context) {
    const { operationId } = context;
    const earlier = await findShopsOrder(context, operationId);
    const refused = earlier ? undefined : await create(context);
    if (refused) return refused;
    const order = earlier ?? (await findShopsOrder(context, operationId));
    return (order && notesOf(order).isQr && (await lodgeQr(context, order))) || showPayment(context, operationId);
  },
});
