// Import rules cannot see SQL, so this reads the source: a module names only its own tables.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { getTableName, is } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import { expect, test } from "vitest";
import * as schema from "../../drizzle/schema/index.ts";

const OWNERS = {
  platform: "installation gateway_settings setting_changes keys counters idempotency_keys marks signing_keys",
  money: "",
  ledger: "ledger_entries ledger_snapshots",
  vault: "cards",
  merchants: `parties terminals directory institutions clients product_versions contracts tariff_versions fx_rates
    own_accounts api_keys webhook_endpoints`,
  events: "notifications webhook_tries set_aside_messages",
  payments: `orders attempts documents deals invoices cash_links payment_links saved_cards card_removals fiscal_receipts
    prepayments register_turns stop_list terminal_usage attempt_failures risk_counters bin_groups bin_table_parts customers
    sellers seller_transfers transfers_in_transit`,
  recurring: `mandates card_replacements instalment_plans payer_subscriptions subscription_plans subscription_history
    updater_registrations update_requests update_records update_batches card_tokens`,
  billpay: `agent_deposits outlets baskets bill_payments bill_contradictions bill_corrections reserved_numbers bill_usage
    subscriptions bills catalogue registry_reports`,
  finance: `banking_days party_days general_ledger turnovers counterparties clearing_items settlement_matches presentments
    settlement_files settlement_lines withholdings bank_payouts disputes dispute_messages dispute_evidence dispute_documents
    bank_checks bookings bank_statements bank_lines fixed_charges demands corrections`,
  admin: `application_files application_outcomes audit_log day_results request_log users logins login_tries search_blocks setting_notes
    retention_progress card_uses card_reviews`,
};

/**
 * Files that read another module's table, and none writes one. Most are joins, which would cost a query for each row if
 * they went through the owner. The list may only get shorter.
 */
const EXCEPTIONS = {
  "ledger/days.ts": "banking_days",
  "ledger/every-ledger.ts": "parties",
  "merchants/institutions/plan.ts": "general_ledger",
  "merchants/parties/plan-parties.ts": "ledger_entries orders",
  "recurring/account-updater/near-expiry.ts": "saved_cards",

  "finance/banking-day/cut.ts": "ledger_entries",
  "finance/clearing/contradictions.ts": "bill_contradictions bill_payments parties",
  "finance/clearing/items.ts": "bill_corrections documents ledger_entries orders",
  "finance/reports/coverage.ts": "ledger_entries",
  "finance/reports/register.ts": "deals documents parties terminals",
  "finance/reports/statement.ts": "bill_corrections bill_payments documents ledger_entries orders",
  "finance/settlement/payable.ts": "bill_payments deals ledger_entries parties",
  "admin/applications/fetch.ts": "contracts directory parties tariff_versions",
  "admin/setup/export.ts": "counterparties institutions parties tariff_versions",
};

const ownerOf = new Map(
  Object.entries(OWNERS).flatMap(([module, tables]) => (tables.match(/\w+/g) ?? []).map((table) => [table, module])),
);
const tableOf = new Map(
  Object.entries(schema).flatMap(([name, value]) => (is(value, PgTable) ? [[name, getTableName(value)]] : [])),
);

/** Imported from the schema, or written in SQL. */
function tablesIn(source) {
  const code = source.replace(/\/\*.*?\*\/|^\s*\/\/[^\n]*/gms, "");
  const imports = [...code.matchAll(/import \{([^}]*)\} from "[./]*drizzle\/schema/g)];
  const imported = imports.flatMap(([, names]) => names.match(/\w+/g).flatMap((name) => tableOf.get(name) ?? []));
  const written = [...code.matchAll(/\b(?:from|join|into|update) (\w+)/g)].map(([, name]) => name);
  return [...new Set([...imported, ...written.filter((name) => ownerOf.has(name))])].sort();
}

const SOURCES = readdirSync(import.meta.dirname, { recursive: true })
  .filter((path) => path.endsWith(".ts") && !/\.test\.ts$|testing/.test(path))
  .map((path) => ({ path, code: readFileSync(join(import.meta.dirname, path), "utf8") }));

test("every table has one owner", () => {
  expect([...ownerOf.keys()].sort()).toEqual([...tableOf.values()].sort());
});

test("a module names only its own tables, but for the audit, the operator's queries, key rotation and erasure", () => {
  const crossings = SOURCES.filter(
    ({ path }) => !/^admin\/(audit|queries|key-rotation|retention|erasure)\//.test(path),
  ).flatMap(({ path, code }) => {
    const foreign = tablesIn(code).filter((table) => ownerOf.get(table) !== path.split("/")[0]);
    return foreign.length > 0 ? [[path, foreign.join(" ")]] : [];
  });
  expect(Object.fromEntries(crossings)).toEqual(EXCEPTIONS);
});
