import { beforeAll, expect, test } from "vitest";
import { allowChanges } from "../../../testing/database.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { marketplaceOf } from "../../../testing/marketplace.ts";
import { deliverTransfers } from "../../payments/index.ts";

const gateway = useGateway();

beforeAll(async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid({ splits: [shop.anna.gets(60_00, 6_00), shop.boris.gets(30_00, 3_00)] });
  await payment.do("refunds", { splits: [shop.anna.returns(60_00)] });
  const { id } = await shop.api("POST /transfers", { sellerId: shop.boris.id, amount: 1_00 });
  await shop.api(`POST /transfers/${id}/reversals`);
  await deliverTransfers(gateway.deps);
  for (const table of ["ledger_entries", "seller_transfers"]) await allowChanges(gateway.sql, table);
});

const shift = (by) => `amount_minor = amount_minor + ${by}`;
const shiftWithNet = (by) => `${shift(by)}, net_minor = net_minor + ${by}`;

test.each([
  ["ledger_entries", shift, "kind = 'commission' and amount_minor = 300", "transit account nets to zero"],
  ["ledger_entries", shift, "kind = 'share' and amount_minor = 2700", "add up to each charge"],
  ["ledger_entries", (by) => shift(-by), "kind = 'share-refund' and amount_minor = 6000", "the ledger holds exactly"],
  ["ledger_entries", shift, "kind = 'share-refund' and amount_minor = 6000", "a platform answers for"],
  ["seller_transfers", (by) => shiftWithNet(-by), "kind = 'share-refund'", "given back more than its share"],
  ["seller_transfers", shiftWithNet, "kind = 'share'", "the documents' shares call for"],
  ["seller_transfers", (by) => shiftWithNet(-by), "kind = 'transfer-reversal'", "reversed by more than its amount"],
])("a kopeck out in %s (%#) is found", async (table, change, rows, rule) => {
  const move = (by) =>
    gateway.sql.unsafe(
      `update ${table} set ${change(by)} where ${by > 0 ? rows : rows.replace(/amount_minor = (\d+)/, "abs(amount_minor - $1) = 1")}`,
    );
  await move(1);
  const broken = await gateway.brokenRules().finally(() => move(-1));
  expect(broken.map((each) => each.rule).join("\n")).toContain(rule);
});
