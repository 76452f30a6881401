// One small payment and its refund, made as a shop would make them: through the public address, with a terminal's key.
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { formatAmount, formatMoney, parseAmount } from "../core/money/index.ts";
import { VAT_RATES } from "../core/payments/index.ts";
import { MINUTE_MS, SECOND_MS } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { errorMessage, OperatorError } from "../platform/errors.ts";
import { nameIn, plainText } from "../platform/text.ts";
import type { FiscalReceipt } from "../routes/v1/fiscal-receipts/schemas.ts";
import type { PaymentInFull } from "../routes/v1/payments/schemas.ts";
import { startInterview } from "./questions.ts";

class NeedsReceipt extends OperatorError {}

type Api = <Answer = PaymentInFull>(path: string, body?: object) => Promise<Answer>;

/** Ten roubles or dollars, or a thousand yen. */
const USUAL_AMOUNT_MINOR = 1000n;
const LOOK_MS = SECOND_MS / 2;
const REFUND_WAIT_MS = 2 * MINUTE_MS;
const RECEIPTS_WAIT_MS = 5 * MINUTE_MS;
const NAME_IN_RUSSIAN = "Пробный платёж";

function apiAt(address: string, secretKey: string): Api {
  return async <Answer>(path: string, body?: object) => {
    const answer = await fetch(`${address}/v1${path}`, {
      ...(body && { method: "POST", body: JSON.stringify(body) }),
      headers: { authorization: `Bearer ${secretKey}`, "content-type": "application/json" },
      signal: AbortSignal.timeout(2 * MINUTE_MS),
    }).catch((error: unknown) => {
      throw new OperatorError(`no gateway answers at ${address} (${errorMessage(error)}). Is "sluice serve" running?`);
    });
    const said = (await answer.json().catch(() => undefined)) as
      | (Answer & { title?: string; detail?: string; errors?: { path: string }[] })
      | undefined;
    if (said && answer.ok) return said;
    const cause = [said?.title, said?.detail].filter(Boolean).join(": ") || `HTTP ${answer.status}, not from Sluice`;
    const Refusal = said?.errors?.[0]?.path === "receipt" ? NeedsReceipt : OperatorError;
    throw new Refusal(`${address}/v1${path} answered: ${cause}`);
  };
}

async function askSecretKey(): Promise<string> {
  const interview = startInterview();
  const question = { text: "A terminal's secret key, which begins with sk_", flag: "the secret key", given: undefined };
  // `init` prints "secretKey=…", with the webhooks' secret on the next line.
  const answer = plainText(200)
    .regex(/^[!-~]+$/, "must be the key alone")
    .refine((text) => !/^(webhookSecret=|whsec_)/.test(text), "must be secretKey, not webhookSecret")
    .transform((text) => text.replace(/^secretKey=/, ""));
  return interview.ask({ ...question, variable: "SLUICE_SECRET_KEY", isSecret: true, answer }).finally(interview.close);
}

async function waitForPayer(api: Api, id: string): Promise<PaymentInFull> {
  for (let told = 0; ; await sleep(LOOK_MS)) {
    const payment = await api(`/payments/${id}`);
    const declines = payment.transactions.filter(({ state }) => state === "declined");
    for (const { responseCode, bankCode } of declines.slice(told))
      console.log(`   Declined: ${payment.decline?.reason ?? "declined"}, with the code ${bankCode ?? responseCode}.`);
    told = declines.length;
    if (payment.status === "succeeded") return payment;
    if (!["pending", "processing"].includes(payment.status))
      throw new OperatorError(`the payment was not made: it is ${payment.status}`);
  }
}

async function giveBack(api: Api, id: string): Promise<void> {
  await api(`/payments/${id}/refunds`, {});
  for (const until = Date.now() + REFUND_WAIT_MS; Date.now() < until; await sleep(LOOK_MS)) {
    const last = (await api(`/payments/${id}`)).transactions.at(-1);
    if (last?.state === "approved" && last.kind === "refund") return;
    if (last?.state === "declined")
      throw new OperatorError(`the bank refused the refund, with the code ${last.bankCode ?? last.responseCode}`);
  }
  throw new OperatorError("the bank has not confirmed the refund yet, and the gateway goes on asking");
}

