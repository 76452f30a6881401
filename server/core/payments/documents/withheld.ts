import type { Document, Split } from "../../../../drizzle/schema/index.ts";
import { MINUTE_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
import { isInOpenDay } from "../../ledger/index.ts";
import { institutionsOf, type Merchant } from "../../merchants/index.ts";
import { divideHalfUp, endOf, postingDateOf, settled } from "../../money/index.ts";
import type { Deal } from "../deals/index.ts";
import { keptBack, shareOfCharge, totalOfShares } from "../splits/shares.ts";
import { isDirect, principalOf } from "./store.ts";

/**
 * A sale or a capture with its sellers' shares, and with the parts that the merchant's product keeps back. The document's own two
 * parts are of what stays with the merchant, since each share has its own.
 */
export function withheld({ terms }: Merchant, document: Document, splits: readonly Split[] | null = null): Document {
  if (isDirect(document) || (document.kind !== "sale" && document.kind !== "capture")) return document;
  const shares = splits?.length ? splits.map((split) => shareOfCharge(terms, split)) : null;
  const sellersMinor = totalOfShares(shares, "netMinor");
  const netMinor = settled(document, document.amountMinor) - settled(document, document.feeMinor) - sellersMinor;
  return { ...document, shares, ...keptBack(terms, settled(document, principalOf(document)) - sellersMinor, netMinor) };
}

/**
 * A close may come long after the cut-off and still ends the day there, so the time counts as well as the ledger. The
 * day's last minute is left out, or a reversal that is decided just before the cut could commit just after it.
 */
export async function isOfToday(platform: Platform, sale: Document): Promise<boolean> {
  const { head } = await institutionsOf(platform);
  const endsAt = endOf(head, postingDateOf(head, sale.createdAt));
  return endsAt.getTime() - platform.clock.now().getTime() > MINUTE_MS && isInOpenDay(platform.db, sale);
}

/** What the reversal of a sale frees of that. Once the sale's day has ended, it stays for its term, as after a refund. */
export async function freedBy(
  platform: Platform,
  sale: Document,
  before: Deal,
  after: Deal,
): Promise<Partial<Document> | undefined> {
  const isReversal = after.reversedMinor > before.reversedMinor;
  if (!isReversal || sale.awaitingMinor + sale.reserveMinor === 0n || !(await isOfToday(platform, sale)))
    return undefined;
  const shareOf = (part: bigint, deal: Deal): bigint => divideHalfUp(part * deal.reversedMinor, deal.capturedMinor);
  const freed = (part: bigint): bigint => shareOf(part, after) - shareOf(part, before);
  return { awaitingMinor: freed(sale.awaitingMinor), reserveMinor: freed(sale.reserveMinor) };
}
