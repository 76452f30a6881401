import { type SQL, sql } from "drizzle-orm";
import { wallClock } from "../../../platform/clock.ts";
import type { OutFile } from "../../../platform/files/disk.ts";
import { BYTE_ORDER_MARK, type Cell, csvLines } from "../../../platform/files/table-file/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS } from "../../ledger/index.ts";
import { type Contract, institutionsOf } from "../../merchants/index.ts";
import { formatAmount, formatMoney, type Period } from "../../money/index.ts";
import { catchUpLedgers, ordersAmong, type Seller, sellersAmong, transfersAmong } from "../../payments/index.ts";
import { payoutsAmong } from "../settlement/index.ts";
import { coverageOf, type Stretch } from "./coverage.ts";

const PAGE_SIZE = 2000;
const COLUMNS = ["day", "time", "type", "reference", "transaction", "description", "amount", "fee", "net", "balance"];

/** All that is the party's, whether or not it may be used yet. A move between two of them changes no balance. */
const OWN = [
  ...[ACCOUNTS.merchantReceivable, ACCOUNTS.awaitingEnrolment, ACCOUNTS.rollingReserve, ACCOUNTS.refundsInFlight],
  ...[ACCOUNTS.payoutsInFlight, ACCOUNTS.agentDeposit, ACCOUNTS.billsReserved, ACCOUNTS.billsPrepaid],
  ACCOUNTS.feesOwed,
];
const own = sql`${sql.param(OWN)}::text[]`;
const CHANGE = sql`amount_minor * ((credit = any(${own}))::int - (debit = any(${own}))::int)`;
const into = (account: string): SQL => sql`amount_minor * ((credit = ${account})::int - (debit = ${account})::int)`;
const [INTO_RESERVE, DIRECT] = [into(ACCOUNTS.rollingReserve), into(ACCOUNTS.paidDirect)];

interface Line extends Record<"reference" | "transaction" | "description", string | null> {
  position: string;
  sourceId: string;
  atMs: number;
  type: string;
  amount: string;
  fee: string;
  reserved: string;
  direct: string;
}

/** A fee stands on the line of the entry that it was taken with. */
function linesAfter({ db }: Platform, partyId: number, after: string, through: string): Promise<Line[]> {
  return db.rows(sql`
    select e.position, e.source_id as "sourceId", (extract(epoch from e.posted_at) * 1000)::float8 as "atMs", split_part(e.kind, '/', 1) as type,
      e.change as amount, e.reserved, e.direct, coalesce(d.reference, p.number::text, c.case_number, b.reference, k.reference, x.number::text) as reference,
      d.number as transaction, coalesce(d.description, p.purpose, x.reason, f.period) as description,
      (select coalesce(-sum(${CHANGE}), 0) from ledger_entries
        where (e.change <> 0 or e.direct <> 0) and party_id = ${partyId} and source_id = e.source_id and kind in ('fee', 'fee-return', 'commission')) as fee
    from (
      select *, ${CHANGE} as change, ${INTO_RESERVE} as reserved, ${DIRECT} as direct from ledger_entries
      where party_id = ${partyId} and position > ${after}::bigint and position <= ${through}::bigint
        and kind not in ('fee', 'fee-return', 'commission') and (${CHANGE} <> 0 or ${INTO_RESERVE} <> 0 or ${DIRECT} <> 0)
      order by position limit ${PAGE_SIZE}
    ) as e left join lateral (
      select number, reference, description from documents join orders on orders.party_id = documents.party_id and orders.id = order_id
      where documents.party_id = ${partyId} and documents.id = e.source_id limit 1
    ) as d on true left join lateral (
      select number, purpose from bank_payouts where d.number is null and party_id = ${partyId} and id = e.source_id limit 1
    ) as p on true left join lateral (
      select reference from bill_payments where d.number is null and party_id = ${partyId} and id = coalesce(
        (select payment_id from bill_corrections where party_id = ${partyId} and id = e.source_id), e.source_id) limit 1
    ) as b on true left join lateral (
      select case_number from dispute_documents f join disputes on disputes.party_id = f.party_id and disputes.id = dispute_id
      where d.number is null and f.party_id = ${partyId} and f.id = e.source_id limit 1
    ) as c on true left join lateral (
      select reference from bookings where e.kind in ('fee-payment', 'cover') and party_id = ${partyId} and id = e.source_id limit 1
    ) as k on true left join lateral (
      select number, reason from corrections where e.kind = 'correction' and id = e.source_id limit 1
    ) as x on true left join lateral (
      select format('For %s to %s', since, day) as period from fixed_charges
      where e.kind in ('monthly-fee', 'minimum-fee') and party_id = ${partyId} and id = e.source_id limit 1
    ) as f on true order by e.position`);
}

