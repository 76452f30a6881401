import { LINE_SUBJECTS, type ReceiptContent, type ReceiptLine } from "../../../../drizzle/schema/index.ts";
import { divideHalfUp, formatDecimal, least, sumOf } from "../../money/index.ts";

export const QUANTITY_SCALE = 6;
const ONE = 10n ** BigInt(QUANTITY_SCALE);

const amountOf = ({ amountMinor }: ReceiptLine): bigint => BigInt(amountMinor);

export const totalOf = (lines: readonly ReceiptLine[]): bigint => sumOf(lines, amountOf);

/** `quantity` is in millionths. */
export const costOf = (priceMinor: bigint, quantity: bigint): bigint => divideHalfUp(priceMinor * quantity, ONE);

/** The tax that the line's amount includes. */
export function vatOf(line: ReceiptLine): bigint {
  const percent = BigInt(Number.parseInt(line.vat, 10) || 0);
  return divideHalfUp(amountOf(line) * percent, 100n + percent);
}

/** Paid for before it is handed over, so a closing receipt must follow. */
export const isPrepaid = ({ method }: ReceiptLine): boolean =>
  method === "full-prepayment" || method === "prepayment" || method === "advance";

/** Tag 1212. */
export function subjectCodeOf({ subject, mark }: ReceiptLine): number {
  if (!mark) return LINE_SUBJECTS[subject];
  return subject.endsWith("excise-goods") ? 31 : 33;
}

/** How a receipt's total is settled. */
export function settlementOf({
  lines,
  prepaidMinor: prepaid = "0",
  creditMinor: credit = "0",
}: ReceiptContent): Record<"cashlessMinor" | "prepaidMinor" | "creditMinor", bigint> {
  const [prepaidMinor, creditMinor] = [BigInt(prepaid), BigInt(credit)];
  return { cashlessMinor: totalOf(lines) - prepaidMinor - creditMinor, prepaidMinor, creditMinor };
}

export const onePiece = (
  line: Omit<ReceiptLine, "quantity" | "unit" | "priceMinor" | "amountMinor">,
  amountMinor: bigint,
): ReceiptLine => ({
  ...line,
  ...{ quantity: "1", unit: "piece", priceMinor: String(amountMinor), amountMinor: String(amountMinor) },
});

/** In millionths. T-Bank takes three decimal places, so a part has more only if its line has. */
function stepOf({ unit, quantity }: ReceiptLine): bigint {
  if (unit === "piece") return ONE;
  return /\.\d{4}/.test(quantity) ? 1n : ONE / 1000n;
}

/** Fewer units at the same price, if some quantity comes to that amount. Otherwise one piece at that amount. */
export function partOf(line: ReceiptLine, amountMinor: bigint): ReceiptLine {
  if (amountMinor === amountOf(line)) return line;
  const [priceMinor, step] = [BigInt(line.priceMinor), stepOf(line)];
  const quantity = priceMinor > 0n ? divideHalfUp(amountMinor * ONE, priceMinor * step) * step : 0n;
  if (costOf(priceMinor, quantity) !== amountMinor) return onePiece(line, amountMinor);
  const text = formatDecimal(quantity, QUANTITY_SCALE).replace(/\.?0+$/, "");
  return { ...line, quantity: text, amountMinor: String(amountMinor) };
}

const plainName = ({ name }: ReceiptLine): string => name.trim().replace(/\s+/g, " ").toLowerCase();

export const hasSameName = (a: ReceiptLine, b: ReceiptLine): boolean => plainName(a) === plainName(b);

const hasSameNameAndRate = (a: ReceiptLine, b: ReceiptLine): boolean => hasSameName(a, b) && a.vat === b.vat;

/** Of two lines with one name, the more alike is drawn on first. Each of these counts for more than all that follow it. */
const likeness = (a: ReceiptLine, b: ReceiptLine): number =>
  [
    a.mark !== undefined && a.mark.code === b.mark?.code,
    a.supplier?.inn === b.supplier?.inn,
    isPrepaid(a) === isPrepaid(b),
    a.vat === b.vat,
    a.mark?.code === b.mark?.code,
    a.method === b.method,
    a.priceMinor === b.priceMinor,
  ].reduce((score, isAlike) => 2 * score + Number(isAlike), 0);

