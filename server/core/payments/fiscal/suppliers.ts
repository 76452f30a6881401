// A platform sells on its sellers' behalf, so each of their lines names its supplier and says that the platform is an agent.

import type { ReceiptContent, ReceiptLine, Seller } from "../../../../drizzle/schema/index.ts";
import { sumOf } from "../../money/index.ts";
import { officialNameOf } from "../sellers/store.ts";
import { hasSameName, linesOutOf, onePiece } from "./lines.ts";

export type Supply = Required<Pick<ReceiptLine, "agent" | "supplier">>;

/** The part of a sum that is one supplier's. */
export interface SuppliedPart {
  supply: Supply;
  amountMinor: bigint;
}

/** Nothing if the seller lacks what the law asks of a supplier: an INN and a phone. */
export function supplyOf(seller: Seller): Supply | undefined {
  const { inn, phone } = seller;
  if (!inn || !phone) return undefined;
  return { agent: { type: "commission-agent" }, supplier: { name: officialNameOf(seller), inn, phones: [phone] } };
}

/** Nothing if any of the sellers cannot be named as a supplier. */
export function suppliedPartsOf(
  sellers: readonly Seller[],
  parts: readonly { sellerId: string; amountMinor: string }[],
): SuppliedPart[] | undefined {
  const supplied = parts.flatMap(({ sellerId, amountMinor }) => {
    const seller = sellers.find(({ id }) => id === sellerId);
    const supply = seller && supplyOf(seller);
    return supply ? { supply, amountMinor: BigInt(amountMinor) } : [];
  });
  return supplied.length === parts.length ? supplied : undefined;
}

const restOf = (amountMinor: bigint, parts: readonly SuppliedPart[]): bigint =>
  amountMinor - sumOf(parts, (part) => part.amountMinor);

/** A terminal's default line, once for each supplier and once for the platform's own part. */
export function defaultLinesOf(
  content: ReceiptContent,
  amountMinor: bigint,
  parts: readonly SuppliedPart[],
): ReceiptLine[] {
  return content.lines
    .slice(0, 1)
    .flatMap(({ agent: _, supplier: __, ...line }) => [
      ...parts.map((part) => onePiece({ ...line, ...part.supply }, part.amountMinor)),
      ...(restOf(amountMinor, parts) > 0n ? [onePiece(line, restOf(amountMinor, parts))] : []),
    ]);
}

/** As `linesOutOf`, with each supplier's part taken from its own lines. */
export function linesOfSuppliers(
  amountMinor: bigint,
  parts: readonly SuppliedPart[],
  left: readonly ReceiptLine[],
): ReceiptLine[] | undefined {
  const wanted = new Map<string | undefined, bigint>();
  for (const {
    supply: { supplier },
    amountMinor: partMinor,
  } of parts)
    wanted.set(supplier.inn, (wanted.get(supplier.inn) ?? 0n) + partMinor);
  if (restOf(amountMinor, parts) > 0n) wanted.set(undefined, restOf(amountMinor, parts));
  const found = [...wanted].map(([inn, partMinor]) =>
    linesOutOf(
      partMinor,
      left.filter(({ supplier }) => supplier?.inn === inn),
    ),
  );
  return found.every((lines) => lines !== undefined) ? found.flat() : undefined;
}

/** A line that comes back need not name its supplier again, unless goods of that name were sold for several. */
export function withSuppliersAsSold(lines: readonly ReceiptLine[], sold: readonly ReceiptLine[]): ReceiptLine[] {
  return lines.map((line) => {
    const namesakes = sold.filter((each) => hasSameName(each, line));
    const [{ agent, supplier } = line] = namesakes;
    const isCertain = namesakes.every((each) => each.supplier?.inn === supplier?.inn);
    return !line.supplier && agent && supplier && isCertain ? { ...line, agent, supplier } : line;
  });
}
