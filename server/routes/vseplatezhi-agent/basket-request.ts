// From what the agent sent to what the core takes. Sums, fees and the point are checked here.

import {
  type BasketRequest,
  fieldRefusalsOf,
  type Line,
  type Outlet,
  TOOL_CODES,
  totalOf,
  usableService,
} from "../../core/billpay/index.ts";
import { currencyOf } from "../../core/money/index.ts";
import { type Answer, badField, type FieldError, joined, refuse } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { feeErrorsOf, providerFeeOf } from "./fees.ts";
import { meansOf, type Paying } from "./means.ts";
import { pointNamed } from "./points.ts";
import { refusePrepaid } from "./prepaid.ts";
import type { SentBasket, SentPayment } from "./sent-basket.ts";
import { fieldErrorsOf } from "./services.ts";
import { REQUIRED, readSum, textIn, writeSum } from "./wire.ts";

/** The card schemes' least. */
const LEAST_CARD_MINOR = 100n;
const MAX_FIELDS = 200;
const MAX_VALUE_LENGTH = 1000;
const BAD_SUM = "Неверно указана сумма";

function currencyErrors({ agent: { currency } }: Caller, given: string | undefined, payment?: string): FieldError[] {
  const names = [currency, currencyOf(currency).number, ...(currency === "RUB" ? ["RUR", "810"] : [])];
  return given === undefined || names.includes(given.toUpperCase())
    ? []
    : [{ field: "currency", text: `Допустимое значение: ${currency === "RUB" ? "RUR" : currency}`, payment }];
}

function errorsIn(
  caller: Caller,
  { agentTransactionId: payment, totalAmount, totalFee, currency, fields }: SentPayment,
): FieldError[] {
  const oversized = fields.find(
    ({ name, value }, index) => index >= MAX_FIELDS || !name || name.length > 100 || value.length > MAX_VALUE_LENGTH,
  );
  return [
    ...(readSum(totalAmount) ? [] : [{ field: "totalAmount", text: totalAmount ? BAD_SUM : REQUIRED, payment }]),
    ...(readSum(totalFee ?? "0") === undefined ? [{ field: "totalFee", text: BAD_SUM, payment }] : []),
    ...(oversized
      ? [{ field: oversized.name.slice(0, 100), text: "Поле без имени, слишком длинное или лишнее", payment }]
      : []),
    ...currencyErrors(caller, currency, payment),
  ];
}

function sumErrors(caller: Caller, { payments, places }: SentBasket): FieldError[] {
  const errors = payments.flatMap((payment) => errorsIn(caller, payment));
  if (caller.version === "1.0") return errors;
  const total = payments.reduce((sum, { totalAmount }) => sum + (readSum(totalAmount) ?? 0n), 0n);
  const isRight = readSum(textIn("totalRequestAmount", ...places)) === total;
  return [
    ...errors,
    ...currencyErrors(caller, textIn("currency", ...places)),
    ...(isRight ? [] : [{ field: "totalRequestAmount", text: "Значение поля не соответствует общей сумме" }]),
  ];
}

function lineOf(
  sent: SentPayment,
  takenAt: Date,
  { code, details }: Outlet,
  { means, source }: Paying,
  slip?: Record<string, string>,
): Line {
  const { agentTransactionId: reference, service, account, fields } = sent;
  return {
    ...{ reference, service: service.id, account, fields, takenAt, outlet: { code, ...details }, details: slip },
    ...{ amountMinor: readSum(sent.totalAmount) ?? 0n, commissionMinor: readSum(sent.totalFee) ?? 0n },
    source: TOOL_CODES[source ?? (means.by === "pos" ? "card" : "cash")],
  };
}

/** What is left of `totalFee` after the provider's part is the agent's commission. */
function withProviderFee(line: Line, providerFeeMinor: bigint | undefined): Line {
  const rest = line.commissionMinor - (providerFeeMinor ?? 0n);
  return { ...line, providerFeeMinor, commissionMinor: rest > 0n ? rest : 0n };
}

const badFields = (errors: FieldError[]): Answer => ({ code: "bad-fields", errors });

/** Where the request has errors of its own no provider is asked, so a fee that depends on one cannot be checked. */
async function ownErrors(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  sent: SentBasket,
  paying: Paying | Answer,
  errors: FieldError[],
): Promise<Answer> {
  if ("code" in paying) return badFields([...errors, ...(paying.errors ?? [])]);
  const known = sent.payments.filter(({ service }) => !service.providerFee);
  const wrongFees = await Promise.all(known.map((payment) => feeErrorsOf(deps, caller, paying, payment)));
  return badFields([...errors, ...wrongFees.flat()]);
}

export async function basketRequestOf(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  sent: SentBasket,
  isProcessed: boolean,
): Promise<{ request: BasketRequest; paying: Paying } | Answer> {
  const point = await pointNamed(deps, caller, caller.point);
  if (!point?.active) return refuse("point-unusable");
  if (currencyOf(caller.agent.currency).exponent !== 2)
    return refuse("impossible", "суммы протокола имеют два знака после точки, а валюта агента — нет");
  const [errors, paying] = [sumErrors(caller, sent), await meansOf(deps, caller, sent, isProcessed)];
  if (errors.length > 0) return ownErrors(deps, caller, sent, paying, errors);
  if (new Set(sent.payments.map(({ service }) => service.type)).size > 1) return refuse("mixed-services");
  if ("code" in paying) return paying;
  const quotes = await Promise.all(sent.payments.map((payment) => providerFeeOf(deps, caller, payment)));
  const objection = joined(quotes.filter((quote) => typeof quote === "object"));
  if (objection) return objection;
  const fees = quotes.map((quote) => (typeof quote === "bigint" ? quote : undefined));
  const { means, source, prepaid, slips } = paying;
  const lines = sent.payments.map((payment, index) =>
    withProviderFee(lineOf(payment, sent.takenAt, point, paying, slips?.[index]), fees[index]),
  );
  if (prepaid && means.by === "paid-order" && means.order.amountMinor !== totalOf(lines))
    return refusePrepaid(prepaid, "sum-differs");
  const checks = sent.payments.map((payment, index) => feeErrorsOf(deps, caller, paying, payment, fees[index]));
  const wrongFees = (await Promise.all(checks)).flat();
  if (wrongFees.length > 0) return badFields(wrongFees);
  if (source === "card" && totalOf(lines) < LEAST_CARD_MINOR)
    return badField("totalRequestAmount", "Оплата картой возможна от 1.00");
  if (source && !readSum(writeSum(totalOf(lines)))) return badField("totalRequestAmount", BAD_SUM);
  return { request: { reference: sent.requestId, lines, means, receivedAt: caller.receivedAt }, paying };
}

/** An answer about wrong fields names them all, so the services' own rules are heard whichever check came first. */
export async function withAllErrors(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  { payments }: SentBasket,
  answer: Answer,
): Promise<Answer> {
  if (answer.code !== "bad-fields") return answer;
  const errors = [...(answer.errors ?? [])];
  for (const payment of payments) {
    const service = await usableService(deps, caller.agent, payment.service.id);
    if ("failure" in service) continue;
    const reference = caller.version === "1.0" ? undefined : payment.agentTransactionId;
    const refusals = fieldRefusalsOf(service, payment, readSum(payment.totalAmount) || undefined);
    const isNamed = ({ field }: FieldError): boolean =>
      errors.some((error) => error.field === field && (reference === undefined || error.payment === reference));
    errors.push(
      ...fieldErrorsOf(refusals.map((refusal) => ({ ...refusal, reference }))).filter((error) => !isNamed(error)),
    );
  }
  return { ...answer, errors };
}
