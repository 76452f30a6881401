// A card that is saved with no payment: the payer has it checked on the page, and agrees to later charges.
import { z } from "zod";
import { createPayment, type OrderRequest } from "../../../core/payments/index.ts";
import { cardIfAny } from "../../../core/vault/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { notFound, SUSPENDED } from "../errors.ts";
import { clientIp, metadata, oneOf, recipient } from "../fields.ts";
import { detailsOf } from "../notes.ts";
import { findShopsOrder, identityOf, idIn, isActive, wrongConfirmation, wrongRecipient } from "../orders.ts";
import { unpayable } from "../payments/order-request.ts";
import { confirmationOf, NO_CARD_DATA } from "../payments/schemas.ts";
import { presentPaymentMethod } from "./present.ts";
import { findSavedMethod } from "./saved.ts";

async function show(context: Context, id: string | undefined): Promise<object> {
  const order = await findShopsOrder(context, id);
  if (!order?.createsMandate) return notFound("payment method", "payment_method_id");
  const mandate = await findSavedMethod(context, order.id);
  return presentPaymentMethod(context.deps, context, order, mandate, await cardIfAny(context.deps, mandate));
}

const create = endpoint({
  method: "POST",
  path: "/payment_methods",
  input: z.strictObject({
    ...{ type: oneOf(["bank_card"]), card: NO_CARD_DATA, holder: recipient, client_ip: clientIp, metadata },
    confirmation: confirmationOf(["redirect"]),
  }),
  async run(context) {
    const { deps, terminal, settings, input, operationId } = context;
    if (await findShopsOrder(context, operationId)) return show(context, operationId);
    if (!isActive(terminal)) return SUSPENDED;
    const { return_url, enforce, locale: language } = input.confirmation ?? {};
    const request: OrderRequest = {
      ...{ ...identityOf(context), amountMinor: 0n, intent: "verification", createsMandate: "recurring", language },
      ...{ successUrl: return_url, failureUrl: return_url, declineIsFinal: settings.declineIsFinal },
      details: detailsOf(input.metadata, { enforce, language }),
    };
    const refused =
      wrongRecipient(context, input.holder, "holder") ??
      wrongConfirmation(context, input.confirmation) ??
      unpayable(context, request);
    if (refused) return refused;
    await createPayment(deps, terminal, request);
    return show(context, operationId);
  },
});

const get = endpoint({
  method: "GET",
  path: "/payment_methods/:id",
  run: (context) => show(context, idIn(context.pathId)),
});

export const PAYMENT_METHOD_ENDPOINTS: Endpoint[] = [create, get];
