import type { ReceiptLine } from "../../../../drizzle/schema/index.ts";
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

/** Fewer units at the same price, if some quantity comes to that amount. Otherwise one piece at that amount. */
function partOf(line: ReceiptLine, amountMinor: bigint): ReceiptLine {
  if (amountMinor === amountOf(line)) return line;
  const [priceMinor, amount] = [BigInt(line.priceMinor), String(amountMinor)];
  const quantity = priceMinor > 0n ? divideHalfUp(amountMinor * ONE, priceMinor) : 0n;
  if (costOf(priceMinor, quantity) !== amountMinor || (line.unit === "piece" && quantity % ONE !== 0n))
    return { ...line, quantity: "1", unit: "piece", priceMinor: amount, amountMinor: amount };
  return { ...line, quantity: formatDecimal(quantity, QUANTITY_SCALE).replace(/\.?0+$/, ""), amountMinor: amount };
}

/** Nothing if some of what was taken cannot be told from the lines, by its name and its rate. */
function linesLeft(lines: readonly ReceiptLine[], taken: readonly ReceiptLine[]): ReceiptLine[] | undefined {
  const rests = lines.map((line) => ({ line, leftMinor: amountOf(line), isTouched: false }));
  for (const part of taken) {
    const hasItsPrice = ({ line }: (typeof rests)[number]): number => Number(line.priceMinor === part.priceMinor);
    const alike = rests.filter(({ line }) => line.name === part.name && line.vat === part.vat);
    let owedMinor = amountOf(part);
    for (const rest of alike.sort((a, b) => hasItsPrice(b) - hasItsPrice(a))) {
      const shareMinor = least(owedMinor, rest.leftMinor);
      Object.assign(rest, { leftMinor: rest.leftMinor - shareMinor, isTouched: true });
      owedMinor -= shareMinor;
    }
    if (owedMinor > 0n) return undefined;
  }
  return rests
    .filter(({ leftMinor, isTouched }) => leftMinor > 0n || !isTouched)
    .map(({ line, leftMinor }) => partOf(line, leftMinor));
}

/**
 * The lines for an amount out of `lines`, once `taken` has gone, where only one answer is possible: all that is left, or
 * part of the only line that is left. To spread it over several would be to guess at somebody's tax.
 */
export function linesFor(
  amountMinor: bigint,
  lines: readonly ReceiptLine[],
  taken: readonly ReceiptLine[],
): ReceiptLine[] | undefined {
  const left = linesLeft(lines, taken) ?? [];
  if (totalOf(left) === amountMinor) return left;
  const [only, ...others] = left.filter((line) => amountOf(line) > 0n);
  return only && others.length === 0 && amountMinor < amountOf(only) ? [partOf(only, amountMinor)] : undefined;
}
