// For the small forms that no schema of the parties file describes.
import { readDay } from "../../server/platform/readers/dates.ts";
import { readMinorAmount } from "../../server/platform/readers/numbers.ts";
import type { Entry, Schema } from "../../server/routes/cabinet/contract.ts";
import { badField } from "../server.svelte.ts";
import { fromMinor } from "../text/amounts.ts";
import { decimalsOf, formatMoney } from "../text/format.ts";

export const TEXT: Schema = { type: "string" };
export const FLAG: Schema = { type: "boolean" };
export const formatted = (format: string): Schema => ({ type: "string", format });
export const choice = (values: string[]): Schema => ({ type: "string", enum: values });

export const form = (required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema => ({
  type: "object",
  properties: { ...required, ...optional },
  required: Object.keys(required),
});

export const amountText = (minor: number, currency: string): string => fromMinor(minor, decimalsOf(currency));

/** Refused here: an empty amount, which the server takes for "all of it", and too much, which it words in minor units. */
export function withMinorAmount(value: Entry, currency: string, maxMinor = Infinity, path = "amount"): Entry {
  const read = readMinorAmount(String(value.amount ?? ""), currency, decimalsOf(currency));
  if ("fault" in read)
    throw badField(path, read.isAmbiguous ? read.fault : `must be an amount such as ${amountText(125_050, currency)}`);
  const amount = Number(read.value);
  if (amount > maxMinor) throw badField(path, `must not be above ${formatMoney(maxMinor, currency)}`);
  return { ...value, amount };
}

/** A file field holds a name and the content in base64, and the server takes those as fields of their own. */
export function withFile({ file, ...rest }: Entry): Entry {
  if (!file) throw badField("file", "is required");
  return { ...rest, ...(file as Entry) };
}

/** The last second of a typed day, by the browser's clock. */
export function endOfDay(field: string, typed: unknown): string {
  const day = readDay(String(typed));
  if ("fault" in day) throw badField(field, "must be a date such as 31.01.2027");
  return new Date(`${day.value}T23:59:59`).toISOString();
}
