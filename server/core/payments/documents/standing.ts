import type { Standing } from "../acquirers/port.ts";
import type { Document } from "./store.ts";

const less = (amountMinor: bigint, takenMinor: bigint): bigint =>
  amountMinor > takenMinor ? amountMinor - takenMinor : 0n;

/** A capture frees whatever it leaves of its hold, as at every bank that keeps a running balance. */
export function standingAfter({ heldMinor, chargedMinor }: Standing, payment: Document, operation: Document): Standing {
  const { kind, amountMinor } = operation;
  if (kind === "capture") return { heldMinor: 0n, chargedMinor: chargedMinor + amountMinor };
  if (kind === "reversal" && payment.kind === "preauthorisation")
    return { heldMinor: less(heldMinor, amountMinor), chargedMinor };
  return { heldMinor, chargedMinor: less(chargedMinor, amountMinor) };
}

/** What the bank's book should show for a first authorisation or unapplied funds: only what the bank has confirmed counts. */
export function standingOf(chain: readonly Document[], payment: Document): Standing {
  const amountMinor = payment.state === "approved" || payment.tags.lateApproval ? payment.amountMinor : 0n;
  const isHold = payment.kind === "preauthorisation";
  return chain
    .filter(({ originalId, state }) => originalId === payment.id && state === "approved")
    .reduce((standing, operation) => standingAfter(standing, payment, operation), {
      heldMinor: isHold ? amountMinor : 0n,
      chargedMinor: isHold ? 0n : amountMinor,
    });
}
