// A payer who paid once has not agreed to any sum at any time. These are the bounds on what may follow their payment.

import { sql } from "drizzle-orm";
import { after, DAY_MS } from "../../../platform/clock.ts";
import { required, type Write } from "../../../platform/db/writes.ts";
import type { Terminal } from "../../merchants/index.ts";
import { formatMoney, inverse, settingInMinor, times } from "../../money/index.ts";
import {
  type AcquiringDeps,
  extrasAfter,
  findDeal,
  lockOrder,
  type Order,
  orderOf,
  refundableOf,
  wasCardRemoved,
} from "../../payments/index.ts";
import { firstAuthorisationOf } from "./charge.ts";
import { findMandate } from "./store.ts";

type Kind = NonNullable<Order["chargeKind"]>;

/** These two ask for more than the payer agreed to. The others only collect what was agreed. */
const isExtra = (kind: Kind | null): kind is "delayed" | "no-show" => kind === "delayed" || kind === "no-show";

/** The order and those that it follows from. The payer's own payment is the last. */
async function lineageOf(deps: AcquiringDeps, order: Order): Promise<Order[]> {
  if (!order.parentId) return [order];
  return [order, ...(await lineageOf(deps, await orderOf(deps, { partyId: order.partyId, orderId: order.parentId })))];
}

function limitFor({ linkedCharges, merchant }: Terminal, first: Order, kind: "delayed" | "no-show"): bigint {
  const ofCheck = settingInMinor(linkedCharges.cardCheckAmount, merchant.currency);
  const baseMinor = first.amountMinor || (first.fx ? times(ofCheck, inverse(first.fx.rate)) : ofCheck);
  return (baseMinor * BigInt(kind === "delayed" ? linkedCharges.delayedPercent : linkedCharges.noShowPercent)) / 100n;
}

async function isAllGivenBack(deps: AcquiringDeps, order: Order): Promise<boolean> {
  const deal = await findDeal(deps, order);
  return deal !== undefined && deal.capturedMinor > 0n && refundableOf(deal) === 0n;
}

/** Why the charge may not be made, or else the writes that hold it to its limit beside others that are made at once. */
export async function boundsOn(
  deps: AcquiringDeps,
  terminal: Terminal,
  parent: Order,
  { kind, amountMinor }: { kind: Kind; amountMinor: bigint },
): Promise<{ cause: string } | { guards: Write[] }> {
  const lineage = await lineageOf(deps, parent);
  const first = lineage.at(-1) ?? parent;
  const [firstAuthorisation, { days }] = [await firstAuthorisationOf(deps, first), terminal.linkedCharges];
  if (deps.clock.now() >= after(firstAuthorisation.createdAt, days * DAY_MS))
    return { cause: `the payer's own payment is older than the terminal's ${days} days` };
  const mandate = first.mandateId
    ? await findMandate(deps, { partyId: first.partyId, id: first.mandateId })
    : undefined;
  const { cardId } = mandate ?? firstAuthorisation;
  if (await wasCardRemoved(deps, firstAuthorisation, { userId: first.userId, cardId }))
    return { cause: "the card has been removed" };
  const extraKind = [kind, ...lineage.map(({ chargeKind }) => chargeKind)].find(isExtra);
  if (!extraKind) return { guards: [] };
  if ((await isAllGivenBack(deps, first)) || (await isAllGivenBack(deps, parent)))
    return { cause: "the payment has been given back in full" };

  const limitMinor = limitFor(terminal, first, extraKind);
  const [row] = await deps.db.rows<{ taken: string }>(sql`select ${extrasAfter(first)} as taken`);
  const takenMinor = BigInt(row?.taken ?? 0);
  if (limitMinor === 0n) return { cause: `the terminal's linkedCharges forbid a ${extraKind} charge` };
  if (takenMinor + amountMinor > limitMinor) {
    const [limit, taken] = [limitMinor, takenMinor].map((minor) => formatMoney(minor, first.currency));
    return { cause: `charges after this payment may total ${limit}, and ${taken} is taken` };
  }
  // Charges of one family take turns on its first order. The sum is read after that, and has this charge in it.
  const isWithin = sql`select where ${extrasAfter(first)} <= ${limitMinor}::bigint`;
  return { guards: [lockOrder("linked charges", first), required("linked charges", isWithin)] };
}
