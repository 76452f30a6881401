// The books of a merchant's own account do not depend on the bank, so the sandbox's issuer stands in for one here.
import { expect, test } from "vitest";
import { BANK_ACCOUNT, backOfficeOf, PAID_DAILY, rowsOf } from "../../../testing/back-office.ts";
import { allowChanges } from "../../../testing/database.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { contractOf } from "../../merchants/index.ts";
import { statementFile } from "../reports/index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

async function directShop() {
  const product = { reserve: { percent: "10", days: 30 }, enrolmentDays: 1, standingOrders: PAID_DAILY.standingOrders };
  const shop = await gateway.shop({ product, merchant: { bankAccount: BANK_ACCOUNT }, terminal: { payouts: true } });
  const [owner, { acquirers }] = [shop.credentials.merchant, gateway.deps];
  acquirers.push({ ...acquirers[0], name: `own${owner}`, owner, counterparty: `direct:own${owner}` });
  return shop;
}

test("what the bank pays a merchant directly is never ours to pay out, and only our fee is owed", async () => {
  const shop = await directShop();
  await (await shop.paid()).do("refunds", { amount: 30_00 });
  await (await shop.paid()).do("cancel", { amount: 25_00 });
  await (await shop.held()).do("capture", { amount: 25_00 });
  const nothingHeld = { amount: 0, awaitingEnrolment: 0, rollingReserve: 0, refundsInFlight: 0 };
  expect(await shop.balance()).toMatchObject({ ...nothingHeld, paidDirect: 170_00, feesOwed: 4_00 });
  expect(await shop.api("POST /payouts", { amount: 1_00 })).toMatchObject({ code: "insufficient_funds" });

  for (let days = 0; days < 6; days++) await office.close();
  expect((await shop.api("GET /bank-payouts")).data).toEqual([]);
  expect(await office.mismatches()).toEqual([]);
  expect(await office.balances("RUB", [shop.partyId])).toEqual({
    ...{ "paid-direct": 170_00, "direct-bank": -170_00, "fee-income": 4_00, "fees-owed": -4_00 },
  });
  const contract = await contractOf(gateway.deps, shop.partyId);
  const lines = await rowsOf(statementFile(gateway.deps, contract, { from: "2020-01-01", to: "2100-01-01" }));
  expect(lines.slice(1, 3).map(({ type, description, net }) => [type, description, net])).toEqual([
    ["direct-sale", "At your own bank account: 100.00 RUB", "-2.00"],
    ["direct-refund", "At your own bank account: -30.00 RUB", "0.00"],
  ]);
  expect(lines.at(-1).balance).toBe("-4.00");
});

test("the audit finds direct money in an account that is paid out", async () => {
  const shop = await directShop();
  await shop.paid();
  await allowChanges(gateway.sql, "ledger_entries");
  const credit = (account) =>
    gateway.sql`update ledger_entries set credit = ${account} where party_id = ${shop.partyId} and kind = 'sale'`;
  await credit("merchant-receivable");
  const broken = await gateway.brokenRules().finally(() => credit("paid-direct"));
  expect(broken.map(({ rule }) => rule)).toContainEqual(expect.stringMatching(/never reaches an account/));
});
