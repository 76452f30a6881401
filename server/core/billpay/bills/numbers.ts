import { and, eq, sql } from "drizzle-orm";
import { reservedNumbers } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { findPayments, type Series } from "./store.ts";

export const nextNumber = async ({ counters }: Platform, partyId: number): Promise<number> =>
  Number(await counters.next(`bill payments:${partyId}`));

export async function reservedFor(
  { db }: Platform,
  { agent, series }: Series,
  references: readonly string[],
): Promise<Map<string, number>> {
  const { partyId, reference } = reservedNumbers;
  const isNamed = sql`${reference} = any(${sql.param(references)}::text[])`;
  const rows = await db.orm
    .select()
    .from(reservedNumbers)
    .where(and(eq(partyId, agent.partyId), eq(reservedNumbers.series, series), isNamed));
  return new Map(rows.map((row) => [row.reference, row.number]));
}

/** The number that the payment with this id has, or will get when it comes. */
export async function reserveNumber(platform: Platform, of: Series, reference: string): Promise<number> {
  const taken = (await findPayments(platform, of, [reference])).get(reference)?.number;
  if (taken) return taken;
  const { partyId } = of.agent;
  const number = await nextNumber(platform, partyId);
  await platform.db.orm
    .insert(reservedNumbers)
    .values({ partyId, series: of.series, reference, number })
    .onConflictDoNothing();
  return (await reservedFor(platform, of, [reference])).get(reference) ?? number;
}
