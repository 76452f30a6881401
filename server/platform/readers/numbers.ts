// Numbers as people and spreadsheets spell them. The cabinet's pages use this file too, so it imports nothing.

/** A fault quotes the text and says how to mend it. `isAmbiguous` marks text that could mean two things. */
export type Reading<Value> = { value: Value } | { fault: string; isAmbiguous?: true };

export interface NumberRules {
  /** How many decimals such a number usually has. With fewer than three, `1.250` may well be a thousand and more. */
  decimals?: number;
  /** Set where nothing says that a comma marks decimals, so that `1,250` has two meanings whatever `decimals` is. */
  commaMayGroup?: boolean;
  /** A currency's code, `%`, or empty for a bare number. Text that names another is refused. Left out, any may be named. */
  unit?: string;
}

const UNITS = new Map(
  Object.entries({ RUB: "₽ р руб рубль рубля рублей rur", EUR: "€ евро", USD: "$", GBP: "£", KZT: "₸" }).flatMap(
    ([code, signs]) => signs.split(" ").map((sign) => [sign, code] as const),
  ),
);

/** The code that a currency's sign or abbreviation stands for. Any three Latin letters are taken for a code. */
export function unitNamed(text: string): string | undefined {
  const sign = text.trim().toLowerCase().replace(/\.$/, "");
  return UNITS.get(sign) ?? (/^([a-z]{3}|%)$/.test(sign) ? sign.toUpperCase() : undefined);
}

const MAX_LENGTH = 60;

function withoutUnit(text: string): { bare: string; unit?: string } {
  const [sign] = /[\p{L}\p{Sc}%]+\.?/u.exec(text) ?? [];
  const unit = sign && unitNamed(sign);
  if (!sign || !unit) return { bare: text };
  const [before = "", after = ""] = [text.slice(0, text.indexOf(sign)), text.slice(text.indexOf(sign) + sign.length)];
  return /\d/.test(before) && /\d/.test(after) ? { bare: text } : { bare: before.trim() + after.trim(), unit };
}

function plainDecimal(digits: string): string | undefined {
  if (/^-?\d+([.,]\d+)?$/.test(digits)) return digits.replace(",", ".");
  if (/^-?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(digits)) return digits.replaceAll(",", "");
  if (/^-?[1-9]\d{0,2}(\.\d{3})+(,\d+)?$/.test(digits)) return digits.replaceAll(".", "").replace(",", ".");
  return undefined;
}

/** `decimal` is plain, with a point and perhaps a minus. `unit` is the one that the text named. */
export function readNumber(
  typed: string,
  { decimals = Infinity, commaMayGroup, unit: expected }: NumberRules = {},
): Reading<{ decimal: string; unit?: string }> {
  const text = typed
    .slice(0, MAX_LENGTH)
    .replace(/\p{Cf}/gu, "")
    .trim();
  const { bare, unit } = withoutUnit(text);
  const digits = bare
    .replace(/[\uff0c-\uff0e\uff10-\uff19]/g, (wide) => wide.normalize("NFKC"))
    .replace(/^\((.*)\)$/, "-$1")
    .replace(/^[\u2212\u2013]/, "-")
    .replace(/^(\d.*)-$/, "-$1")
    .replace(/^\+/, "")
    .replace(/(?<=\d)[\s'\u2019](?=\d{3}(\D|$))/g, "");
  const decimal = typed.length > MAX_LENGTH ? undefined : plainDecimal(digits);
  if (decimal === undefined) return { fault: `${JSON.stringify(text.slice(0, 40))} is not a number such as 1234.56` };
  if (unit && expected !== undefined && unit !== expected)
    return {
      fault: `${text} is in ${unit}, but must be ${expected ? `in ${expected}` : "a bare number"}`,
      isAmbiguous: true,
    };
  const [, whole, mark, fraction = ""] = /^(-?[1-9]\d{0,2})([.,])(\d{3})$/.exec(digits) ?? [];
  if (whole && (decimals < 3 || (commaMayGroup && mark === ","))) {
    const asDecimals = `${whole}.${fraction.endsWith("0") ? fraction.slice(0, 2) : `${fraction}0`}`;
    const fault = `${text} is ambiguous: the ${mark === "," ? "comma" : "point"} could mark thousands or decimals; write ${whole}${fraction} or ${asDecimals}`;
    return { fault, isAmbiguous: true };
  }
  return { value: { decimal, unit } };
}

/** An amount above zero, in minor units of a currency that has that many `decimals`. */
export function readMinorAmount(text: string, currency: string, decimals: number): Reading<bigint> {
  const read = readNumber(text, { decimals, commaMayGroup: true, unit: currency });
  if ("fault" in read) return read;
  const [whole = "", fraction = ""] = read.value.decimal.split(".");
  if (/[1-9]/.test(fraction.slice(decimals)))
    return { fault: `${text.trim()} has more than the ${decimals} decimals of ${currency}` };
  const value = BigInt(whole + fraction.slice(0, decimals).padEnd(decimals, "0"));
  return value > 0n ? { value } : { fault: `${text.trim()} is not above zero` };
}
