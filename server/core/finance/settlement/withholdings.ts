import { and, eq, inArray, isNull, lte } from "drizzle-orm";
import { withholdings } from "../../../../drizzle/schema/index.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, eitherWay, postAll } from "../../ledger/index.ts";
import type { Contract } from "../../merchants/index.ts";
import { addDays, addWorkingDays, type Calendar } from "../../money/index.ts";

export type Withholding = typeof withholdings.$inferSelect;

/** Gives what a day kept back its release date. `movedInto` is that day's credits less debits, without releases. */
export function withhold(
  { partyId, currency, terms }: Contract,
  day: string,
  calendar: Calendar,
  movedInto: (account: string) => bigint,
): Write[] {
  const dues = [
    { account: ACCOUNTS.awaitingEnrolment, dueOn: addWorkingDays(calendar, day, terms.enrolmentDays) },
    { account: ACCOUNTS.rollingReserve, dueOn: addDays(day, terms.reserve?.days ?? 0) },
  ];
  const rows = dues
    .map((due) => ({ ...due, partyId, id: newId(), day, currency, amountMinor: movedInto(due.account) }))
    .filter(({ amountMinor }) => amountMinor !== 0n);
  return rows.length > 0 ? [write(build.insert(withholdings).values(rows))] : [];
}

/** Soonest first. */
export function unreleased({ db }: Platform, partyId: number, dueBy = "9999-12-31"): Promise<Withholding[]> {
  const { releasedOn, dueOn } = withholdings;
  const isWaiting = and(eq(withholdings.partyId, partyId), isNull(releasedOn), lte(dueOn, dueBy));
  return db.orm.select().from(withholdings).where(isWaiting).orderBy(dueOn, withholdings.account);
}

export function release({ clock }: Platform, due: readonly Withholding[], on: string): Write[] {
  const [first] = due;
  if (!first) return [];
  const ids = due.map(({ id }) => id);
  const rows = and(
    eq(withholdings.partyId, first.partyId),
    inArray(withholdings.id, ids),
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
