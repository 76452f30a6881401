// What a provider says of a payment that has ended otherwise. It moves no money, since the agent has been told the first
// result and may have acted on it. It waits for the operator, who corrects the payment or finds that it was right.
import { and, eq, isNull, type SQL } from "drizzle-orm";
import { type BillContradiction, type BillPayment, billContradictions } from "../../../../drizzle/schema/index.ts";
import { build, type Write, write } from "../../../platform/db/writes.ts";
import { newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { agentOf, type PartyDeps } from "../../merchants/index.ts";
import type { Change } from "./store.ts";

/** The payment itself stays as it is. */
export async function contradict(
  deps: PartyDeps,
  payment: BillPayment,
  said: BillContradiction["said"],
): Promise<Change> {
  const { partyId, id: paymentId, number, provider } = payment;
  const row = { partyId, id: newId(), paymentId, said, heardIn: "answer" as const, createdAt: deps.clock.now() };
  const { partyId: party, paymentId: about, said: what, heardIn } = billContradictions;
  const heard = build
    .insert(billContradictions)
    .values(row)
    .onConflictDoUpdate({ target: [party, about, what, heardIn], set: { closedAt: null } });
  const facts = { agent: (await agentOf(deps, partyId)).code, number, payment: paymentId, provider, said };
  const afterCommit = (): void => deps.log.error(facts, "a provider's answer contradicts how a payment has ended");
  return { payment, writes: [{ ...write(heard), afterCommit }] };
}

const isAbout = ({ partyId, id }: RowKey): SQL | undefined =>
  and(eq(billContradictions.partyId, partyId), eq(billContradictions.paymentId, id));

/** Oldest first. */
export function contradictionsOf({ db }: Platform, payment: RowKey): Promise<BillContradiction[]> {
  return db.orm.select().from(billContradictions).where(isAbout(payment)).orderBy(billContradictions.id);
}

export function closeContradictions({ clock }: Platform, payment: RowKey): Write {
  const isOpen = and(isAbout(payment), isNull(billContradictions.closedAt));
  return write(build.update(billContradictions).set({ closedAt: clock.now() }).where(isOpen));
}