/** A seller's ledger may be on another shard than the transfers and payouts behind it, so no join can name those. */
async function withSellersRows(platform: Platform, partyId: number, lines: readonly Line[]): Promise<Line[]> {
  const ids = lines.flatMap(({ sourceId, reference }) => (reference === null ? sourceId : []));
  const transfers = await transfersAmong(platform, partyId, ids);
  const orders = await ordersAmong(
    platform,
    partyId,
    transfers.flatMap(({ orderId }) => orderId ?? []),
  );
  const sellers = await sellersAmong(
    platform,
    partyId,
    transfers.map(({ sellerId }) => sellerId),
  );
  const named = new Map<string, Pick<Line, "reference" | "description">>();
  for (const { id, number, purpose } of await payoutsAmong(platform, partyId, ids))
    named.set(id, { reference: String(number), description: purpose });
  for (const { id, orderId, sellerId, reference, description } of transfers)
    named.set(id, {
      reference: orders.get(orderId ?? "")?.reference ?? reference,
      description: [sellers.get(sellerId)?.name, description].filter(Boolean).join(": "),
    });
  return lines.map((line) => ({ ...line, ...named.get(line.sourceId) }));
}

async function* pagesOf(platform: Platform, partyId: number, { after, through }: Stretch): AsyncGenerator<Line[]> {
  for (let last: string | undefined = after; last; ) {
    const page: Line[] = await linesAfter(platform, partyId, last, through);
    yield page;
    last = page[PAGE_SIZE - 1]?.position;
  }
}

/** Closed days are read from their sums, and the rest from the entries. */
async function firstAuthorisationOf({ db }: Platform, partyId: number, from: string, through: string) {
  const [opening] = await db.rows<{ balance: string; reserve: string }>(sql`
    with closed as materialized (select day, through from banking_days where day < ${from}::date and closed_at is not null)
    select coalesce(sum(${CHANGE}), 0) as balance, coalesce(sum(${INTO_RESERVE}), 0) as reserve from (
      select debit, credit, amount_minor from general_ledger where party_id = ${partyId} and day <= (select max(day) from closed)
      union all
      select debit, credit, amount_minor from ledger_entries where party_id = ${partyId}
        and position > (select coalesce(max(through), 0) from closed) and position <= ${through}::bigint
    ) as earlier`);
  return { balance: BigInt(opening?.balance ?? 0), reserve: BigInt(opening?.reserve ?? 0) };
}

/** What is kept in the reserve is still the party's, and what is paid direct never was with us. Such a sum is given in words. */
function wordsFor(line: Line, currency: string): Pick<Line, "type" | "description"> {
  const { type, description, amount, reserved, direct } = line;
  if (BigInt(direct) !== 0n)
    return {
      type: `direct-${type}`,
      description: `At your own bank account: ${formatMoney(BigInt(direct), currency)}`,
    };
  if (BigInt(amount) !== 0n) return { type, description };
  const minor = BigInt(reserved);
  return minor > 0n
    ? { type: "reserve", description: `Kept in the reserve: ${formatMoney(minor, currency)}` }
    : { type: "reserve-release", description: `Released from the reserve: ${formatMoney(-minor, currency)}` };
}

async function* contentOf(
  platform: Platform,
  contract: Contract,
  period: Period,
  seller?: Seller,
): AsyncGenerator<string> {
  const [partyId, { currency }] = [seller?.ledgerId ?? contract.partyId, contract];
  if (seller) await catchUpLedgers(platform, [seller]);
  const { timeZone } = (await institutionsOf(platform)).of(contract.institution);
  const money = (minor: bigint): Cell => ({ number: formatAmount(minor, currency) });
  const timeOf = (at: Date): string => `${wallClock(at, timeZone).date} ${wallClock(at, timeZone).time}`;
  const { before, stretches, lastDay, openAt } = await coverageOf(platform, partyId, period);
  let { balance, reserve } = await firstAuthorisationOf(platform, partyId, period.from, before);
  let [amounts, fees] = [0n, 0n];
  yield BYTE_ORDER_MARK +
    csvLines([COLUMNS, [period.from, "", "opening-balance", "", "", currency, "", "", "", money(balance)]]);
  for (const stretch of stretches) {
    for await (const page of pagesOf(platform, partyId, stretch)) {
      const rows = (await withSellersRows(platform, contract.partyId, page)).map((line) => {
        const [amount, fee, at] = [BigInt(line.amount), BigInt(line.fee), new Date(line.atMs)];
        const { type, description } = wordsFor(line, currency);
        [balance, reserve] = [balance + amount - fee, reserve + BigInt(line.reserved)];
        [amounts, fees] = [amounts + amount, fees + fee];
        const sums = [amount, fee, amount - fee, balance].map(money);
        return [stretch.dayOf(at), timeOf(at), type, line.reference, line.transaction, description, ...sums];
      });
      yield csvLines(rows);
    }
  }
  const inReserve = `Of the balance, in the reserve: ${formatMoney(reserve, currency)}`;
  if (reserve !== 0n) yield csvLines([[lastDay, "", "reserve-balance", "", "", inReserve, "", "", "", money(balance)]]);
  const totals = [amounts, fees, amounts - fees, balance].map(money);
  const [time, note] = openAt ? [timeOf(openAt), "day still open"] : ["", ""];
  yield csvLines([[lastDay, time, "closing-balance", note, "", currency, ...totals]]);
}

/** Over the banking days of the period. A day that is still open is covered up to now, and the last line says so. */
export const statementFile = (platform: Platform, contract: Contract, period: Period, seller?: Seller): OutFile => ({
  name: `statement-${seller ? publicId("sel", seller.id) : contract.code}-${period.from}-${period.to}.csv`,
  mediaType: "text/csv",
  content: () => contentOf(platform, contract, period, seller),
});
