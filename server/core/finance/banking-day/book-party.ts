import { and, desc, eq } from "drizzle-orm";
import { type BankingDay, generalLedger, partyDays, type Unpaid } from "../../../../drizzle/schema/index.ts";
import { build, guarded, insertAll, type Write, write } from "../../../platform/db/writes.ts";
import type { AccountDeps } from "../../events/index.ts";
import { HOUSE } from "../../ledger/index.ts";
import { type Contract, contractOf, type Institution, institutionsOf } from "../../merchants/index.ts";
import { bookItems, closeDirectItems, queueBankChecks, queuePresentments } from "../clearing/index.ts";
import { queueRegisters } from "../reports/index.ts";
import { bookTurnover, insertWithholdings, withholdingsOf } from "../settlement/index.ts";
import { keptBackBy, linesOfDay, type Movement, movementsOf } from "./books.ts";

export const DAY_GUARD = "party day";

function followsFrom(
  movements: Movement[],
  contract: Contract,
  institution: Institution,
  closing: BankingDay,
): Write[] {
  const [{ partyId }, { day }] = [contract, closing];
  if (movements.length === 0) return [];
  return [
    bookItems(partyId, closing, institution),
    bookTurnover(partyId, day),
    ...insertWithholdings(withholdingsOf(contract, day, institution.calendar, keptBackBy(movements))),
    queuePresentments(partyId, day),
  ];
}

/** Writes up one party's day, in one commit. It reads only entries that can no longer change, and locks none of them. */
export async function bookParty(deps: AccountDeps, partyId: number, closing: BankingDay): Promise<void> {
  const [{ db }, { day }] = [deps, closing];
  const [before] = await db.orm
    .select()
    .from(partyDays)
    .where(eq(partyDays.partyId, partyId))
    .orderBy(desc(partyDays.day))
    .limit(1);
  if (before && before.day >= day) return;
  const institutions = await institutionsOf(deps);
  const contract = partyId === HOUSE ? undefined : await contractOf(deps, partyId);
  const institution = contract ? institutions.of(contract.institution) : institutions.head;
  const { code } = institution;
  const movements = await movementsOf(db, partyId, closing);
  const lines = await linesOfDay(db, institutions, { partyId, day, own: code, before: before?.institution }, movements);
  await db.tryCommit([
    guarded(
      DAY_GUARD,
      build.insert(partyDays).values({ partyId, day, institution: code, isSettled: false }).onConflictDoNothing(),
    ),
    ...(lines.length > 0 ? [write(insertAll(generalLedger, lines))] : []),
    ...(contract ? followsFrom(movements, contract, institution, closing) : []),
    ...closeDirectItems(partyId, day, movements, deps.clock.now()),
    ...(contract ? [queueBankChecks(partyId, day, deps.clock.now())] : []),
    ...(contract ? await queueRegisters(deps, partyId, day) : []),
  ]);
}

/** Goes first in the commit that settles the party for the day. It fails if that has been done. */
export function markSettled(partyId: number, day: string, warnings: string[], unpaid?: Unpaid): Write {
  const unsettled = and(eq(partyDays.partyId, partyId), eq(partyDays.day, day), eq(partyDays.isSettled, false));
  return guarded(
    DAY_GUARD,
    build
      .update(partyDays)
      .set({ isSettled: true, warnings: warnings.length > 0 ? warnings : null, unpaid })
      .where(unsettled),
  );
}
