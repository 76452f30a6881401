// The order for a payment or an invoice. Everything that would keep it from being paid is refused here.
import { conversionOn } from "../../../core/merchants/index.ts";
import { cardObstacleOf, draftOrder, type OrderRequest, sourcesOfOrder } from "../../../core/payments/index.ts";
import type { Mandate } from "../../../core/recurring/index.ts";
import type { Context } from "../endpoint.ts";
import { invalid, isRefusal, type Refusal, refusal, SUSPENDED, undecided } from "../errors.ts";
import { identityOf, isActive, wrongRecipient } from "../orders.ts";
import { receiptOfNewPayment } from "../receipts/content.ts";
import type { PaymentData } from "./schemas.ts";

/** `mandate` is the saved payment method that it is charged to. */
export async function orderRequestOf(
  context: Context,
  data: PaymentData,
  mandate?: Mandate,
): Promise<OrderRequest | Refusal> {
  const [{ deps, terminal }, { amountMinor, currency }] = [context, data.amount];
  if (!isActive(terminal)) return SUSPENDED;
  const wrong = wrongRecipient(context, data.recipient, "recipient");
  if (wrong) return wrong;
  const currencies = [terminal.merchant.currency, ...terminal.currencies];
  if (!currencies.includes(currency)) return invalid("amount.currency", `must be ${currencies.join(" or ")}`);
  const fx = await conversionOn(deps, terminal, currency);
  if (fx === undefined) return undecided(`There is no exchange rate for ${currency} just now`);
  const fiscal = await receiptOfNewPayment(context, data, mandate);
  if (isRefusal(fiscal)) return fiscal;
  return {
    ...{ ...identityOf(context), amountMinor, fx, description: data.description, ...fiscal },
    intent: data.capture ? "sale" : "hold",
    createsMandate: data.save_payment_method && !mandate ? "recurring" : null,
  };
}

/** Why no payer could pay it, if so. The parameter to blame is the one that narrows it most. */
export function unpayable({ deps, terminal }: Context, request: OrderRequest): Refusal | undefined {
  const order = draftOrder(terminal, request, deps.clock.now());
  if (sourcesOfOrder(deps, terminal, order).length > 0) return undefined;
  const obstacle = cardObstacleOf(deps, terminal);
  const [parameter] =
    [
      ["payment_method_data.type", order.source],
      ["type", order.intent === "verification"],
      ["amount.currency", order.fx],
      ["save_payment_method", order.createsMandate],
      ["capture", order.intent === "hold"],
    ].find(([, isAsked]) => isAsked) ?? [];
  const cause = `asks for what none of the terminal's banks offers${obstacle ? ` (${obstacle})` : ""}`;
  return parameter
    ? invalid(String(parameter), cause)
    : refusal("forbidden", obstacle ?? "The terminal has no way to be paid");
}
