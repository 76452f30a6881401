import { textElements } from "../../../agent-protocol/xml/index.ts";
import {
  type BillPayment,
  drawPaymentOrder,
  drawStateReceipt,
  missingFrom,
  paymentOrderOf,
  stateReportOf,
} from "../../core/billpay/index.ts";
import { type Answer, ok, refuse } from "./answer.ts";
import type { Operation } from "./caller.ts";
import { paymentNamed, serviceOf } from "./find.ts";
import { first } from "./wire.ts";

const file = (name: string, pdf: Buffer): Answer => ok(...textElements({ [name]: pdf.toString("base64") }));
const isUndone = ({ state, cancellation }: BillPayment): boolean => state === "failed" || cancellation === "done";
const NOT_CREDITED = refuse("impossible", "платёж не зачислен или отменён");

export const paymentOrder: Operation = async (deps, caller, request) => {
  const payment = await paymentNamed(deps, caller, first(request, "getPaymentOrder"), request);
  if ("code" in payment) return payment;
  const service = await serviceOf(deps, payment);
  if (!service.paymentOrders || payment.currency !== "RUB") return refuse("order-not-supported");
  if (isUndone(payment)) return NOT_CREDITED;
  if (payment.state !== "succeeded" || payment.cancellation === "pending") return refuse("order-not-final");
  const order = await paymentOrderOf(deps, caller.agent, service, payment);
  const missing = missingFrom(order);
  return missing.length > 0
    ? refuse("order-not-made", `оператор не заполнил реквизиты ${missing.join(", ")}`)
    : file("paymentOrder", await drawPaymentOrder(order));
};

export const stateReceipt: Operation = async (deps, caller, request) => {
  const payment = await paymentNamed(deps, caller, first(request, "gisGmpReceipt"), request);
  if ("code" in payment) return payment;
  const service = await serviceOf(deps, payment);
  if (!service.stateCharges) return refuse("receipt-not-supported");
  if (isUndone(payment)) return NOT_CREDITED;
  const report = await stateReportOf(deps, payment);
  if (report?.state === "rejected") return refuse("impossible", `ГИС ГМП отклонила извещение: ${report.answer}`);
  if (!report?.answeredAt) return refuse("running");
  const notice = { reference: report.answer ?? "", acceptedAt: report.answeredAt };
  return file(
    "gisGmpReceipt",
    await drawStateReceipt(await paymentOrderOf(deps, caller.agent, service, payment), notice),
  );
};
