// Keeps all the nodes together to the rate at which a register may be asked.
import { setTimeout as sleep } from "node:timers/promises";
import { eq, lte, type SQL, sql } from "drizzle-orm";
import type { AnyPgColumn } from "drizzle-orm/pg-core";
import { registerTurns } from "../../../../drizzle/schema/index.ts";
import { after, SECOND_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";

/** A turn that is no further off than this is waited for. */
const PATIENCE_MS = 2 * SECOND_MS;

/** A register that a dead node was asking is free again after this. */
const ASKING_MS = 5 * SECOND_MS;
const LOOK_MS = 50;

const { register, nextAt, queueEndsAt } = registerTurns;

/** Settles with nothing when it is the caller's turn. If that is far off, it gives at once the time to come back at. */
async function awaitTurn({ db, clock }: Platform, name: string, gapMs: number): Promise<Date | undefined> {
  const now = clock.now();
  // The sum is made in UTC, because Citus takes none that could depend on a session's time zone.
  const gapAfter = (column: AnyPgColumn): SQL =>
    sql`timezone('UTC', timezone('UTC', greatest(${column}, ${now.toISOString()}::timestamptz)) + ${gapMs}::int * interval '1 millisecond')`;
  const [taken] = await db.orm
    .insert(registerTurns)
    .values({ register: name, nextAt: after(now, gapMs), queueEndsAt: now })
    .onConflictDoUpdate({
      target: register,
      set: { nextAt: gapAfter(nextAt) },
      setWhere: lte(nextAt, after(now, PATIENCE_MS)),
    })
    .returning();
  if (taken) return sleep(Math.max(0, taken.nextAt.getTime() - gapMs - clock.now().getTime()), undefined);
  const [queued] = await db.orm
    .update(registerTurns)
    .set({ queueEndsAt: gapAfter(queueEndsAt) })
    .where(eq(register, name))
    .returning();
  return queued?.queueEndsAt ?? now;
}

/** False if another question has kept it for too long. */
async function takeRegister({ db, clock }: Platform, name: string): Promise<boolean> {
  for (let waitedMs = 0; waitedMs < PATIENCE_MS; waitedMs += LOOK_MS) {
    const now = clock.now();
    const busy = { nextAt: after(now, ASKING_MS) };
    const taken = await db.orm
      .insert(registerTurns)
      .values({ register: name, ...busy, queueEndsAt: now })
      .onConflictDoUpdate({ target: register, set: busy, setWhere: lte(nextAt, now) })
      .returning();
    if (taken.length > 0) return true;
    await sleep(LOOK_MS);
  }
  return false;
}

interface Group {
  name: string;
  registers: number;
  /** Between two questions to one register. */
  gapMs: number;
}

/**
 * Gives the answer, or the time to come back at. Turns spread the questions out, but one that is held up on its way would still
 * arrive too close to the next. So each also takes one of the group's registers, whose gap is counted from the answer.
 */
export async function askInTurn<Answer>(
  platform: Platform,
  { name, registers, gapMs }: Group,
  ask: () => Promise<Answer>,
): Promise<{ answer: Answer } | { dueAt: Date }> {
  const [{ db, clock }, turnMs] = [platform, Math.ceil(gapMs / registers)];
  const dueAt = await awaitTurn(platform, name, turnMs);
  if (dueAt) return { dueAt };
  const chosen = `${name} #${Math.floor(clock.now().getTime() / turnMs) % registers}`;
  if (!(await takeRegister(platform, chosen))) return { dueAt: after(clock.now(), gapMs) };
  const answer = await ask();
  await db.orm
    .update(registerTurns)
    .set({ nextAt: after(clock.now(), gapMs) })
    .where(eq(register, chosen));
  return { answer };
}
