// The bills that payments can name.
import { and, eq } from "drizzle-orm";
import { type Bill, type BillContent, type BillRow, bills, subscriptions } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";

type Key = Pick<BillRow, "partyId" | "number">;

const context = ({ partyId, number }: Key): string => `bill:${partyId}:${number}`;

export const encryptBill = ({ keys }: Platform, key: Key, content: BillContent): Buffer =>
  keys.encrypt("vault", JSON.stringify(content), context(key));

export const decryptBill = ({ keys }: Platform, row: BillRow): Bill => ({
  ...row,
  ...(JSON.parse(keys.decrypt("vault", row.sealedContent, context(row))) as BillContent),
});

export async function findBillOfService(
  platform: Platform,
  { partyId, number }: Key,
  serviceId: number,
): Promise<Bill | undefined> {
  const isItsOwn = and(eq(subscriptions.partyId, bills.partyId), eq(subscriptions.number, bills.subscriptionNumber));
  const [found] = await platform.db.orm
    .select({ bill: bills })
    .from(bills)
    .innerJoin(subscriptions, isItsOwn)
    .where(and(eq(bills.partyId, partyId), eq(bills.number, number), eq(subscriptions.serviceId, serviceId)));
  return found && decryptBill(platform, found.bill);
}