export interface Remainder {
  left: ReceiptLine[];
  /** Those that were taken, and for which the lines did not have enough of that name and rate. */
  unmatched: ReceiptLine[];
}

/** `drawn` are the parts of `lines` that were used up. */
export function remainderOf(
  lines: readonly ReceiptLine[],
  taken: readonly ReceiptLine[],
  fits = hasSameNameAndRate,
): Remainder & { drawn: ReceiptLine[] } {
  const rests = lines.map((line) => ({ line, leftMinor: amountOf(line), isTouched: false }));
  const unmatched: ReceiptLine[] = [];
  for (const part of taken) {
    const alike = rests.filter(({ line }) => fits(line, part));
    let owedMinor = amountOf(part);
    for (const rest of alike.sort((a, b) => likeness(b.line, part) - likeness(a.line, part))) {
      const shareMinor = least(owedMinor, rest.leftMinor);
      Object.assign(rest, { leftMinor: rest.leftMinor - shareMinor, isTouched: true });
      owedMinor -= shareMinor;
    }
    if (owedMinor > 0n) unmatched.push(part);
  }
  const left = rests
    .filter(({ leftMinor, isTouched }) => leftMinor > 0n || !isTouched)
    .map(({ line, leftMinor }) => partOf(line, leftMinor));
  const drawn = rests
    .filter(({ line, leftMinor, isTouched }) => isTouched && (leftMinor === 0n || leftMinor < amountOf(line)))
    .map(({ line, leftMinor }) => partOf(line, amountOf(line) - leftMinor));
  return { left, unmatched, drawn };
}

/** What comes back is prepaid as far as it is still so, whatever a request's default says. One line may thus become two. */
export function asSold(lines: readonly ReceiptLine[], left: readonly ReceiptLine[]): ReceiptLine[] {
  return lines.flatMap((line, index) => {
    const { drawn } = remainderOf(remainderOf(left, lines.slice(0, index)).left, [line]);
    const unlike = drawn.filter((each) => isPrepaid(each) !== isPrepaid(line));
    const [{ method } = line, unlikeMinor] = [unlike[0], totalOf(unlike)];
    if (unlike.length === drawn.length) return { ...line, method };
    if (unlikeMinor === 0n) return line;
    const { mark: _, ...part } = partOf({ ...line, method }, unlikeMinor);
    return unlikeMinor < amountOf(line) ? [partOf(line, amountOf(line) - unlikeMinor), part] : { ...line, method };
  });
}

/**
 * The lines for an amount out of those that are left, where only one answer is possible: all of them, or part of the only one. To
 * spread it over several would be to guess at somebody's tax. Part of a marked item's price is not that item, so it has no mark.
 */
export function linesOutOf(amountMinor: bigint, left: readonly ReceiptLine[]): ReceiptLine[] | undefined {
  if (totalOf(left) === amountMinor) return [...left];
  const [only, ...others] = left.filter((line) => amountOf(line) > 0n);
  if (!only || others.length > 0 || amountMinor > amountOf(only)) return undefined;
  const { mark: _, ...part } = partOf(only, amountMinor);
  return [part];
}

/** A default line fits any amount. Once some of it has been closed, what is still prepaid goes back first, and then the latest goods. */
export function linesOfDefault(amountMinor: bigint, left: readonly ReceiptLine[], usual: ReceiptLine): ReceiptLine[] {
  const last = left.at(-1) ?? usual;
  const isOneKind = left.every((line) => hasSameNameAndRate(line, last) && line.method === last.method && !line.mark);
  if (isOneKind || totalOf(left) < amountMinor) return [onePiece(last, amountMinor)];
  let owedMinor = amountMinor;
  return [...left.filter(isPrepaid), ...left.filter((line) => !isPrepaid(line)).reverse()].flatMap((line) => {
    const shareMinor = least(owedMinor, amountOf(line));
    owedMinor -= shareMinor;
    return (shareMinor > 0n && linesOutOf(shareMinor, [line])) || [];
  });
}

/** As `linesOutOf`, once `taken` has gone from `lines`. Nothing if some of what was taken cannot be told from them. */
export function linesFor(
  amountMinor: bigint,
  lines: readonly ReceiptLine[],
  taken: readonly ReceiptLine[],
): ReceiptLine[] | undefined {
  const { left, unmatched } = remainderOf(lines, taken);
  return linesOutOf(amountMinor, unmatched.length > 0 ? [] : left);
}
