import { and, eq, gt, isNotNull, isNull, lt, not, or, type SQL, sql } from "drizzle-orm";
import { type Seller, sellers } from "../../../../drizzle/schema/index.ts";
import { isAnyKeyOf } from "../../../platform/db/any-of.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { changeRow, findRow } from "../../../platform/db/rows.ts";
import { guarded, type Write } from "../../../platform/db/writes.ts";
import type { RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { FIRST_TEST_PARTY } from "../../../platform/test-party.ts";
import type { Contract } from "../../merchants/index.ts";

const SELLER_GUARD = "seller";

export const SELLER_STATUSES = ["active", "awaiting_approval", "suspended"] as const;
export type SellerStatus = (typeof SELLER_STATUSES)[number];

/** The name that receipts and bank transfers give it. */
export const officialNameOf = ({ name, legalName }: Seller): string => legalName ?? name;

/** One that awaits approval takes shares, and is paid nothing. A suspended one does neither. */
export function sellerStatusOf({ sellerApproval }: Contract, { suspension, awaitsApproval }: Seller): SellerStatus {
  if (suspension !== null) return "suspended";
  return awaitsApproval && sellerApproval ? "awaiting_approval" : "active";
}

function hasStatus({ sellerApproval }: Contract, status: SellerStatus): SQL | undefined {
  if (status === "suspended") return isNotNull(sellers.suspension);
  const awaits = sellerApproval ? sql`${sellers.awaitsApproval}` : sql`false`;
  return and(isNull(sellers.suspension), status === "active" ? not(awaits) : awaits);
}

export const findSeller = ({ db }: Platform, { partyId, id }: RowKey): Promise<Seller | undefined> =>
  findRow(db, sellers, { partyId, id });

/** For a row that names its seller. Sellers are never deleted, so there is always one. */
export async function loadSeller(
  platform: Platform,
  { partyId, sellerId }: { partyId: number; sellerId: string },
): Promise<Seller> {
  const seller = await findSeller(platform, { partyId, id: sellerId });
  if (!seller) throw new Error(`party ${partyId} has no seller ${sellerId}`);
  return seller;
}

/** By id. */
export async function sellersAmong(
  { db }: Platform,
  partyId: number,
  ids: readonly string[],
): Promise<Map<string, Seller>> {
  if (ids.length === 0) return new Map();
  const found = await db.orm
    .select()
    .from(sellers)
    .where(and(eq(sellers.partyId, partyId), isAnyKeyOf(sellers.id, ids)));
  return new Map(found.map((seller) => [seller.id, seller]));
}

export interface SellerFilter {
  reference?: string;
  status?: SellerStatus;
  /** A part of its name, legal name, reference or INN, in any letter case. */
  search?: string;
  isInDebt?: boolean;
}

export function listSellers(
  { db }: Platform,
  contract: Contract,
  page: Omit<PageRequest, "partyId">,
  { reference, status, search, isInDebt }: SellerFilter,
): Promise<Page<Seller>> {
  const searched = [sellers.name, sellers.legalName, sellers.reference, sellers.inn];
  const filter = and(
    ifGiven(sellers.reference, reference),
    status && hasStatus(contract, status),
    search
      ? or(...searched.map((column) => sql`strpos(${folded(sql`${column}`)}, ${folded(sql`${search}::text`)}) > 0`))
      : undefined,
    isInDebt ? sql`${sellers.debtMinor} > 0` : undefined,
  );
  return pageOf(db, sellers, sellers.id, { ...page, partyId: contract.partyId }, filter);
}

/** A database in the C locale lowers only Latin letters. */
const folded = (text: SQL): SQL =>
  sql`translate(lower(${text}), 'АБВГДЕЁЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯё', 'абвгдеежзийклмнопрстуфхцчшщъыьэюяе')`;

/** Of every platform, outside test mode, in the order of their ledgers. */
export function liveSellersAfter({ db }: Platform, ledgerId: number, limit: number): Promise<Seller[]> {
  const isNext = and(gt(sellers.ledgerId, ledgerId), lt(sellers.ledgerId, FIRST_TEST_PARTY));
  return db.orm.select().from(sellers).where(isNext).orderBy(sellers.ledgerId).limit(limit);
}

/** The seller after the change, and a write that fails its commit if the seller has changed since it was read. */
export function changeSeller(
  before: Seller,
  given: Partial<Seller> = {},
  guard = SELLER_GUARD,
): { seller: Seller; changed: Write } {
  const [{ partyId, id, version }, change] = [before, { ...given, version: before.version + 1 }];
  return {
    seller: { ...before, ...change },
    changed: changeRow(sellers, { partyId, id }, [["version", "is", version]], change, guard),
  };
}

/** As `changeSeller`, for a close that settles many of one platform's sellers at once. */
export function markSellersSettled(partyId: number, settled: readonly Seller[], day: string): Write[] {
  if (settled.length === 0) return [];
  const ids = sql`${sql.param(settled.map(({ id }) => id))}::uuid[]`;
  const versions = sql`${sql.param(settled.map(({ version }) => version))}::int[]`;
  const update = sql`update sellers set version = version + 1, settled_on = ${day}::date
    where party_id = ${partyId} and id = any(array(select unnest(${ids}))) and version = (${versions})[array_position(${ids}, id)]`;
  return [guarded(SELLER_GUARD, update, settled.length)];
}

export const countLiveSellers = ({ db }: Platform): Promise<number> =>
  db.orm.$count(sellers, lt(sellers.ledgerId, FIRST_TEST_PARTY));
