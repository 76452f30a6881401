import type { Platform } from "../../../platform/platform.ts";
import { BILL_INVARIANTS } from "./bills.ts";
import { BOOKS_INVARIANTS } from "./books.ts";
import { CONFIRMATION_INVARIANTS } from "./confirmed.ts";
import { DEAL_INVARIANTS } from "./deals.ts";
import { FEE_INVARIANT } from "./fees.ts";
import { FISCAL_INVARIANTS } from "./fiscal.ts";
import type { Breaches } from "./invariant.ts";
import { LEDGER_INVARIANTS } from "./ledger.ts";
import { ORDER_INVARIANTS } from "./orders.ts";
import { SCHEDULE_INVARIANTS } from "./schedules.ts";
import { SELLER_INVARIANTS } from "./sellers.ts";
import { SETTLEMENT_INVARIANTS } from "./settlement.ts";
import { TEST_MODE_INVARIANTS } from "./test-mode.ts";
import { WITHHELD_INVARIANTS } from "./withheld.ts";

export { rebuildBalances } from "./usage.ts";

export interface Finding extends Breaches {
  rule: string;
}

/** Recomputes every invariant from the stored rows. It only reads, and may run beside live traffic. */
export async function audit(platform: Platform): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const { rule, check } of [
    ...LEDGER_INVARIANTS,
    FEE_INVARIANT,
    ...WITHHELD_INVARIANTS,
    ...CONFIRMATION_INVARIANTS,
    ...DEAL_INVARIANTS,
    ...ORDER_INVARIANTS,
    ...FISCAL_INVARIANTS,
    ...SCHEDULE_INVARIANTS,
    ...BILL_INVARIANTS,
    ...SETTLEMENT_INVARIANTS,
    ...BOOKS_INVARIANTS,
    ...SELLER_INVARIANTS,
    ...TEST_MODE_INVARIANTS,
  ]) {
    findings.push({ rule, ...(await check(platform)) });
  }
  return findings;
}
