// The sellers' parts of a capture, a refund or a reversal.

import type { Document, Split } from "../../../../drizzle/schema/index.ts";
import { least, sumOf } from "../../money/index.ts";

import type { AcquiringDeps } from "../deps.ts";
import { capturesIn, isDirect } from "../documents/store.ts";
import { isOfToday, withheld } from "../documents/withheld.ts";
import { totalOf } from "../fiscal/lines.ts";
import { type SuppliedPart, suppliedPartsOf, withSuppliersAsSold } from "../fiscal/suppliers.ts";
import { sellersAmong } from "../sellers/store.ts";
import { transfersOfOrder } from "../sellers/transfers.ts";
import { checkSplits, PAID_DIRECT, repeatAmong, type SplitFault } from "../splits/check.ts";
import { type Holding, holdingsOf } from "../splits/holdings.ts";
import { inProportion, platformsPartOf, sharesOfReturn, splitsOfCapture, type Take } from "../splits/shares.ts";
import { reversalsOf } from "./reversed-charge.ts";
import type { Prepared } from "./rules.ts";

async function splitsFor(deps: AcquiringDeps, prepared: Prepared): Promise<Split[] | SplitFault> {
  const { request, terminal, order, deal, chain, original, operation } = prepared;
  if (!request.splits) {
    const earlier = capturesIn(chain).flatMap(({ shares }) => shares ?? []);
    return splitsOfCapture(
      order.splits ?? [],
      earlier,
      operation.amountMinor,
      deal.authorisedMinor - deal.capturedMinor,
    );
  }
  if (request.splits.length === 0) return [];
  if (isDirect(original)) return PAID_DIRECT;
  const checked = await checkSplits(deps, terminal, { ...order, amountMinor: operation.amountMinor }, request.splits);
  return Array.isArray(checked) ? request.splits : checked;
}

/** The reversal of one capture takes back that capture's shares, whose commissions may differ from the others'. */
async function holdingsFor(deps: AcquiringDeps, { order, chain, original }: Prepared): Promise<Holding[]> {
  const transfers = await transfersOfOrder(deps, order);
  const ofOrder = holdingsOf(transfers);
  if (original.kind !== "capture") return ofOrder;
  const causes = [original, ...reversalsOf(chain, original)].map(({ id }) => id);
  return holdingsOf(transfers.filter(({ causeId }) => causes.includes(causeId ?? ""))).map((holding) => {
    // A release is of the whole order, so it may have freed this capture's share too.
    const stillHeldMinor = ofOrder.find(({ sellerId }) => sellerId === holding.sellerId)?.heldMinor ?? 0n;
    return { ...holding, heldMinor: least(holding.heldMinor, stillHeldMinor) };
  });
}

function faultOfTakes(
  takes: readonly Take[],
  holdings: readonly Holding[],
  amountMinor: bigint,
  wholeMinor: bigint,
): SplitFault | undefined {
  const repeat = repeatAmong(takes);
  if (repeat) return repeat;
  for (const [index, take] of takes.entries()) {
    const leftMinor = holdings.find(({ sellerId }) => sellerId === take.sellerId)?.leftMinor;
    if (leftMinor === undefined) return { path: `splits[${index}].sellerId`, message: "has no share in this payment" };
    if (take.amountMinor > leftMinor)
      return {
        path: `splits[${index}].amount`,
        message: `is more than the ${leftMinor} that is left of the seller's share`,
      };
  }
  const [totalMinor, ownMinor] = [sumOf(takes, (take) => take.amountMinor), platformsPartOf(wholeMinor, holdings)];
  if (totalMinor > amountMinor)
    return { path: "splits", message: `add up to ${totalMinor}, but the amount is ${amountMinor}` };
  if (amountMinor - totalMinor <= ownMinor) return undefined;
  return {
    path: "splits",
    message: `leave ${amountMinor - totalMinor} of the amount to the platform, whose own part has ${ownMinor} left`,
  };
}

