import { expect, test } from "vitest";
import { ON_US, payout, refund, repeat, reversal, sale, startIssuer } from "./testing.ts";

const reversalOf = (sent) => reversal(sent, { fields: { 14: undefined } });

test.each([
  ["4111111111111111", "00", 100],
  ["4111111111111112", "14", 0],
  ["4000000000005100", "57", 0],
  ["2200700000000009", "00", 100],
  ["2200700000000041", "14", 0],
])("a payout to %s is answered %s and credits %d, once", async (card, code, credited) => {
  const issuer = await startIssuer();
  const sent = payout(100, { card });
  expect(await issuer.codes(sent, repeat(sent))).toEqual([code, code]);
  await issuer.restart();
  expect((await issuer.book()).transactions).toMatchObject([{ kind: "payout", credited, charged: 0 }]);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 0, credited });
});

test("only a currency that has had a payout shows a credited total", async () => {
  const issuer = await startIssuer();
  const inTenge = { fields: { 49: "398" } };
  await issuer.codes(sale(30), payout(100, inTenge), sale(20, inTenge));
  expect((await issuer.book()).totals).toEqual({
    RUB: { held: 0, charged: 30 },
    KZT: { held: 0, charged: 20, credited: 100 },
  });
});

test.each([
  ["4000000000009102", false],
  ["4000000000009110", true],
])("%s is credited without an answer, and the reversal undoes it", async (card, isAnsweredLate) => {
  const issuer = await startIssuer();
  const sent = payout(100, { card });
  issuer.post(sent);
  await issuer.send(sale(0));
  expect([issuer.wasAnswered(sent), (await issuer.totals()).credited]).toEqual([false, 100]);
  const undoing = reversalOf(sent);
  expect(await issuer.codes(undoing, repeat(undoing))).toEqual(["00", "00"]);
  expect(issuer.wasAnswered(sent)).toBe(isAnsweredLate);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 0, credited: 0 });
});

test("a payout cannot follow its own reversal, or be refunded", async () => {
  const issuer = await startIssuer();
  const [overtaken, paidOut] = [payout(100), payout(7)];
  const codes = await issuer.codes(reversalOf(overtaken), overtaken, paidOut, refund(paidOut, 7));
  expect(codes).toEqual(["00", "12", "00", "12"]);
  expect(await issuer.totals()).toEqual({ held: 0, charged: 0, credited: 7 });
});

test.each([false, true])("an on-us balance follows a payout and its reversal (bankDown: %s)", async (bankDown) => {
  const issuer = await startIssuer();
  const sent = payout(40_000_00, ON_US);
  async function accountAfter(message) {
    await issuer.setFaults({ bankDown });
    await issuer.send(message);
    await issuer.setFaults({ bankDown: false });
    return issuer.account();
  }
  const usage = { dailyAmount: 0, dailyCount: 0 };
  expect(await accountAfter(sent)).toMatchObject({ balance: 140_000_00, usage });
  expect(await accountAfter(reversalOf(sent))).toMatchObject({ balance: 100_000_00, usage });
});
