import { expect, test } from "vitest";
import { increment, MERCHANT_INITIATED, preauthorisation, refund, reversal, sale, startIssuer } from "./testing.ts";

/** Answers leave in order, so one that is missing after a later one has come was withheld. */
async function answered(issuer, messages) {
  messages.forEach(issuer.post);
  await issuer.send(sale(0));
  return messages.map(issuer.wasAnswered);
}

test.each([
  ["4000000000009102", [false, false, true, true]],
  ["4000000000009110", [false, false, true, true]],
  ["4000000000009128", [true, false, false, true]],
])("%s approves a hold, a merchant's sale, an increment and a refund, and answers %j", async (card, expected) => {
  const issuer = await startIssuer();
  const opening = preauthorisation(100, { card });
  const later = [sale(30, { card, ...MERCHANT_INITIATED }), increment(opening, 5), refund(opening, 10)];
  expect(await answered(issuer, [opening, ...later])).toEqual(expected);
  expect(await issuer.totals()).toEqual({ held: 105, charged: 20 });
});

test("a late answer comes with that of its reversal", async () => {
  const paid = sale(100, { card: "4000000000009110" });
  expect(await answered(await startIssuer(), [paid, reversal(paid)])).toEqual([true, true]);
});

test.each([
  [{ lose: ["010"] }, 0],
  [{ mute: ["010"] }, 100],
])("under %j a preauthorisation gets no answer and holds %d", async (faults, held) => {
  const issuer = await startIssuer();
  await issuer.setFaults(faults);
  expect(await answered(issuer, [preauthorisation(100)])).toEqual([false]);
  expect(await issuer.totals()).toEqual({ held, charged: 0 });
});

test("a fault that is left out stays as it was", async () => {
  const issuer = await startIssuer();
  await issuer.setFaults({ bankDown: true, mute: ["042"] });
  expect((await issuer.setFaults({ lose: [] })).body).toEqual({
    offline: false,
    outOfOrder: {},
    delayMs: 0,
    quirks: [],
    misses: null,
    lose: [],
    mute: ["042"],
    bankDown: true,
  });
  expect((await issuer.setFaults({ bankDown: "yes" })).status).toBe(400);
});
