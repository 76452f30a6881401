import { beforeAll, expect, test, vi } from "vitest";
import { allowChanges } from "../../../testing/database.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { cutSnapshots } from "../../ledger/index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1000" });

beforeAll(async () => {
  const order = await (await gateway.shop({ terminal: { limits: { month: { count: 5 } } } })).order();
  await order.enter(CARDS.silentIssuer);
  await vi.waitUntil(async () => (await order.poll()).name === "card", 20_000);
  await order.enter(CARDS.visa);
  await cutSnapshots(gateway.deps.db, 1);
  await allowChanges(gateway.sql, "ledger_entries");
});

test.each([
  { table: "ledger_entries", where: "kind = 'fee'", column: "amount_minor", wrong: 1, rule: /ledger holds exactly/ },
  {
    table: "ledger_entries",
    where: "kind = 'sale'",
    column: "credit",
    wrong: "fee-income",
    rule: /ledger holds exactly/,
  },
  { table: "ledger_snapshots", where: "account = 'fee-income'", column: "balance_minor", wrong: 0, rule: /snapshot/ },
  {
    table: "documents",
    where: "state = 'approved' and fee_minor > 0",
    column: "tariff_code",
    wrong: "none",
    rule: /tariff/,
  },
  { table: "orders", where: "true", column: "state", wrong: "expired", rule: /agrees with its deal/ },
  { table: "orders", where: "true", column: "amount_minor", wrong: 1, rule: /has a deal/ },
  { table: "orders", where: "true", column: "state", wrong: "processing", rule: /is processing exactly/ },
  {
    table: "documents",
    where: "kind = 'reversal'",
    column: "original_id",
    wrong: null,
    rule: /has its automatic reversal/,
  },
  { table: "deals", where: "true", column: "refunded_minor", wrong: 1, rule: /counters/ },
  { table: "terminal_usage", where: "true", column: "used", wrong: 7, rule: /usage/ },
  { table: "orders", where: "true", column: "creates_mandate", wrong: "recurring", rule: /mandate exists/ },
  { table: "orders", where: "true", column: "state", wrong: "verified", rule: /agrees with its deal/ },
  { table: "cards", where: "mask like '4111%'", column: "mask", wrong: "4111", rule: /vault/ },
])("a wrong $column in $table is found", async ({ table, where, column, wrong, rule }) => {
  const [{ right }] = await gateway.sql.unsafe(`select ${column} as right from ${table} where ${where}`);
  const set = (value) => gateway.sql.unsafe(`update ${table} set ${column} = $1 where ${where}`, [value]);
  await set(wrong);
  const broken = await gateway.brokenRules().finally(() => set(right));
  expect(broken).toContainEqual(expect.objectContaining({ rule: expect.stringMatching(rule), count: 1 }));
});
