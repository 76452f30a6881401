import { desc } from "drizzle-orm";
import { productVersions } from "../../../../drizzle/schema/index.ts";
import type { Database } from "../../../platform/db/database.ts";
import { type ProductTerms, termsSchema } from "./terms.ts";

export interface ProductVersion extends Omit<typeof productVersions.$inferSelect, "terms"> {
  terms: ProductTerms;
}

/** Of every product, newest first. */
export async function storedProducts(db: Database): Promise<ProductVersion[]> {
  const rows = await db.orm.select().from(productVersions).orderBy(productVersions.code, desc(productVersions.version));
  return rows.map((row) => ({ ...row, terms: termsSchema.parse(row.terms) }));
}

/** What a party gets that takes the product now. */
export const onOffer = (versions: readonly ProductVersion[], code: string): ProductVersion | undefined =>
  versions.find((each) => each.code === code && each.approval !== "draft");

/** A contract keeps the version that it took, until a later one is approved for all contracts. */
export const versionInForce = (
  versions: readonly ProductVersion[],
  code: string,
  taken: number,
): ProductVersion | undefined =>
  versions.find((each) => each.code === code && (each.version === taken || each.approval === "all-contracts"));
