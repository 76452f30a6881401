// A platform makes and changes its sellers. The operator approves and suspends them.

import { createHash } from "node:crypto";
import { and, eq } from "drizzle-orm";
import { type Seller, sellers } from "../../../../drizzle/schema/index.ts";
import { isSameWhenStored } from "../../../platform/config/plan.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { insertRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { givenFields } from "../../../platform/given-fields.ts";
import type { RowKey } from "../../../platform/ids.ts";
import { FIRST_SELLER_LEDGER } from "../../../platform/seller-ledger.ts";
import { isTestParty, testPartyOf } from "../../../platform/test-party.ts";
import { type AccountDeps, notifyAccount, type SellerChange } from "../../events/index.ts";
import { type Contract, contractOf, terminalsOf } from "../../merchants/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { queueBankDetailsLetter } from "./letter.ts";
import { changeSeller, findSeller, loadSeller, officialNameOf } from "./store.ts";

/** What a platform says of a seller. */
export type SellerDetails = Pick<
  Seller,
  | "name"
  | "legalName"
  | "inn"
  | "kpp"
  | "ogrn"
  | "address"
  | "email"
  | "phone"
  | "metadata"
  | "bankAccount"
  | "payoutSchedule"
>;

async function announced(deps: AccountDeps, seller: Seller, changes: readonly SellerChange[]): Promise<Write[]> {
  const terminals = await terminalsOf(deps, seller.partyId);
  return changes.flatMap((change) => notifyAccount(deps, terminals, { type: `seller-${change}`, seller }));
}

/** The operator never sees test mode, so nobody there could approve. */
const needsApproval = ({ partyId, sellerApproval }: Contract): boolean =>
  sellerApproval === true && !isTestParty(partyId);

const BLANK = {
  ...{ reference: null, legalName: null, inn: null, kpp: null, ogrn: null, address: null, email: null, phone: null },
  ...{ metadata: {}, bankAccount: null, payoutSchedule: { interval: "daily" as const }, cardId: null, cardMask: null },
  ...{ suspension: null, debtMinor: 0n, settledOn: null, version: 1 },
};

/** The same id or reference again finds the first seller, and changes nothing. */
export async function createSeller(
  deps: AccountDeps,
  contract: Contract,
  details: Pick<Seller, "id" | "name"> & Partial<SellerDetails & Pick<Seller, "reference">>,
): Promise<{ seller: Seller; isNew: boolean }> {
  const [{ db }, { partyId }, { id, name, reference }] = [deps, contract, details];
  const ledgerId = FIRST_SELLER_LEDGER + Number(await deps.counters.next("sellers"));
  const seller: Seller = {
    ...{ ...BLANK, ...givenFields(details), partyId, id, name },
    ledgerId: isTestParty(partyId) ? testPartyOf(ledgerId) : ledgerId,
    awaitsApproval: needsApproval(contract),
    createdAt: deps.clock.now(),
  };
  const writes = [insertRow(sellers, seller, "seller"), ...(await announced(deps, seller, ["created"]))];
  if ((await db.tryCommit(writes)).committed) return { seller, isNew: true };
  const isNamed = and(eq(sellers.partyId, partyId), eq(sellers.reference, reference ?? ""));
  const [first] = await db.orm.select().from(sellers).where(isNamed);
  return { seller: first ?? (await loadSeller(deps, { partyId, sellerId: id })), isNew: false };
}

/** The writes fail their commit if the seller has changed. A new place to pay to is announced, and needs approval as the first did. */
export async function planSellerChange(
  deps: AccountDeps,
  before: Seller,
  change: Partial<SellerDetails & Pick<Seller, "cardId" | "cardMask">>,
  guard?: string,
): Promise<{ seller: Seller; writes: Write[] }> {
  const after = { ...before, ...givenFields(change) };
  const differsIn = (field: string): boolean =>
    !isSameWhenStored(Reflect.get(before, field), Reflect.get(after, field));
  if (!Object.keys(change).some(differsIn)) return { seller: before, writes: [] };
  const isRedirected = payeeDigestOf(after) !== payeeDigestOf(before);
  const contract = await contractOf(deps, before.partyId);
  const awaitsApproval = before.awaitsApproval || (isRedirected && needsApproval(contract));
  const { seller, changed } = changeSeller(before, { ...givenFields(change), awaitsApproval }, guard);
  const told = isRedirected
    ? [
        ...(await announced(deps, seller, ["updated", "bank_details_changed"])),
        ...(await queueBankDetailsLetter(deps, before, seller)),
      ]
    : await announced(deps, seller, ["updated"]);
  return { seller, writes: [changed, ...told] };
}

/** Nothing if there is no such seller. */
function amend<Result extends { writes: Write[] }>(
  deps: AccountDeps,
  key: RowKey,
  plan: (seller: Seller) => Promise<Result>,
): Promise<Result | undefined> {
  return untilSettled(async () => {
    const seller = await findSeller(deps, key);
    const planned = seller && (await plan(seller));
    return !planned || (await deps.db.tryCommit(planned.writes)).committed ? planned : LOST_RACE;
  });
}

/** A field that is left out stays as it is. */
export const updateSeller = async (
  deps: AccountDeps,
  key: RowKey,
  change: Partial<SellerDetails>,
): Promise<Seller | undefined> => (await amend(deps, key, (seller) => planSellerChange(deps, seller, change)))?.seller;

async function planDecision(
  deps: AccountDeps,
  before: Seller,
  change: Partial<Seller> | false,
  event: SellerChange,
): Promise<{ seller: Seller; writes: Write[] }> {
  if (!change) return { seller: before, writes: [] };
  const { seller, changed } = changeSeller(before, change);
  return { seller, writes: [changed, ...(await announced(deps, seller, [event]))] };
}

/** Stands for whom a seller's payouts name and where they go, so that an approval can name what the operator was shown. */
export function payeeDigestOf(seller: Seller): string {
  const { bankAccount, cardId } = seller;
  const account = bankAccount && { name: officialNameOf(seller), ...givenFields(bankAccount) };
  const payee = JSON.stringify([Object.entries(account ?? {}).sort(), cardId]);
  return createHash("sha256").update(payee).digest("hex").slice(0, 16);
}

/** With a `payeeDigest` that is no longer the seller's, it goes on awaiting approval. */
export async function approveSeller(deps: AccountDeps, key: RowKey, payeeDigest?: string): Promise<Seller | undefined> {
  const isDue = (seller: Seller): boolean =>
    seller.awaitsApproval && (payeeDigest ?? payeeDigestOf(seller)) === payeeDigestOf(seller);
  return (
    await amend(deps, key, (seller) =>
      planDecision(deps, seller, isDue(seller) && { awaitsApproval: false }, "approved"),
    )
  )?.seller;
}

/** With no reason, it ends the suspension. */
export async function suspendSeller(
  deps: AccountDeps,
  key: RowKey,
  reason: string | null,
): Promise<Seller | undefined> {
  const suspension = reason && maskIfCard(reason);
  const event = suspension === null ? "resumed" : "suspended";
  return (
    await amend(deps, key, (seller) =>
      planDecision(deps, seller, seller.suspension !== suspension && { suspension }, event),
    )
  )?.seller;
}
