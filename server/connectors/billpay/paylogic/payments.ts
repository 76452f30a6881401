import { createHash } from "node:crypto";
import { element, type PaylogicPayment, type PaylogicPaymentResult } from "../../../../agent-protocol/index.ts";
import type { ProviderLink, ProviderPayment, Rejection, SendingResult } from "../../../core/billpay/index.ts";
import { formatAmount } from "../../../core/money/index.ts";
import type { Clock } from "../../../platform/clock.ts";
import { NotSent, rejection } from "../host/index.ts";
import { attributesOf, check, excessIn, MAX_INT4, NOT_A_NUMBER, numberOf } from "./checks.ts";
import type { Paylogic } from "./client.ts";
import { askDeposit, createDepositGuard } from "./deposit.ts";
import type { PaylogicSettings } from "./settings.ts";
import { CANCELLATION_OF_UNPAID, CANCELLATIONS, isReturned, lacksFunds, statusIn } from "./statuses.ts";

/**
 * The protocol's id is a signed 64-bit number, so ours is cut to 63 bits of its hash. Never change this: a payment under
 * way would be sent under a second id. A counter will not do, since it starts again when a database is restored or made
 * anew, and the host would answer a new payment with the result of an old one.
 */
export const idAtHost = (paymentId: string): bigint =>
  createHash("sha256").update(paymentId).digest().readBigUInt64BE() >> 1n;

const MAX_CHECK = 32_767;

/** What the protocol cannot carry. The host would answer with an error that proves nothing, again and again. */
function objectionTo(payment: ProviderPayment, currency: string): Rejection | undefined {
  if (numberOf(payment) === undefined) return rejection("other", NOT_A_NUMBER);
  if (payment.currency !== currency) return rejection("other", `the provider takes only ${currency}`);
  if (payment.amountMinor > MAX_INT4)
    return rejection("amount-out-of-range", "the amount is too large for the provider");
  const excess = excessIn(payment);
  return excess ? rejection("bad-fields", excess) : undefined;
}

export function paymentVerbs(
  clock: Clock,
  host: Paylogic,
  { currency, checkDeposit, checkFunction }: PaylogicSettings,
): Pick<ProviderLink, "pay" | "statusOf" | "supply" | "cancel"> {
  const { calls, client } = host;
  const guard = createDepositGuard(clock, () => askDeposit(host, currency));

  function noteShortage(): void {
    guard.forget();
    calls.reportFault("the host says that our deposit does not cover a payment");
  }

  /** A signature covers the answer alone, so only the id in it shows that it is the answer to this request. */
  async function ask(id: bigint, call: () => Promise<PaylogicPaymentResult[]>): Promise<PaylogicPaymentResult | Error> {
    const result = await calls.attempt(async () => {
      const found = (await call()).find((each) => each.id === id);
      if (!/^-?\d+$/.test(found?.element.attributes.state ?? ""))
        throw new Error("the answer has no state of our payment");
      return found as PaylogicPaymentResult;
    });
    if (!(result instanceof Error) && lacksFunds(result)) noteShortage();
    return result;
  }

  const askStatus = (id: bigint): Promise<PaylogicPaymentResult | Error> => ask(id, () => client.status([id]));

  async function send(message: PaylogicPayment): Promise<SendingResult> {
    const result = await ask(message.id, () => client.pay([message]));
    // The root element `error` is not signed, and one of its causes is the host's database. So it proves nothing.
    if (result instanceof Error) return result instanceof NotSent ? "not-sent" : undefined;
    const said = statusIn(result);
    if (!said || said === "not-found") return undefined;
    if (said.status !== "refused" || result.trans > 0) return said;
    // A refusal with no number of the host's may be about this sending alone.
    const stored = await askStatus(message.id);
    if (stored instanceof Error) return undefined;
    const known = statusIn(stored);
    if (known !== "not-found") return known;
    if (!lacksFunds(result)) return { ...said, status: "rejected" };
    // Again, since the query that followed made the link look well.
    noteShortage();
    return "deferred";
  }

  /** The host wants its fee back in its own words. It refuses the payment itself if the sum has changed. */
  async function feeOf(payment: ProviderPayment): Promise<PaylogicPayment["providerFee"] | "no-answer"> {
    if (!payment.service.providerFee) return undefined;
    const checked = await check(host, checkFunction, { ...payment, function: "check" });
    if (!checked) return "no-answer";
    const { name = "", percent } = (checked.outcome === "ok" && checked.fee) || {};
    return { fee: Number(payment.providerFeeMinor), name, percent };
  }

  return {
    async pay(payment) {
      const objection = objectionTo(payment, currency);
      if (objection) return objection;
      const providerFee = await feeOf(payment);
      if (providerFee === "no-answer") return "not-sent";
      const { id, number, account = "", fields, amountMinor, providerFeeMinor, takenAt } = payment;
      const message = {
        ...{ id: idAtHost(id), service: numberOf(payment) ?? 0, account, sum: Number(amountMinor), providerFee },
        ...{ check: number % (MAX_CHECK + 1), date: takenAt, attributes: attributesOf(fields) },
      };
      if (!checkDeposit) return send(message);
      const costMinor = amountMinor + providerFeeMinor;
      const result = await guard.spend(costMinor, () => send(message));
      if (result !== "short") return result;
      calls.reportFault(`our deposit at the host does not cover a payment of ${formatAmount(costMinor, currency)}`);
      return "deferred";
    },
    async statusOf(paymentId) {
      const result = await askStatus(idAtHost(paymentId));
      return result instanceof Error ? undefined : statusIn(result);
    },
    async supply(paymentId, fields) {
      const [id, excess] = [idAtHost(paymentId), excessIn({ fields })];
      // What cannot be sent leaves the payment waiting, so its agent may give something shorter.
      const result = await (excess
        ? askStatus(id)
        : ask(id, async () => [await client.fillGap(id, attributesOf(fields))]));
      const said = result instanceof Error ? undefined : statusIn(result);
      if (said === "not-found") return undefined;
      return excess && said?.status === "needs-data" ? { ...said, message: excess } : said;
    },
    async cancel(payment, amountMinor) {
      const id = idAtHost(payment.id);
      const isWhole = amountMinor === payment.amountMinor;
      const state = await calls.attempt(async () => {
        const answers = await client.request(element("cancel", { id, sum: isWhole ? undefined : amountMinor }));
        const given = answers.find(({ attributes }) => attributes.id === String(id))?.attributes.state ?? "";
        if (!/^-?\d+$/.test(given)) throw new Error("the answer has no state of our cancellation");
        return Number(given);
      });
      if (state instanceof Error) return undefined;
      if (state !== CANCELLATION_OF_UNPAID || !isWhole) return CANCELLATIONS[state] ?? "processing";
      // A payment is also no longer paid once this very cancellation has been carried out.
      const stored = await askStatus(id);
      if (stored instanceof Error || !statusIn(stored)) return undefined;
      return isReturned(stored) ? "succeeded" : "refused";
    },
  };
}
