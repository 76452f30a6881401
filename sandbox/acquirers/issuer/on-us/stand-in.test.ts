import { expect, test } from "vitest";
import {
  capture,
  DAY_MS,
  ON_US,
  partialReversal,
  preauthorisation,
  refund,
  reversal,
  sale,
  startIssuer,
  verification,
} from "../testing.ts";

async function outage(settings = {}) {
  const issuer = await startIssuer();
  await issuer.setAccount({ balance: 500_00, ...settings });
  await issuer.setFaults({ bankDown: true });
  return issuer;
}

test.each([
  { amount: 400_00, code: "00", standInAmount: 0 },
  { amount: 1_000_00, code: "00", standInAmount: 500_00 },
  { amount: 1_100_00, code: "61", standInAmount: 0 },
])("Way4's example: with 500.00 cached, $amount is answered $code", async ({ amount, code, standInAmount }) => {
  const issuer = await outage();
  expect(await issuer.codes(sale(amount, ON_US))).toEqual([code]);
  expect(await issuer.account()).toMatchObject({ balance: 500_00, usage: { standInAmount } });
  expect((await issuer.book()).transactions).toMatchObject([{ standIn: true }]);
});

test.each([
  ["the limiter is skipped while the cached balance lasts", { standIn: { singleAmount: 0 } }, "00", "61"],
  ["ordinary limits still apply", { limits: { dailyCount: 1 } }, "00", "65"],
  ["a barred contract gets its own code", { standIn: { barredCode: "91" } }, "91", "91"],
])("%s", async (_, settings, ...codes) => {
  expect(await (await outage(settings)).codes(sale(500_00, ON_US), sale(1, ON_US))).toEqual(codes);
});

test("the barred test card gets 05, and cards of other banks are untouched", async () => {
  const barred = { card: "2200700000000017" };
  expect(await (await outage()).codes(sale(1, barred), verification(barred), sale(5_000_00))).toEqual([
    "05",
    "05",
    "00",
  ]);
});

test("the monthly limit is given back by reversals and renewed with the month", async () => {
  const issuer = await outage({ balance: 0 });
  const sales = Array.from({ length: 10 }, () => sale(1_000_00, ON_US));
  expect(await issuer.codes(...sales, sale(1, ON_US))).toEqual([...sales.map(() => "00"), "61"]);
  await issuer.codes(partialReversal(sales[0], 1_000_00, 700_00), reversal(sales[0]));
  expect(await issuer.codes(sale(1_000_00, ON_US), sale(1, ON_US))).toEqual(["00", "61"]);
  issuer.advance(17 * DAY_MS);
  expect(await issuer.codes(sale(1, ON_US))).toEqual(["00"]);
});

test("the issuer does not see a balance that changes during the outage", async () => {
  const issuer = await outage({ standIn: { singleAmount: 0 } });
  await issuer.setAccount({ balance: 0 });
  expect(await issuer.codes(sale(400_00, ON_US))).toEqual(["00"]);
  await issuer.setFaults({ bankDown: false });
  expect(await issuer.account()).toMatchObject({ balance: -400_00, cachedAvailable: -400_00 });
});

test("advices are queued in order, outlive a restart, and reach the host once", async () => {
  const issuer = await outage();
  const opening = preauthorisation(300_00, ON_US);
  await issuer.codes(opening, opening, verification(ON_US), capture(opening, 200_00), refund(opening, 50_00));
  await issuer.restart();
  expect(await issuer.account()).toMatchObject({
    available: 500_00,
    cachedAvailable: 250_00,
    queue: [
      { held: 300_00, charged: 0 },
      { held: -200_00, charged: 200_00 },
      { held: 0, charged: -50_00 },
    ],
  });
  await issuer.setFaults({ bankDown: false });
  const forwarded = await issuer.account();
  expect(forwarded).toMatchObject({ balance: 350_00, held: 100_00, cachedAvailable: 250_00, queue: [] });
  await issuer.restart();
  expect(await issuer.account()).toEqual(forwarded);
});

test("the oldest advice is tried after 5 s, then every 60 s, three times, and is never dropped", async () => {
  const issuer = await outage();
  await issuer.codes(sale(100_00, ON_US), sale(50_00, ON_US));
  for (const [waitMs, attempts] of [
    [4_999, 0],
    [1, 1],
    [59_999, 1],
    [1, 2],
    [60_000, 3],
    [DAY_MS, 3],
  ]) {
    issuer.advance(waitMs);
    expect((await issuer.account()).queue).toMatchObject([{ attempts }, { attempts: 0 }]);
  }
  await issuer.setFaults({ bankDown: false });
  expect(await issuer.account()).toMatchObject({ balance: 350_00, queue: [] });
});

test("a new request waits behind the queue", async () => {
  const issuer = await outage();
  await issuer.send(sale(400_00, ON_US));
  await issuer.setFaults({ bankDown: false });
  expect(await issuer.codes(sale(100_01, ON_US), sale(100_00, ON_US))).toEqual(["51", "00"]);
});

test("the queue is forwarded with no request to prompt it", async () => {
  const issuer = await outage();
  await issuer.send(sale(400_00, ON_US));
  await issuer.setFaults({ bankDown: false });
  await expect.poll(issuer.journal).toContain('"bank":{"balance":10000,');
});
