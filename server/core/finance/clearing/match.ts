import { sql } from "drizzle-orm";
import { type SettlementMatch, settlementMatches } from "../../../../drizzle/schema/index.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { dismissSetAside } from "../../events/index.ts";
import { ACCOUNTS, type Entry, eitherWay, exchangeEntries, HOUSE, post } from "../../ledger/index.ts";
import { institutionsOf, quote } from "../../merchants/index.ts";
import { sumOf } from "../../money/index.ts";
import type { AcquiringDeps } from "../../payments/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import { dismissBankChecks } from "./bank-checks.ts";
import { confirmSettled } from "./confirm.ts";
import { raiseContradictions } from "./contradictions.ts";
import { clearingAccountOf } from "./counterparties.ts";
import { PAGE_SIZE, REFUSAL } from "./items.ts";
import { isSameAmount, LINE, type OpenItem, type OpenLine, openItems, POSTED_FILE, suspensePages } from "./suspense.ts";

type Pair = OpenItem & OpenLine;

function entriesOf({ counterparty, amountMinor, settledMinor, fx, reason }: SettlementMatch): Entry[] {
  const [debit, credit] = [ACCOUNTS.unmatched(counterparty), clearingAccountOf(counterparty)];
  const gainAccount = ACCOUNTS.settlementDifferences;
  if (fx)
    return exchangeEntries(fx, {
      kind: "match",
      debit,
      credit,
      fromMinor: settledMinor,
      toMinor: amountMinor,
      gainAccount,
    });
  if (reason === null) return [eitherWay({ kind: "match", debit, credit, amountMinor })];
  return [
    eitherWay({ kind: "write-off-line", debit, credit: gainAccount, amountMinor: settledMinor }),
    eitherWay({ kind: "write-off-item", debit: gainAccount, credit, amountMinor }),
  ];
}

/**
 * They fail their commit if anyone else has taken one of the items or lines. That is not written as `is null`, which
 * would tempt the planner to walk the whole index of open rows for each page.
 */
function recordMatch(match: SettlementMatch, items: OpenItem[], lines: OpenLine[]): Write[] {
  const takeItems = sql`update clearing_items i set match_id = ${match.id}
    from json_to_recordset(${JSON.stringify(items)}::text::json) as given(day date, "terminalId" int, position bigint)
    where i.party_id = ${match.partyId} and i.day = given.day and i.terminal_id = given."terminalId"
      and i.position = given.position and coalesce(i.match_id, ${match.id}) = ${match.id}`;
  const takeLines = sql`update settlement_lines l set match_id = ${match.id}
    from json_to_recordset(${JSON.stringify(lines)}::text::json) as given("fileId" uuid, line int)
    where l.file_id = given."fileId" and l.line = given.line and coalesce(l.match_id, ${match.id}) = ${match.id}`;
  return [
    // Matchers take turns, or two that lock the same rows in another order would deadlock.
    write(sql`select pg_advisory_xact_lock(1936487785, 3)`),
    ...(items.length > 0 ? [guarded("item", takeItems, items.length)] : []),
    ...(lines.length > 0 ? [guarded("line", takeLines, lines.length)] : []),
    write(build.insert(settlementMatches).values(match)),
    ...post(match, entriesOf(match), match.createdAt),
  ];
}

/** The pairs share a party, a counterparty and both currencies. Without a rate between the two, they stay as they are. */
async function matchPairs(platform: Platform, pairs: [Pair, ...Pair[]]): Promise<number> {
  const [{ partyId, counterparty, currency, settledCurrency }] = pairs;
  const local = (await institutionsOf(platform)).head.currency;
  const rates =
    currency === settledCurrency
      ? null
      : await quote(platform, { from: settledCurrency, to: currency, local }, "central");
  if (rates === undefined) return 0;
  const match = {
    ...{ partyId, id: newId(), counterparty, currency, settledCurrency, reason: null, createdAt: platform.clock.now() },
    amountMinor: sumOf(pairs, ({ amount }) => BigInt(amount)),
    settledMinor: sumOf(pairs, ({ settled }) => BigInt(settled)),
    // The scheme converted at its own rate, so any difference from the central bank's is a real gain or loss.
    fx: rates && { ...rates, atCentral: undefined },
  };
  return (await platform.db.tryCommit(recordMatch(match, pairs, pairs))).committed ? pairs.length : 0;
}

