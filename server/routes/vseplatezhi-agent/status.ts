import { type Attributes, element, textElements, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { type BillPayment, paymentOrderNumberOf, paymentsOfBasket, russianDate } from "../../core/billpay/index.ts";
import type { Order } from "../../core/payments/index.ts";
import { ok } from "./answer.ts";
import type { Operation } from "./caller.ts";
import { cardThatPaid } from "./cards.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { basketNamed, paymentNamed, serviceOf } from "./find.ts";
import { basketStatusOf, orderBehind, paymentStatusOf } from "./statuses.ts";
import { first, writeDate } from "./wire.ts";

async function describe(
  deps: VsePlatezhiAgentDeps,
  payment: BillPayment,
  order: Order | undefined,
  dateSeparator?: string,
): Promise<Attributes> {
  const service = await serviceOf(deps, payment);
  // Until the payment is credited, the date is only that of its creation.
  const split = service.paymentOrders &&
    payment.state !== "failed" && {
      splitNumber: paymentOrderNumberOf(payment),
      splitDate: russianDate(payment.endedAt ?? payment.createdAt, deps.timeZone),
    };
  return {
    serverTransactionId: payment.number,
    ...split,
    status: paymentStatusOf(payment, order, service),
    date: writeDate(payment.takenAt, dateSeparator),
  };
}

/** The guide's example of this one answer has points in its date. */
export const paymentStatus: Operation = async (deps, caller, request) => {
  const payment = await paymentNamed(deps, caller, first(request, "checkPaymentStatus"), request);
  if ("code" in payment) return payment;
  const order = payment.state === "unpaid" ? await orderBehind(deps, payment) : undefined;
  const details = { agentTransactionId: payment.reference, ...(await describe(deps, payment, order, ".")) };
  return ok(element("paymentDetails", {}, textElements(details)));
};

function basketOperation(
  more: (deps: VsePlatezhiAgentDeps, order: Order) => Promise<XmlElement | undefined>,
): Operation {
  return async (deps, caller, request) => {
    const basket = await basketNamed(deps, caller, first(request, "checkPayRequestStatus"), request);
    if ("code" in basket) return basket;
    // The order is read first. One that a reversal has closed is then never seen beside payments that were still unpaid.
    const order = await orderBehind(deps, basket);
    const payments = await paymentsOfBasket(deps, basket);
    const details = payments.map(async (payment) =>
      element(
        "paymentDetails",
        { agentTransactionId: payment.reference },
        textElements(await describe(deps, payment, order)),
      ),
    );
    const own = textElements({ status: basketStatusOf(payments, order), date: writeDate(basket.createdAt) });
    return ok(...(await Promise.all(details)), order && (await more(deps, order)), ...own);
  };
}

export const basketStatus: Operation = basketOperation(async () => undefined);
export const extendedStatus: Operation = basketOperation(cardThatPaid);
