import { type InstalmentPlan, instalmentPlans } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { findRow } from "../../../platform/db/rows.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";

export function findPlan({ db }: Platform, { partyId, id }: RowKey): Promise<InstalmentPlan | undefined> {
  return findRow(db, instalmentPlans, { partyId, id });
}

export function listPlans(
  { db }: Platform,
  page: PageRequest,
  state?: InstalmentPlan["state"],
): Promise<Page<InstalmentPlan>> {
  return pageOf(db, instalmentPlans, instalmentPlans.id, page, ifGiven(instalmentPlans.state, state));
}
