import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type Change, loadPayment } from "./store.ts";

/** Reads a payment, and commits what `decide` makes of it. If someone else changes it first, it decides again. */
export function advance(
  platform: Platform,
  key: RowKey,
  decide: (payment: BillPayment) => Change | undefined | Promise<Change | undefined>,
): Promise<BillPayment> {
  return untilSettled(async () => {
    const payment = await loadPayment(platform, key);
    const change = await decide(payment);
    if (!change) return payment;
    return (await platform.db.tryCommit(change.writes)).committed ? change.payment : LOST_RACE;
  });
}
