import { expect, test } from "vitest";
import { useGateway } from "../../testing/gateway.ts";

const gateway = useGateway();
const result = ({ code, http }) => code ?? (http < 300 ? "done" : http);
const sendPayout = (shop, amount) => shop.api("POST /payouts", { amount });
const available = async (shop) =>
  (
    await gateway.sql`
  select sum(case when credit = 'merchant-receivable' then amount_minor else -amount_minor end)::int as sum
  from ledger_entries where party_id = ${shop.partyId} and 'merchant-receivable' in (debit, credit)`
  )[0].sum;

test("a merchant that has paid nothing out can refund every payment, and then owes the fees", async () => {
  const shop = await gateway.shop();
  for (const payment of [await shop.paid(), await shop.paid()])
    expect(result(await payment.do("refunds"))).toBe("done");
  expect(await available(shop)).toBe(-4_00);
});

test.each(["refunds", "cancel"])("money that has been paid out cannot go back by %s too", async (action) => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  const payout = await sendPayout(shop, 98_00);
  const { count } = await gateway.book();
  for (const body of [{}, { amount: 1 }])
    expect(await payment.do(action, body)).toMatchObject({ http: 422, code: "insufficient_funds" });
  expect([await available(shop), (await gateway.book()).count]).toEqual([0, count]);
  expect(await payment.get()).toMatchObject({ amountRefundable: 100_00, refunds: [] });
  await shop.api(`POST /payouts/${payout.id}/cancel`);
  expect(result(await payment.do(action))).toBe("done");
});

test("only the fees since the last payout may be owed", async () => {
  const shop = await gateway.shop();
  const old = await shop.paid({ amount: 1000_00 });
  await sendPayout(shop, 980_00);
  await shop.paid();
  expect(result(await old.do("refunds", { amount: 100_01 }))).toBe("insufficient_funds");
  expect(result(await old.do("refunds", { amount: 100_00 }))).toBe("done");
  expect(await available(shop)).toBe(-2_00);
});

test("a hold is given back whatever the balance", async () => {
  const shop = await gateway.shop();
  await (await shop.paid()).do("refunds");
  expect(await (await shop.held()).do("cancel")).toMatchObject({ status: "cancelled" });
});

test("refunds of different payments and payouts, all at once, never overdraw", async () => {
  const shop = await gateway.shop();
  const payments = await Promise.all(Array.from({ length: 8 }, () => shop.paid()));
  await sendPayout(shop, 8 * 98_00 - 350_00);
  const answers = await Promise.all([
    ...payments.map((payment) => payment.do("refunds")),
    ...[1, 2].map(() => sendPayout(shop, 100_00)),
  ]);
  expect(answers.map(result).sort()).toEqual([...Array(3).fill("done"), ...Array(7).fill("insufficient_funds")]);
  expect(await available(shop)).toBe(50_00);
});