/** An advice that was posted and then refused leaves two items that add up to nothing. */
async function cancelOutRefusals({ db, clock }: Platform): Promise<void> {
  const refusals = await db.rows<{ reference: string }>(
    sql`select reference from clearing_items where match_id is null and type = ${REFUSAL} limit ${PAGE_SIZE}`,
  );
  const open = await openItems(
    db,
    refusals.map(({ reference }) => reference),
  );
  for (const items of groupBy(open, ({ reference }) => reference).values()) {
    if (sumOf(items, ({ amount }) => BigInt(amount)) !== 0n) continue;
    const [{ partyId, counterparty, currency }] = items;
    const match = {
      ...{ partyId, id: newId(), counterparty, currency, settledCurrency: currency, reason: null },
      ...{ amountMinor: 0n, settledMinor: 0n, fx: null, createdAt: clock.now() },
    };
    await db.tryCommit(recordMatch(match, items, []));
  }
}

/** Sets each detail in suspense against our item of the same type, reference and amount. It says how many it matched. */
export async function matchSuspense(platform: AcquiringDeps): Promise<number> {
  let matched = 0;
  await cancelOutRefusals(platform);
  for await (const page of suspensePages(platform.db)) {
    const unanswered = page.flatMap(({ line, items }) => (items.length === 0 ? line : []));
    await confirmSettled(platform, unanswered);
    await raiseContradictions(platform, unanswered);
    const [found, taken] = [[] as Pair[], new Set<OpenItem>()];
    for (const { line, items } of page) {
      const item = items.find((each) => isSameAmount(line, each) && !taken.has(each));
      if (!item) continue;
      taken.add(item);
      found.push(Object.assign(line, item));
    }
    const groups = groupBy(found, (pair) =>
      [pair.partyId, pair.counterparty, pair.currency, pair.settledCurrency].join(),
    );
    for (const pairs of groups.values()) matched += await matchPairs(platform, pairs);
  }
  return matched;
}

/**
 * Books whatever is still open under a reference, on either side, as a gain or a loss. The number of a case about no
 * payment of ours is a reference too: its notices are set aside. It says how many it closed.
 */
export async function writeOff(
  platform: Platform,
  counterparty: string,
  reference: string,
  given: string,
): Promise<number> {
  const [{ db, clock }, reason] = [platform, maskIfCard(given)];
  const dismissed =
    (await dismissSetAside(platform, { counterparty, reference }, reason)) +
    (await dismissBankChecks(platform, counterparty, reference));
  const notices = await db.rows(sql`update dispute_messages
    set state = 'rejected', rejected_at = ${clock.now().toISOString()}::timestamptz, rejection = ${reason}
    where party_id = ${HOUSE} and rejected_at is null
      and starts_with(lower(key), lower(${`${counterparty} ${reference} `})) returning id`);
  const items = (await openItems(db, [reference])).filter((item) => item.counterparty === counterparty);
  const lines = await db.rows<OpenLine>(sql`select ${LINE} from settlement_lines l join ${POSTED_FILE}
    where reference = ${reference} and record = 'detail' and match_id is null and f.counterparty = ${counterparty}`);
  const matchIn = (partyId: number, currency: string): SettlementMatch => ({
    ...{ partyId, id: newId(), counterparty, currency, settledCurrency: currency, reason },
    ...{ amountMinor: 0n, settledMinor: 0n, fx: null, createdAt: clock.now() },
  });
  const { committed } = await db.tryCommit([
    ...items.flatMap((item) =>
      recordMatch({ ...matchIn(item.partyId, item.currency), amountMinor: BigInt(item.amount) }, [item], []),
    ),
    ...lines.flatMap((line) =>
      recordMatch({ ...matchIn(HOUSE, line.settledCurrency), settledMinor: BigInt(line.settled) }, [], [line]),
    ),
  ]);
  return dismissed + notices.length + (committed ? items.length + lines.length : 0);
}
