import { element, textElements, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  acceptBasket,
  type Basket,
  type BillPayment,
  checkAccount,
  type Line,
  type Objection,
  repeatIn,
  verifyBasket,
} from "../../core/billpay/index.ts";
import { checkoutUrl } from "../checkout/index.ts";
import { type Answer, joined, ok, refuse, refuseSbp } from "./answer.ts";
import { basketRequestOf, withAllErrors } from "./basket-request.ts";
import type { Caller, Operation } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import type { Paying } from "./means.ts";
import { refusePrepaid } from "./prepaid.ts";
import { qrImage } from "./qr-image.ts";
import { readSentBasket, type SentBasket } from "./sent-basket.ts";
import { answerTo, objectionOf } from "./services.ts";
import { basketStatusOf, orderBehind, PAYMENT } from "./statuses.ts";
import { writeDate, writeSum } from "./wire.ts";

function answerToObjection({ version }: Caller, objection: Objection, paying?: Paying): Answer {
  switch (objection.outcome) {
    case "refused":
      return answerTo(
        objection.refusals.map((refusal) => (version === "1.0" ? { ...refusal, reference: undefined } : refusal)),
      );
    case "payment-exists":
    case "payment-running":
      return refuse(objection.outcome, version === "1.0" ? undefined : objection.reference);
    case "basket-exists":
      return refuse("basket-exists");
    case "order-used":
      return paying?.prepaid ? refusePrepaid(paying.prepaid, "used") : refuse("impossible");
    case "denied":
      return refuse("try-later", "платёж не принят, потому что его опередил запрос его статуса");
    case "no-qr":
      return refuseSbp(objection.responseCode);
  }
}

/** A repeat is told as such whatever else has changed since, or its sender would take the first for refused. */
async function repeatOr(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  { requestId, payments }: SentBasket,
  refusal: Answer,
): Promise<Answer> {
  const repeat = await repeatIn(deps, caller, {
    reference: requestId,
    lines: payments.map(({ agentTransactionId: reference }) => ({ reference })),
  });
  return repeat ? answerToObjection(caller, repeat) : refusal;
}

/** Ours, not the guide's: an agent can learn a provider's fee before it takes the payer's money. */
const providerFees = (lines: readonly Line[]): XmlElement[] =>
  lines.flatMap(({ reference, providerFeeMinor }) =>
    providerFeeMinor === undefined
      ? []
      : element("providerFee", { agentTransactionId: reference || undefined }, writeSum(providerFeeMinor)),
  );

export const verifyPayment: Operation = async (deps, caller, request) => {
  const sent = await readSentBasket(deps, caller, request, "verifyPayment");
  if ("code" in sent) return sent;
  const wanted = await basketRequestOf(deps, caller, sent, false);
  if ("code" in wanted) return withAllErrors(deps, caller, sent, wanted);
  const objection = await verifyBasket(deps, caller, wanted.request);
  if (objection) return withAllErrors(deps, caller, sent, answerToObjection(caller, objection, wanted.paying));
  const checks = sent.payments.map(async ({ service, account, fields, agentTransactionId }, index) => {
    const asked = { function: "check", account, fields, amountMinor: wanted.request.lines[index]?.amountMinor };
    // The funds have been looked at above, where the deposit is what pays.
    const result = await checkAccount(deps, { ...caller, ignoresThreshold: true }, service, asked);
    const answer = objectionOf(service, result, caller.version === "1.0" ? undefined : agentTransactionId);
    return answer && answer.code !== "not-supported" ? [answer] : [];
  });
  return joined((await Promise.all(checks)).flat()) ?? ok(...providerFees(wanted.request.lines));
};

async function requestDetails(
  deps: VsePlatezhiAgentDeps,
  sent: SentBasket,
  { means, imageSize }: Paying,
  basket: Basket,
  payments: BillPayment[],
  qrPayload?: string,
): Promise<XmlElement> {
  const order = await orderBehind(deps, basket);
  const details = payments.map(({ reference, number }, index) =>
    element(
      "paymentDetails",
      { agentTransactionId: reference, serviceId: sent.payments[index]?.serviceId },
      textElements({ serverTransactionId: number }),
    ),
  );
  const payUrl = means.by === "card" && order ? checkoutUrl(deps, order) : undefined;
  return element("requestDetails", {}, [
    ...details,
    ...textElements({ agentRequestId: basket.reference, serverRequestId: basket.number, payUrl }),
    qrPayload && imageSize
      ? element("qrCode", {}, [...textElements({ payload: qrPayload }), await qrImage(qrPayload, imageSize)])
      : undefined,
    ...textElements({ status: basketStatusOf(payments, order), date: writeDate(sent.takenAt) }),
  ]);
}

export const processPayment: Operation = async (deps, caller, request) => {
  const sent = await readSentBasket(deps, caller, request, "processPayment");
  if ("code" in sent) return sent;
  const wanted = await basketRequestOf(deps, caller, sent, true);
  if ("code" in wanted) return repeatOr(deps, caller, sent, await withAllErrors(deps, caller, sent, wanted));
  const result = await acceptBasket(deps, caller, wanted.request);
  if (result.outcome !== "accepted")
    return withAllErrors(deps, caller, sent, answerToObjection(caller, result, wanted.paying));
  const { basket, payments, qrPayload } = result;
  if (basket) return ok(await requestDetails(deps, sent, wanted.paying, basket, payments, qrPayload));
  const details = {
    agentTransactionId: payments[0]?.reference,
    serverTransactionId: payments[0]?.number,
    status: PAYMENT.paid,
  };
  return ok(element("paymentDetails", {}, textElements(details)));
};
