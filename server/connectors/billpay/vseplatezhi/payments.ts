import {
  VSEPLATEZHI_PAYMENT_STATUSES,
  VsePlatezhiError,
  type VsePlatezhiPayment,
  type VsePlatezhiPaymentState,
} from "../../../../agent-protocol/index.ts";
import type {
  CancellationResult,
  CheckAnswer,
  Lookup,
  PaymentStatus,
  ProviderLink,
  SendingResult,
} from "../../../core/billpay/index.ts";
import { formatAmount } from "../../../core/money/index.ts";
import { keptFields, NotSent, rejection } from "../host/index.ts";
import type { VsePlatezhi } from "./client.ts";
import { CANCELLATION_REFUSALS, CHECK_OUTCOMES, nameOf, OUR_FAULTS, REASONS, statusFor, textOf } from "./statuses.ts";

export const CURRENCY = "RUB";

/** The protocol's id has at most 32 characters, which ours has without its hyphens. */
export const idAtHost = (paymentId: string): string => paymentId.replaceAll("-", "");

/** The protocol's own fields travel beside a service's, so an agent's field must not stand in for one. */
export const isOwnField = (name: string): boolean => /^(currency|totalAmount|totalFee|agentAmount)$/i.test(name);

function fieldsOf({
  service,
  account = "",
  fields,
}: Lookup): Required<Pick<VsePlatezhiPayment, "accountField" | "account" | "fields">> {
  const accountField = service.fields[0]?.code ?? "account";
  const others = fields.filter(({ name }) => !isOwnField(name) && name.toLowerCase() !== accountField.toLowerCase());
  return { accountField, account, fields: Object.fromEntries(others.map(({ name, value }) => [name, value])) };
}

function messageOf(lookup: Lookup, amountMinor: bigint): Omit<VsePlatezhiPayment, "agentTransactionId"> {
  const { fields, ...account } = fieldsOf(lookup);
  const totalAmount = formatAmount(amountMinor, CURRENCY);
  // The host takes a part that is left out as zero. Where a service has but one part, that is the whole.
  const [part, ...otherParts] = lookup.service.fields.filter(({ isAmount }) => isAmount);
  if (part && otherParts.length === 0) fields[part.code] ||= totalAmount;
  return { serviceId: lookup.service.code, ...account, fields, totalAmount };
}

function checkRefusal(error: Error, wrongAccountField?: string): CheckAnswer | undefined {
  const name = nameOf(error);
  const outcome = name && CHECK_OUTCOMES[name];
  if (!outcome || !(error instanceof VsePlatezhiError)) return undefined;
  const isUnknownAccount = name === "bad-fields" && wrongAccountField && wrongAccountField in error.fieldErrors;
  return { outcome: isUnknownAccount ? "not-found" : outcome, message: textOf(error) };
}

export function paymentVerbs({
  calls,
  client,
  ask,
}: VsePlatezhi): Pick<ProviderLink, "check" | "pay" | "statusOf" | "supply" | "cancel"> {
  function askAbout(id: string, call: () => Promise<VsePlatezhiPaymentState>): Promise<number | Error> {
    return ask(async () => {
      const { agentTransactionId, status } = await call();
      if (agentTransactionId !== id || !(status > 0)) throw new Error("the answer has no status of our payment");
      return status;
    });
  }

  async function askStatus(paymentId: string): Promise<number | "not-found" | undefined> {
    const agentTransactionId = idAtHost(paymentId);
    const status = await askAbout(agentTransactionId, () => client.status({ agentTransactionId }));
    if (typeof status === "number") return status;
    return nameOf(status) === "no-transaction" ? "not-found" : undefined;
  }

  async function statusOf(paymentId: string): Promise<PaymentStatus | "not-found" | undefined> {
    const status = await askStatus(paymentId);
    return typeof status === "number" ? statusFor(status) : status;
  }

  /** No code is believed by itself: the host may have stored the payment all the same, now or at an earlier sending. */
  async function afterError(paymentId: string, error: VsePlatezhiError): Promise<SendingResult> {
    const known = await statusOf(paymentId);
    if (known !== "not-found") return known;
    const name = nameOf(error);
    if (!name) return undefined;
    const fault = OUR_FAULTS[name];
    // Again, since the query that followed made the link look well.
    if (fault) calls.reportFault(fault);
    if (fault || name === "service-unavailable") return "deferred";
    const reason = name === "bad-fields" && "totalAmount" in error.fieldErrors ? "amount-out-of-range" : REASONS[name];
    return reason && rejection(reason, textOf(error), String(error.code));
  }

  async function progressOfCancellation(paymentId: string): Promise<CancellationResult | "not-begun"> {
    const status = await askStatus(paymentId);
    if (typeof status !== "number") return status;
    if (status === VSEPLATEZHI_PAYMENT_STATUSES.credited) return "not-begun";
    return statusFor(status).status === "refused" ? "succeeded" : "processing";
  }

  return {
    statusOf,
    async check(request) {
      if (request.function !== "check") return { outcome: "unknown-function" };
      if (request.amountMinor) {
        const message = { ...messageOf(request, request.amountMinor), agentTransactionId: "" };
        const verified = await ask(() => client.verify(message));
        return verified instanceof Error ? checkRefusal(verified) : { outcome: "ok", data: { fields: [], lists: [] } };
      }
      const { accountField, account, fields } = fieldsOf(request);
      const found = await ask(() => client.clientInfo(request.service.code, { [accountField]: account, ...fields }));
      // The guide's example of this call gives an unknown account as a wrong field.
      if (found instanceof Error) return checkRefusal(found, accountField);
      const [first, ...others] = found.map((each) => ({
        fields: keptFields(Object.entries(each).map(([name, value]) => ({ name, value }))),
        lists: [],
      }));
      if (!first) return { outcome: "no-records" };
      return {
        outcome: "ok",
        data: { ...first, lists: others.length > 0 ? [{ name: "clients", rows: [first, ...others] }] : [] },
      };
    },
    async pay(payment) {
      if (payment.currency !== CURRENCY) return rejection("other", `the provider takes only ${CURRENCY}`);
      const agentTransactionId = idAtHost(payment.id);
      const message = { ...messageOf(payment, payment.amountMinor), agentTransactionId, date: payment.takenAt };
      const status = await askAbout(agentTransactionId, () => client.pay(message));
      if (typeof status === "number") return statusFor(status);
      if (status instanceof VsePlatezhiError) return afterError(payment.id, status);
      return status instanceof NotSent ? "not-sent" : undefined;
    },
    // The protocol cannot ask for more data, so no payment ever waits for any.
    supply: async () => undefined,
    /** The answer to a cancellation says only that it has been noted. The payment's status tells what came of it. */
    async cancel({ id, service, amountMinor: wholeMinor }, amountMinor) {
      if (amountMinor !== wholeMinor) return "refused";
      const before = await progressOfCancellation(id);
      if (before !== "not-begun") return before;
      const totalAmount = formatAmount(wholeMinor, CURRENCY);
      const answer = await ask(() =>
        client.cancel({ serviceId: service.code, agentTransactionId: idAtHost(id), totalAmount }),
      );
      if (answer instanceof Error && !(answer instanceof VsePlatezhiError)) return undefined;
      if (!CANCELLATION_REFUSALS.includes(nameOf(answer))) return "processing";
      // It may be refused because an earlier sending has just taken effect.
      const after = await progressOfCancellation(id);
      return after === "not-begun" ? "refused" : after;
    },
  };
}
