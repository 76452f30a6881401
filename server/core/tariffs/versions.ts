import { desc, eq } from "drizzle-orm";
import { tariffVersions } from "../../../drizzle/schema/index.ts";
import type { Database } from "../../platform/database.ts";
import type { Platform } from "../../platform/platform.ts";
import { type Terms, termsSchema } from "./terms.ts";

export interface Tariff {
  code: string;
  version: number;
  effectiveFrom: Date;
  terms: Terms;
  isWithdrawal?: boolean;
}

export async function storedVersions(db: Database, code: string): Promise<Tariff[]> {
  const rows = await db.orm
    .select()
    .from(tariffVersions)
    .where(eq(tariffVersions.code, code))
    .orderBy(desc(tariffVersions.version));
  return rows.map((row) => ({ ...row, terms: termsSchema.parse(row.terms) }));
}

/** The latest date that has come wins, and of two versions with that date, the later one. */
export function inForce(versions: readonly Tariff[], at: Date): Tariff | undefined {
  return versions
    .filter(({ effectiveFrom }) => effectiveFrom <= at)
    .sort((a, b) => b.effectiveFrom.getTime() - a.effectiveFrom.getTime() || b.version - a.version)[0];
}

export function versionsOf({ db, cache }: Platform, code: string): Promise<Tariff[]> {
  return cache.get(`tariff:${code}`, () => storedVersions(db, code));
}

export async function tariffAt(platform: Platform, code: string, at: Date): Promise<Tariff> {
  const tariff = inForce(await versionsOf(platform, code), at);
  if (!tariff) throw new Error(`tariff ${code} has no version in force`);
  return tariff;
}
