import { isIPv6 } from "node:net";
import { lte } from "drizzle-orm";
import { attemptFailures } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { findRows } from "../../../platform/db/rows.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";

export interface Suspect {
  orderId: string;
  fingerprint: Buffer;
  address: string;
}

/** One IPv6 customer has a whole /64 to pick addresses from. */
export function networkOf(address: string): string {
  if (!isIPv6(address)) return address;
  const [head = [], tail = []] = address.split("::").map((half) => half.split(":").filter(Boolean));
  const groups = [...head, ...Array<string>(Math.max(0, 8 - head.length - tail.length)).fill("0"), ...tail];
  return groups
    .slice(0, 4)
    .map((group) => Number.parseInt(group, 16).toString(16))
    .join(":");
}

function subjectsOf({ orderId, fingerprint, address }: Suspect): Record<"perOrder" | "perCard" | "perAddress", string> {
  return {
    perOrder: `order:${orderId}`,
    perCard: `card:${fingerprint.toString("hex")}`,
    perAddress: `address:${networkOf(address)}`,
  };
}

export function countFailure({ clock }: Platform, attempt: { partyId: number; id: string }, suspect: Suspect): Write {
  const failure = { partyId: attempt.partyId, attemptId: attempt.id, failedAt: clock.now() };
  const rows = Object.values(subjectsOf(suspect)).map((subject) => ({ ...failure, subject }));
  return write(build.insert(attemptFailures).values(rows).onConflictDoNothing());
}

/** Whether this order, card or address has failed too often lately with this merchant. Successes never count. */
export async function failsVelocityCheck(
  { db, clock }: Platform,
  { partyId, cardTesting }: Terminal,
  suspect: Suspect,
): Promise<boolean> {
  const subjects = subjectsOf(suspect);
  const since = after(clock.now(), -cardTesting.windowMinutes * MINUTE_MS);
  const isOver = async (limit: keyof typeof subjects): Promise<boolean> =>
    (await findRows(db, attemptFailures, { partyId, subject: subjects[limit] }, [["failedAt", ">", since]])).length >=
    cardTesting[limit];
  return (await Promise.all([isOver("perOrder"), isOver("perCard"), isOver("perAddress")])).includes(true);
}

export async function forgetOldFailures({ db, clock }: Platform): Promise<void> {
  await db.orm.delete(attemptFailures).where(lte(attemptFailures.failedAt, after(clock.now(), -DAY_MS)));
}
