// Whose money a refund or a capture is, while a person is saying so.
import { readMinorAmount } from "../../../server/platform/readers/numbers.ts";
import type { Entry } from "../../../server/routes/cabinet/contract.ts";
import { amountText, withMinorAmount } from "../../forms/schemas.ts";
import { badField } from "../../server.svelte.ts";
import { decimalsOf, formatMoney } from "../../text/format.ts";
import { draftsIn, linesIn, totalOf } from "../receipts/drafts.ts";

/** The sums are as they were typed. */
export interface Part {
  sellerId: string;
  name: string;
  /** On a refund, what is left of the share. */
  most?: number;
  amount: string;
  commission?: string;
  hold?: boolean;
  keepCommission?: boolean;
}

export interface Splitting {
  /** The party's, where more sellers can be found. Only a capture has it. */
  api?: string;
  currency: string;
  /** Of the whole refund or capture. */
  most: number;
  /** Otherwise the server divides it. */
  isNamed: boolean;
  parts: Part[];
  /** The platform's own part. With a receipt's lines it is whatever the sellers leave of their total. */
  own: string;
}

export const splittingIn = (value: Entry): Splitting => value.splitting as Splitting;

/** An empty box is zero. Nothing while it cannot be read. */
export function minorIn(text: string | undefined, currency: string): number | undefined {
  if (/^(0([.,]0*)?)?$/.test(text?.trim() ?? "")) return 0;
  const read = readMinorAmount(text ?? "", currency, decimalsOf(currency));
  return "value" in read ? Number(read.value) : undefined;
}

/** On a refund, what is left that is no seller's. */
export const ownMostOf = ({ api, most, parts }: Splitting): number =>
  api
    ? most
    : Math.max(
        0,
        parts.reduce((left, part) => left - (part.most ?? 0), most),
      );

/** An error's path is the name that the form shows for the box. */
function read(name: string, text: string | undefined, currency: string, most: number): number {
  const minor = minorIn(text, currency);
  if (minor === undefined) throw badField(`${name}:`, `must be an amount such as ${amountText(125_050, currency)}`);
  if (minor > most) throw badField(`${name}:`, `must not be above ${formatMoney(most, currency)}`);
  return minor;
}

/** As a request takes it. It may throw a `Refusal`. */
export function splitBodyOf(value: Entry, ownName: string): Entry {
  const splitting = splittingIn(value);
  const { api, currency, most, isNamed, parts, own } = splitting;
  const lined = value.lines ? { receipt: { lines: linesIn(value) }, amount: totalOf(draftsIn(value)) } : undefined;
  if (!isNamed) return lined ?? withMinorAmount({ amount: value.amount }, currency, most);

  const splits = parts.flatMap(({ sellerId, name, hold, keepCommission, ...typed }) => {
    const amount = read(name, typed.amount, currency, typed.most ?? most);
    if (amount === 0) return [];
    return {
      sellerId,
      amount,
      ...(api ? { commission: read(name, typed.commission, currency, amount), hold } : { keepCommission }),
    };
  });
  const ofSellers = splits.reduce((sum, { amount }) => sum + amount, 0);
  if (lined && ofSellers > lined.amount)
    throw badField("splits", `must not be above ${formatMoney(lined.amount, currency)}`);
  const ownText = lined ? amountText(lined.amount - ofSellers, currency) : own;
  const amount = ofSellers + read(ownName, ownText, currency, ownMostOf(splitting));
  if (amount === 0) throw badField("amount", "is required");
  if (amount > most) throw badField("amount", `must not be above ${formatMoney(most, currency)}`);
  return { ...lined, amount, splits };
}