const UNCLEAR_LINES: SplitFault = {
  path: "splits",
  message: "are required, since the receipt's lines do not tell whose shares can bear this",
};

/** A receipt's lines have said whose goods come back, if any that were sold had a supplier. Money is not then taken from anyone else. */
async function takesByLines(
  deps: AcquiringDeps,
  { request, order, chain }: Prepared,
  holdings: readonly Holding[],
): Promise<Take[] | SplitFault | undefined> {
  const sold = [order, ...capturesIn(chain)].flatMap(({ receipt }) => receipt?.lines ?? []);
  if (!request.receipt || holdings.length === 0 || !sold.some(({ supplier }) => supplier)) return undefined;
  const supplied = withSuppliersAsSold(request.receipt.lines, sold).filter(({ supplier }) => supplier);
  const sellers = await sellersAmong(
    deps,
    order.partyId,
    holdings.map(({ sellerId }) => sellerId),
  );
  const takes = [...sellers.values()].flatMap(({ id, inn }) => {
    const amountMinor = totalOf(supplied.filter(({ supplier }) => supplier?.inn === inn));
    return amountMinor > 0n ? { sellerId: id, amountMinor } : [];
  });
  // They differ if two sellers have one INN, or if a seller's has changed.
  return sumOf(takes, ({ amountMinor }) => amountMinor) === totalOf(supplied) ? takes : UNCLEAR_LINES;
}

async function takenBack(deps: AcquiringDeps, prepared: Prepared, wholeMinor: bigint): Promise<Document | SplitFault> {
  const {
    request,
    original,
    draft,
    operation: { name, amountMinor },
  } = prepared;
  const holdings = await holdingsFor(deps, prepared);
  const named = request.takes ?? (await takesByLines(deps, prepared, holdings));
  if (named && !Array.isArray(named)) return named;
  const fault = named && faultOfTakes(named, holdings, amountMinor, wholeMinor);
  if (fault) return request.takes ? fault : UNCLEAR_LINES;
  const takes = named ?? inProportion(amountMinor, wholeMinor, holdings);
  const freesKeptBack = name !== "refund" && (await isOfToday(deps, original));
  return { ...draft, shares: sharesOfReturn(takes, holdings, freesKeptBack) };
}

async function withShares(deps: AcquiringDeps, prepared: Prepared, wholeMinor: bigint): Promise<Document | SplitFault> {
  const {
    request,
    terminal,
    deal,
    original,
    draft,
    operation: { name },
  } = prepared;
  if (name === "reverse-refund") return { ...draft, shares: original.shares };
  if (name === "capture") {
    const splits = await splitsFor(deps, prepared);
    return Array.isArray(splits) ? withheld(terminal.merchant, draft, splits) : splits;
  }
  if (name === "refund" || name === "reverse-capture" || (name === "reverse" && deal.kind === "credit"))
    return takenBack(deps, prepared, wholeMinor);
  return request.takes
    ? { path: "splits", message: "are not for a cancellation that gives back no charged money" }
    : draft;
}

/**
 * The operation's draft with its shares, and the same parts for its receipt. `wholeMinor` is the most that it could take. The deal
 * must have been read first: its version guards the transfers that are read here.
 */
export async function sharesFor(
  deps: AcquiringDeps,
  prepared: Prepared,
  wholeMinor: bigint,
): Promise<{ draft: Document; suppliedParts?: SuppliedPart[] } | SplitFault> {
  const { request, order, chain } = prepared;
  if (!order.splits && !request.splits && !request.takes && !chain.some(({ shares }) => shares))
    return { draft: prepared.draft };
  const draft = await withShares(deps, prepared, wholeMinor);
  if ("message" in draft) return draft;
  const shares = draft.shares ?? [];
  const needsSuppliers = prepared.terminal.cashRegister !== undefined;
  const sellers = await sellersAmong(deps, order.partyId, needsSuppliers ? shares.map(({ sellerId }) => sellerId) : []);
  return { draft, suppliedParts: suppliedPartsOf([...sellers.values()], shares) };
}
