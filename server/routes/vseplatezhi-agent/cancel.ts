import { cancellationText } from "../../../agent-protocol/vseplatezhi/index.ts";
import { requestCancellation } from "../../core/billpay/index.ts";
import { wallClock } from "../../platform/clock.ts";
import { refuse } from "./answer.ts";
import { hasSigned, type Operation } from "./caller.ts";
import { paymentNamed } from "./find.ts";
import { spellingsOf } from "./sent-basket.ts";
import { serviceNamed } from "./services.ts";
import { first, MOSCOW, readSum, textIn } from "./wire.ts";

const dayOf = (instant: Date): string => wallClock(instant, MOSCOW).date;

export const cancelPayment: Operation = async (deps, caller, request) => {
  const places = [first(request, "cancelPayment"), request];
  const given = (name: string): string | undefined => textIn(name, ...places);
  const [serviceId = "", id] = [
    textIn("id", first(request, "service")),
    given("serverTransactionId") ?? given("agentTransactionId"),
  ];
  if (!id) return refuse("no-transaction-id");
  const texts = spellingsOf(given("totalAmount")).map((sum) =>
    cancellationText(caller.access.login, serviceId, id, sum),
  );
  if (!hasSigned(caller, given("sign"), texts)) return refuse("bad-signature");
  const service = await serviceNamed(deps, serviceId);
  if (!service) return refuse("unknown-service");
  const payment = await paymentNamed(deps, caller, ...places);
  if ("code" in payment) return payment;
  if (payment.serviceId !== service.id || payment.amountMinor !== readSum(given("totalAmount")))
    return refuse("no-transaction", "у платежа другой сервис или totalAmount");
  const isAnnulled = payment.state === "unpaid" && payment.cancellation === "pending";
  if (isAnnulled || payment.state === "failed" || payment.cancellation === "done") return refuse("already-cancelled");
  if (payment.cancellation === "refused") return refuse("impossible", "поставщик отказал в отмене");
  if (!payment.cancellation) {
    if (!service.cancellations)
      return { code: "not-supported", message: `Сервис ${service.code} не поддерживает данную операцию` };
    if (dayOf(payment.createdAt) !== dayOf(deps.clock.now()))
      return refuse("impossible", "платёж можно отменить только в день его приёма по московскому времени");
    await requestCancellation(deps, payment, payment.amountMinor);
  }
  return { code: "ok", message: "Операция в обработке" };
};