/** A register that is set up wrongly stops no payment, so only the receipts themselves show it. */
async function waitForReceipts(api: Api, id: string): Promise<string> {
  for (const until = Date.now() + RECEIPTS_WAIT_MS; Date.now() < until; await sleep(LOOK_MS)) {
    const { data: receipts } = await api<{ data: FiscalReceipt[] }>(`/fiscal-receipts?paymentId=${id}`);
    if (receipts.length === 0) return "The bank's cash register makes both receipts. Check that they reach you.";
    if (receipts.every(({ status }) => status === "registered")) return "Both receipts are registered.";
    for (const { status, rejection, delay } of receipts) {
      if (status === "rejected") throw new OperatorError(`the cash register rejected a receipt: ${rejection}`);
      if (status === "pending" && delay)
        throw new OperatorError(`a receipt is not registered: ${delay}. The gateway goes on trying`);
    }
  }
  throw new OperatorError("the cash register has not registered the receipts yet, and the gateway goes on asking");
}

const vatRate = z
  .string()
  .toLowerCase()
  .transform((text) => (text === "без ндс" ? "none" : text.replace(/\s*%$/, "")))
  .pipe(nameIn(VAT_RATES));

export type TrialOptions = Partial<Record<"amount" | "receiptTo" | "vat", string>>;

/** The money is real, so a terminal with a cash register makes real receipts for it. */
async function askReceipt(price: number, { receiptTo, vat }: TrialOptions): Promise<object> {
  const { ask, close } = startInterview();
  try {
    const text = "The terminal makes fiscal receipts. The email address or phone to send this one to";
    const contact = await ask({ text, flag: "--receipt-to", given: receiptTo, answer: plainText(64) });
    const rate = await ask({
      text: "Its VAT rate, such as 22 or none",
      flag: "--vat",
      given: vat,
      answer: vatRate,
    });
    return { contact, lines: [{ name: NAME_IN_RUSSIAN, price, vat: rate, subject: "service" }] };
  } finally {
    close();
  }
}

/** The shop's own currency is the first of its balances. */
async function amountOf(api: Api, { amount }: TrialOptions): Promise<bigint> {
  if (amount === undefined) return USUAL_AMOUNT_MINOR;
  const [{ currency }] = (await api<{ balances: [{ currency: string }] }>("/balance")).balances;
  const amountMinor = parseAmount(amount.replace(",", "."), currency);
  if (amountMinor) return amountMinor;
  throw new OperatorError(`--amount must be like ${formatAmount(USUAL_AMOUNT_MINOR, currency)}, in ${currency}`);
}

export async function payAndRefund(settings: Settings, options: TrialOptions): Promise<void> {
  const address = settings.SLUICE_PUBLIC_URL ?? `http://${settings.HOST}:${settings.PORT}`;
  const api = apiAt(address, await askSecretKey());
  const amountMinor = await amountOf(api, options);
  const trial = { amount: Number(amountMinor), description: "Trial payment" };
  let receipt: object | undefined;
  const { id, checkoutUrl, currency, decline } = await api("/payments", trial).catch(async (error: unknown) => {
    if (!(error instanceof NeedsReceipt)) throw error;
    receipt = await askReceipt(trial.amount, options);
    return api("/payments", { ...trial, description: NAME_IN_RUSSIAN, receipt });
  });
  if (decline) throw new OperatorError(`the terminal can take no payment: ${decline.detail ?? decline.reason}`);
  console.log(
    `\n1. Open this address, and pay ${formatMoney(amountMinor, currency)}. The money is real.\n\n   ${checkoutUrl}\n`,
  );
  const paid = await waitForPayer(api, id);
  console.log(`2. It is paid, by ${paid.card?.mask ?? paid.source}. Refunding it.`);
  try {
    await giveBack(api, id);
    console.log("3. The bank has confirmed that the money is on its way back.");
    if (receipt) console.log(`4. ${await waitForReceipts(api, id)}`);
  } catch (error) {
    throw new OperatorError(`${errorMessage(error)}. See the payment ${id} in the cabinet`);
  }
  console.log("\nThe gateway is ready for payers.");
}
