import { orderWithId } from "../core/admin/index.ts";
import {
  type BookingResult,
  bookFeePayment,
  bookFromBank,
  bookOnPayment,
  type Entered,
  expectedTransfers,
  type PaymentBooking,
} from "../core/finance/index.ts";
import { fundsOf } from "../core/ledger/index.ts";
import { institutionsOf } from "../core/merchants/index.ts";
import { currencyOf, formatAmount, formatMoney, isCurrency, MAX_AMOUNT_MINOR } from "../core/money/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { csvLines } from "../platform/files/table-file/index.ts";
import { readPublicId } from "../platform/ids.ts";
import { readCurrency } from "../platform/readers/index.ts";
import { readMinorAmount } from "../platform/readers/numbers.ts";
import { contractNamed } from "./named.ts";
import { withDatabase } from "./offline.ts";
import { textOption } from "./output.ts";
import { withBanks } from "./with-banks.ts";

export interface BookingOptions {
  reference: string;
  reverse?: boolean;
  currency?: string;
}

function enteredAs(amount: string, currency: string, { reference, reverse }: BookingOptions): Entered {
  const read = readMinorAmount(amount, currency, currencyOf(currency).exponent);
  if ("fault" in read) throw new OperatorError(`the amount ${read.fault}`);
  const amountMinor = BigInt(read.value);
  if (amountMinor <= 0n || amountMinor > MAX_AMOUNT_MINOR)
    throw new OperatorError(`the amount must be above zero, and at most ${formatMoney(MAX_AMOUNT_MINOR, currency)}`);
  return { amountMinor: reverse ? -amountMinor : amountMinor, reference: textOption("reference", reference) };
}

function report(what: string, { amountMinor }: Entered, currency: string, result: BookingResult): void {
  if ("refusal" in result) throw new OperatorError(`nothing was booked: ${result.refusal}`);
  console.log(
    `${what} of ${formatMoney(amountMinor, currency)} ${result.outcome === "posted" ? "is booked" : "was booked before"}.`,
  );
}

export function onPayment(
  settings: Settings,
  kind: PaymentBooking,
  payment: string,
  amount: string,
  options: BookingOptions,
): Promise<void> {
  return withBanks(settings, async (deps, aboutLinks) => {
    if (aboutLinks && kind === "refund") console.log(`Warning: ${aboutLinks}`);
    const id = readPublicId("pay", payment.trim());
    const order = id && (await orderWithId(deps, id));
    if (!order) throw new OperatorError(`there is no payment ${JSON.stringify(payment)}`);
    const entered = enteredAs(amount, order.currency, options);
    report(`The ${kind}`, entered, order.currency, await bookOnPayment(deps, kind, order, entered));
  });
}

export function feePayment(
  settings: Settings,
  merchant: string,
  amount: string,
  options: BookingOptions,
): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const contract = await contractNamed(deps, { merchant });
    const [{ partyId, currency }, entered] = [contract, enteredAs(amount, contract.currency, options)];
    report("The payment", entered, currency, await bookFeePayment(deps, contract, entered));
    const [funds] = await fundsOf(deps.db, partyId, currency);
    console.log(`Fees still owed: ${formatMoney(funds?.feesOwedMinor ?? 0n, currency)}.`);
  });
}

export function fromBank(
  settings: Settings,
  kind: "transfer" | "charge",
  counterparty: string,
  amount: string,
  options: BookingOptions,
): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const currency = readCurrency(options.currency ?? (await institutionsOf(deps)).head.currency);
    if (!isCurrency(currency)) throw new OperatorError("--currency must be an ISO 4217 code such as RUB");
    const entered = enteredAs(amount, currency, options);
    report(
      `The ${kind}`,
      entered,
      currency,
      await bookFromBank(deps, `bank-${kind}`, { ...entered, counterparty, currency }),
    );
    const left = (await expectedTransfers(deps)).find(
      (each) => each.counterparty.toLowerCase() === counterparty.toLowerCase() && each.currency === currency,
    );
    console.log(`Still expected: ${formatMoney(left?.amountMinor ?? 0n, currency)}.`);
  });
}

export function showExpected(settings: Settings): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const rows = (await expectedTransfers(deps)).map(({ counterparty, currency, amountMinor }) => [
      ...[counterparty, currency, { number: formatAmount(amountMinor, currency) }],
    ]);
    process.stdout.write(csvLines([["counterparty", "currency", "expected"], ...rows]));
  });
}
