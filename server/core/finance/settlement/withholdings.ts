import { and, isNull, lte } from "drizzle-orm";
import { withholdings } from "../../../../drizzle/schema/index.ts";
import { isAnyOf } from "../../../platform/db/any-of.ts";
import { insertRows } from "../../../platform/db/rows.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, eitherWay, postAll } from "../../ledger/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { addDays, addWorkingDays, type Calendar } from "../../money/index.ts";

export type Withholding = typeof withholdings.$inferSelect;

/** Gives what a day kept back its release date. `movedInto` is that day's credits less debits, without releases. */
export function withholdingsOf(
  { partyId, currency, terms }: Pick<Contract, "partyId" | "currency" | "terms">,
  day: string,
  calendar: Calendar,
  movedInto: (account: string) => bigint,
): Withholding[] {
  const dues = [
    { account: ACCOUNTS.awaitingEnrolment, dueOn: addWorkingDays(calendar, day, terms.enrolmentDays) },
    { account: ACCOUNTS.rollingReserve, dueOn: addDays(day, terms.reserve?.days ?? 0) },
  ];
  return dues
    .map((due) => ({
      ...due,
      partyId,
      id: newId(),
      day,
      currency,
      amountMinor: movedInto(due.account),
      releasedOn: null,
    }))
    .filter(({ amountMinor }) => amountMinor !== 0n);
}

export const insertWithholdings = (rows: Withholding[]): Write[] =>
  rows.length > 0 ? [insertRows(withholdings, rows)] : [];

/** Of one party or of several, soonest first. */
export function unreleased(
  { db }: Platform,
  partyIds: number | readonly number[],
  dueBy = "9999-12-31",
): Promise<Withholding[]> {
  const { releasedOn, dueOn } = withholdings;
  const isWaiting = and(isAnyOf(withholdings.partyId, [partyIds].flat()), isNull(releasedOn), lte(dueOn, dueBy));
  return db.orm.select().from(withholdings).where(isWaiting).orderBy(dueOn, withholdings.account);
}

export function release({ clock }: Platform, due: readonly Withholding[], on: string): Write[] {
  if (due.length === 0) return [];
  const ids = due.map(({ id }) => id);
  const rows = and(
    isAnyOf(withholdings.partyId, [...new Set(due.map(({ partyId }) => partyId))]),
    isAnyOf(withholdings.id, ids),
    isNull(withholdings.releasedOn),
  );
  const postings = due.map((source) => ({
    source,
    entries: [
      eitherWay({
        kind: "release",
        debit: source.account,
        credit: ACCOUNTS.merchantReceivable,
        amountMinor: source.amountMinor,
      }),
    ],
  }));
  return [
    guarded("withholding", build.update(withholdings).set({ releasedOn: on }).where(rows), due.length),
    ...postAll(postings, clock.now()),
  ];
}
