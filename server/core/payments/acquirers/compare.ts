import type { Document } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import type { AcquiringDeps } from "../deps.ts";
import { standingOf } from "../documents/standing.ts";
import { documentsOf } from "../documents/store.ts";
import { acquirerOf } from "./lookup.ts";
import type { Standing } from "./port.ts";

export type Comparison =
  | { outcome: "answered" | "changing"; ours: Standing; theirs: Standing }
  /** This process has no connector for the account, or the bank gave no usable answer. */
  | { outcome: "no-link" | "silent"; ours: Standing };

/** The account that took it keeps each payment as one record. This can be told with no connector at hand. */
export const isKeptByBank = ({ link, counterparty, tags, invoiceId }: Document): boolean =>
  link !== null && counterparty !== null && (tags.sentAt !== undefined || invoiceId !== null);

/** A first authorisation, or unapplied funds, by our books and by the bank's. While it is `changing` the two may differ for a moment. */
export async function compareWithBank(deps: AcquiringDeps, payment: Document): Promise<Comparison> {
  const order = { partyId: payment.partyId, id: payment.orderId };
  const [acquirer, before] = [acquirerOf(deps, payment), await documentsOf(deps, order)];
  const ours = standingOf(before, payment);
  if (!acquirer?.standingOf) return { outcome: "no-link", ours };
  const theirs = payment.issuerReference ? await acquirer.standingOf(payment.issuerReference) : undefined;
  if (!theirs) return { outcome: "silent", ours };
  const [since, lately] = [await documentsOf(deps, order), after(deps.clock.now(), -2 * MINUTE_MS)];
  const isChanging = since.some(
    ({ state, createdAt }, index) => state !== before[index]?.state || (state === "pending" && createdAt > lately),
  );
  return { outcome: isChanging ? "changing" : "answered", ours, theirs };
}
