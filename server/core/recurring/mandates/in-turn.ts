// For protocols whose requests carry no id, so that a retry looks just like a new charge.
import type { Mandate } from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { type AcquiringDeps, type Document, isTechnical, ordersInTurn, referenceInTurn } from "../../payments/index.ts";
import { chargeMandate, firstAuthorisationOf } from "./charge.ts";

export interface TurnRequest {
  protocol: string;
  amountMinor: bigint;
  /** The same amount again within this time is taken for a retry. */
  windowMs: number;
}

export type TurnResult =
  { outcome: "created" | "repeated"; document: Document } | { outcome: "running" } | { outcome: "mandate-ended" };

const prefixOf = (mandate: Mandate): string => String(mandate.number).padStart(9, "0");

export async function isChargeRunning(deps: AcquiringDeps, mandate: Mandate, protocol: string): Promise<boolean> {
  const [last] = await ordersInTurn(deps, mandate.partyId, protocol, prefixOf(mandate), 1);
  return last?.state === "processing";
}

/**
 * One charge at a time on the mandate. Only the issuer's own answer is given again: a charge that our checks declined, or
 * that failed for a technical reason, took nothing and may be retried.
 */
export function chargeInTurn(
  deps: AcquiringDeps,
  mandate: Mandate,
  { protocol, amountMinor, windowMs }: TurnRequest,
): Promise<TurnResult> {
  const prefix = prefixOf(mandate);
  return untilSettled<TurnResult>(async () => {
    // The last is read first. A charge that begins after that takes the next reference, so this one cannot also be made.
    const [last] = await ordersInTurn(deps, mandate.partyId, protocol, prefix, 1);
    const [alike] = await ordersInTurn(deps, mandate.partyId, protocol, prefix, 1, amountMinor);
    if (last?.state === "processing" || alike?.state === "processing") return { outcome: "running" };
    const first =
      alike && deps.clock.now() < after(alike.createdAt, windowMs) && (await firstAuthorisationOf(deps, alike));
    if (first && first.link !== null && !isTechnical(first.responseCode))
      return { outcome: "repeated", document: first };
    if (mandate.state !== "active") return { outcome: "mandate-ended" };
    const result = await chargeMandate(deps, mandate, {
      protocol,
      amountMinor,
      reference: referenceInTurn(prefix, last),
    });
    if (!("document" in result)) return LOST_RACE;
    return result.document.state === "pending" ? { outcome: "running" } : result;
  });
}
