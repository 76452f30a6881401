// The life of a case. The schemes' own rules differ and are not public, so this table is ours.
import type { Dispute } from "../../../../drizzle/schema/index.ts";

type Stage = Dispute["stage"];
export type Standing = Pick<Dispute, "stage" | "state">;

export const ACTIONS = ["accept", "contest", "withdraw", "file-arbitration", "file-compliance"] as const;
export type Action = (typeof ACTIONS)[number];

type Answer = readonly [
  action: Action,
  from: Dispute["state"],
  at: Stage,
  message: string,
  next: Stage,
  then: Dispute["state"],
];

// biome-ignore format: a table reads by its columns
const ANSWERS: readonly Answer[] = [
  ["contest",          "needs-response", "retrieval",       "fulfilment",               "retrieval",       "closed"],
  ["accept",           "needs-response", "retrieval",       "non-fulfilment",           "retrieval",       "closed"],
  ["contest",          "needs-response", "chargeback",      "representment",            "representment",   "under-review"],
  ["accept",           "needs-response", "chargeback",      "acceptance",               "chargeback",      "lost"],
  ["withdraw",         "under-review",   "representment",   "representment-withdrawal", "chargeback",      "needs-response"],
  ["contest",          "needs-response", "pre-arbitration", "pre-arbitration-response", "pre-arbitration", "under-review"],
  ["accept",           "needs-response", "pre-arbitration", "acceptance",               "pre-arbitration", "lost"],
  ["file-arbitration", "needs-response", "pre-arbitration", "arbitration",              "arbitration",     "under-review"],
  ["contest",          "needs-response", "arbitration",     "arbitration-response",     "arbitration",     "under-review"],
  ["accept",           "needs-response", "arbitration",     "acceptance",               "arbitration",     "lost"],
  ["contest",          "needs-response", "pre-compliance",  "pre-compliance-response",  "pre-compliance",  "under-review"],
  ["accept",           "needs-response", "pre-compliance",  "acceptance",               "pre-compliance",  "lost"],
  ["file-compliance",  "needs-response", "chargeback",      "compliance",               "compliance",      "under-review"],
  ["contest",          "needs-response", "compliance",      "compliance-response",      "compliance",      "under-review"],
  ["accept",           "needs-response", "compliance",      "acceptance",               "compliance",      "lost"],
];

const openTo = ({ stage, state }: Standing): Answer[] =>
  ANSWERS.filter(([, from, at]) => from === state && at === stage);

export const actionsOn = (standing: Standing): Action[] => openTo(standing).map(([action]) => action);

export function answerFor(standing: Standing, action: Action): (Standing & { message: string }) | undefined {
  const found = openTo(standing).find(([name]) => name === action);
  return found && { message: found[3], stage: found[4], state: found[5] };
}

/** Notices that open a stage, and the days that the merchant has when the scheme names no deadline. */
export const RESPONSE_DAYS = {
  retrieval: 10,
  chargeback: 20,
  "pre-arbitration": 20,
  arbitration: 7,
  "pre-compliance": 20,
  compliance: 7,
} as const;

/** Notices that end a case. `expired` means that the issuer's time ran out. */
export const ENDINGS = { recalled: "won", accepted: "won", expired: "won", won: "won", lost: "lost" } as const;

/** A request for papers has no winner. */
export const endedAs = (stage: Stage, state: "won" | "lost"): Dispute["state"] =>
  stage === "retrieval" ? "closed" : state;

export const isOver = ({ state }: Standing): boolean => state !== "needs-response" && state !== "under-review";
