import { sql } from "drizzle-orm";
import { counters } from "../../../drizzle/schema/index.ts";
import type { Database } from "./database.ts";

export interface Counters {
  /** A number that no node has had before, from 1 up. A restart skips what is left of the block. */
  next(name: string): Promise<bigint>;
}

const BLOCK_SIZE = 1000n;

export function createCounters(db: Database): Counters {
  const blocks = new Map<string, { next: bigint; last: bigint }>();
  const refills = new Map<string, Promise<void>>();

  async function refill(name: string): Promise<void> {
    const [row] = await db.orm
      .insert(counters)
      .values({ name, taken: BLOCK_SIZE })
      .onConflictDoUpdate({ target: counters.name, set: { taken: sql`${counters.taken} + excluded.taken` } })
      .returning();
    if (!row) throw new Error(`counter ${name} gave no block`);
    blocks.set(name, { next: row.taken - BLOCK_SIZE + 1n, last: row.taken });
  }

  async function next(name: string): Promise<bigint> {
    const block = blocks.get(name);
    if (block && block.next <= block.last) return block.next++;
    const refilling = refills.get(name) ?? refill(name).finally(() => refills.delete(name));
    refills.set(name, refilling);
    await refilling;
    return next(name);
  }

  return { next };
}
