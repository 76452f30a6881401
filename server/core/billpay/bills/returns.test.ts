import { expect, onTestFinished, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { newId } from "../../../platform/ids.ts";
import { ACCOUNTS, attributes, createAgent, providerOf, tag } from "../../../testing/agent.ts";
import { BANK_ACCOUNT, backOfficeOf, PAID_DAILY } from "../../../testing/back-office.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { createVseAgent } from "../../../testing/vseplatezhi-agent.ts";
import { recordPayouts, returnPayout } from "../../finance/settlement/bank-payouts.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

/** 1,050.00 for a bill of 1,000.00. The tariff takes 21.00 of the commission. */
const byCard = (given, pan = CARDS.visa) => ({
  ...{ source: "BANKCARD", sum: 1000_00, "sum-in": 1050_00, ...given },
  inner: attributes({ pan, expiry: "4012" }, "derivation"),
});
const cardAgent = (settings) => createAgent(gateway, { tariff: "demo", deposit: 0n, ...PAID_DAILY, ...settings });
const paidOutTo = async ({ partyId }) =>
  (await gateway.sql`select amount_minor::int from bank_payouts where party_id = ${partyId}`).map(
    (row) => row.amount_minor,
  );

/** Three closes, since a weekend has no payouts. */
async function closeThroughPayDay() {
  for (let days = 0; days < 3; days++) await office.close();
}

async function chargedFromNow() {
  const before = await gateway.charged();
  return async () => (await gateway.charged()) - before;
}

test("commission is paid out once its bill has ended, and not before", async () => {
  const [agent, charged] = [await cardAgent(), await chargedFromNow()];
  await providerOf(gateway).faults({ slow: true });
  const sent = [await agent.pay(byCard()), await agent.pay(byCard({ account: ACCOUNTS.refusedLater }))];
  for (const each of sent) await agent.reaches(each, { state: "40", substate: "8" });
  await closeThroughPayDay();
  expect(await paidOutTo(agent)).toEqual([]);

  await providerOf(gateway).faults({});
  gateway.clock.advance(5 * MINUTE_MS);
  await agent.reaches(sent[0], { state: "60" });
  await agent.reaches(sent[1], { state: "80" });
  await expect.poll(charged).toBe(1050_00);
  await closeThroughPayDay();
  expect(await paidOutTo(agent)).toEqual([29_00]);
});

test.each([
  { name: "by a reversal", change: {}, waitMs: 0, owes: 29_00 },
  { name: "by a refund", change: {}, waitMs: 2 * DAY_MS, owes: 50_00 },
  { name: "from a suspended agent", change: { state: "suspended" }, waitMs: 2 * DAY_MS, owes: 50_00 },
  { name: "from a suspended terminal", change: { terminal: { state: "suspended" } }, waitMs: 2 * DAY_MS, owes: 50_00 },
  { name: "with refunds switched off", change: { terminal: { refunds: false } }, waitMs: 2 * DAY_MS, owes: 50_00 },
])("a payer gets everything back $name after the commission has been paid out", async ({ change, waitMs, owes }) => {
  const [agent, charged] = [await cardAgent(), await chargedFromNow()];
  const paid = await agent.paid(byCard());
  await closeThroughPayDay();
  expect(await paidOutTo(agent)).toEqual([29_00]);
  await agent.configure(change);
  gateway.clock.advance(waitMs);
  await agent.one(tag("cancel", { id: paid.id }));
  await expect.poll(charged).toBe(0);
  await expect.poll(agent.ledger).not.toHaveProperty("refunds-in-flight");
  expect(await agent.ledger()).toMatchObject({ "merchant-receivable": -owes });
});

test("a payer by SBP is paid back by an agent that is suspended and has a debt, after a first decline", async () => {
  const agent = await createVseAgent(gateway, { deposit: 0n, tariff: { percent: "1.00" }, funding: "sbp" });
  const operator = await signedIn(gateway, "operator", agent);
  await providerOf(gateway).faults({ slow: true });
  const basket = await agent.accepted([{ account: ACCOUNTS.refusedLater }]);
  await gateway.bank.pay(basket.qrCode.payload);
  await agent.settles(basket, [5, 6]);
  await agent.configure({ state: "suspended" });
  onTestFinished(() => gateway.bank.faults({}));
  await gateway.bank.faults({ declineRefunds: true });
  await providerOf(gateway).faults({});
  gateway.clock.advance(5 * MINUTE_MS);

  await expect.poll(gateway.brokenRules).toMatchObject([{ examples: [expect.stringContaining("10000 minor units")] }]);
  await expect
    .poll(() => gateway.sql`select from bill_payments where party_id = ${agent.partyId} and tries = 0`)
    .toHaveLength(1);
  const [stuck] = (await operator("GET /stuck")).data.filter(({ party }) => party.id === agent.partyId);
  expect(stuck).toMatchObject({ what: "returning", actions: ["retry", "repaid"] });
  await gateway.bank.faults({});
  await operator(`POST ~/stuck/${stuck.id}`, { kind: "bill-payment", action: "retry" });
  await expect.poll(() => gateway.bank.record(basket.qrCode.payload)).toMatchObject({ refunded: 100_00 });
  await expect.poll(gateway.brokenRules).toEqual([]);
});

test("a return waits for its reversal to be acknowledged, and the audit reports one that is overdue", async () => {
  const [agent, charged] = [await cardAgent(), await chargedFromNow()];
  const paid = await agent.paid(byCard());
  onTestFinished(() => gateway.issuerFaults({}));
  await gateway.issuerFaults({ offline: true });
  await agent.one(tag("cancel", { id: paid.id }));
  await expect
    .poll(() => gateway.sql`select from documents where party_id = ${agent.partyId} and kind = 'reversal'`)
    .toHaveLength(1);
  expect(await gateway.brokenRules()).toEqual([]);
  gateway.clock.advance(2 * HOUR_MS);
  expect(await gateway.brokenRules()).toMatchObject([{ rule: "what is owed back to an agent's payer has gone back" }]);
  await gateway.issuerFaults({});
  const step = async () => {
    gateway.clock.advance(MINUTE_MS);
    return (await gateway.sql`select return_step from bill_payments where party_id = ${agent.partyId}`)[0].return_step;
  };
  await expect.poll(step).toBe("done");
  expect([await charged(), await gateway.brokenRules()]).toEqual([0, []]);
});

test("the audit reports a payout of the commission on a bill that has not ended", async () => {
  const agent = await cardAgent();
  await agent.reaches(await agent.pay(byCard({ delayed: 1 })), { substate: "9" });
  await office.close();
  const [{ day }] = await gateway.sql`select max(day)::text as day from banking_days`;
  const payout = {
    ...{ partyId: agent.partyId, id: newId(), number: 900_001n, day, payOn: day, standingOrder: "daily" },
    ...{ account: "merchant-receivable", amountMinor: 29_00n, feeMinor: 0n, currency: "RUB", purpose: "Комиссия" },
    ...{ payer: BANK_ACCOUNT, payee: BANK_ACCOUNT, createdAt: gateway.clock.now(), returnedAt: null },
  };
  await gateway.deps.db.commit(await recordPayouts(gateway.deps, [payout]));
  expect(await gateway.brokenRules()).toMatchObject([
    {
      rule: "an agent's commission is paid out only for bills that have ended",
      examples: [expect.stringContaining("2900")],
    },
  ]);
  await returnPayout(gateway.deps, payout, "recalled");
});
