import type { Standing } from "../../../core/payments/index.ts";

export type Stage =
  /** Nothing happens until the payer, or we, act. */
  | "waiting"
  /** A try has failed, and the bank's page may offer the payer another. */
  | "stumbled"
  /** The bank is changing it. */
  | "moving"
  | "held"
  | "charged"
  /** It was paid, and all of it has gone back. */
  | "undone"
  | "rejected"
  | "lapsed";

const STATUSES: Record<Stage, readonly string[]> = {
  waiting: ["NEW", "FORM_SHOWED", "3DS_CHECKING"],
  stumbled: ["AUTH_FAIL"],
  moving: ["AUTHORIZING", "3DS_CHECKED", "PAY_CHECKING", "CONFIRMING", "REVERSING", "REFUNDING", "ASYNC_REFUNDING"],
  held: ["AUTHORIZED", "PARTIAL_REVERSED"],
  charged: ["CONFIRMED", "PARTIAL_REFUNDED"],
  undone: ["REVERSED", "REFUNDED"],
  rejected: ["REJECTED", "ATTEMPTS_EXPIRED"],
  lapsed: ["CANCELED", "DEADLINE_EXPIRED"],
};

const STAGES = new Map(
  Object.entries(STATUSES).flatMap(([stage, statuses]) => statuses.map((status) => [status, stage as Stage])),
);

/** Nothing is concluded from a status that we do not know. */
export const stageOf = (status = ""): Stage => STAGES.get(status) ?? "moving";

export const isPartlyUndone = (status = ""): boolean => status.startsWith("PARTIAL_");

/** `amountMinor` is what the payment has left. Nothing while the bank is changing it. */
export function standingAt({ status, amountMinor }: { status: string; amountMinor?: bigint }): Standing | undefined {
  const stage = stageOf(status);
  if (stage === "moving") return undefined;
  if (stage !== "held" && stage !== "charged") return { heldMinor: 0n, chargedMinor: 0n };
  if (amountMinor === undefined) return undefined;
  return stage === "held" ? { heldMinor: amountMinor, chargedMinor: 0n } : { heldMinor: 0n, chargedMinor: amountMinor };
}
