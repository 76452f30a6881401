import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { networkOf } from "./velocity.ts";

const gateway = useGateway();
const result = (payment) => payment.decline?.code ?? payment.status;
const tryCard = async (order, card) => (await order.enter(card)).failure ?? "paid";

test.each([
  { limit: { amount: "500.00" }, code: "61" },
  { limit: { count: 5 }, code: "65" },
])(
  "payments made at once never pass a daily limit of $limit, which is whole again the next day",
  async ({ limit, code }) => {
    const shop = await gateway.shop({ terminal: { limits: { day: limit } } });
    expect(result(await shop.paid({}, CARDS.noFunds))).toBe("51");
    const payments = await Promise.all(Array.from({ length: 12 }, () => shop.paid()));
    expect(payments.map(result).sort()).toEqual([...Array(7).fill(code), ...Array(5).fill("succeeded")]);
    gateway.clock.advance(DAY_MS);
    expect(result(await shop.paid())).toBe("succeeded");
  },
);

test("an increment counts towards the limits", async () => {
  const hold = await (await gateway.shop({ terminal: { limits: { month: { amount: "150.00" } } } })).held();
  expect(result(await hold.do("increment", { amount: 50_01 }))).toBe("61");
  expect(result(await hold.do("increment", { amount: 50_00 }))).toBe("authorised");
});

test("failures velocity check their order, and no other", async () => {
  const shop = await gateway.shop({ terminal: { cardTesting: { perOrder: 2 } } });
  const order = await shop.order();
  const results = [];
  for (const card of [CARDS.noFunds, CARDS.rejected, CARDS.visa]) results.push(await tryCard(order, card));
  expect(results).toEqual(["insufficient-funds", "authentication-rejected", "too-many-attempts"]);
  expect(await tryCard(await shop.order(), CARDS.visa)).toBe("paid");
});

test("failures velocity check their card across orders, with that merchant only, until the window has passed", async () => {
  const options = { terminal: { cardTesting: { perCard: 2 } } };
  const [shop, other] = [await gateway.shop(options), await gateway.shop(options)];
  const fail = async (where) => tryCard(await where.order(), CARDS.noFunds);
  expect([await fail(shop), await fail(shop), await fail(shop)]).toEqual([
    "insufficient-funds",
    "insufficient-funds",
    "too-many-attempts",
  ]);
  expect([await fail(other), await tryCard(await shop.order(), CARDS.visa)]).toEqual(["insufficient-funds", "paid"]);
  gateway.clock.advance(HOUR_MS);
  expect(await fail(shop)).toBe("insufficient-funds");
});

test("failures velocity check their address, and successes never count", async () => {
  const shop = await gateway.shop({ terminal: { cardTesting: { perAddress: 2 } } });
  const results = [];
  for (const card of [CARDS.visa, CARDS.visa, CARDS.visa, CARDS.noFunds, CARDS.notAuthenticated, CARDS.mir]) {
    results.push(await tryCard(await shop.order(), card));
  }
  expect(results).toEqual(["paid", "paid", "paid", "insufficient-funds", "authentication-failed", "too-many-attempts"]);
});

test("IPv6 addresses count by their /64", () => {
  expect(["2001:db8:0:1::5", "2001:0DB8::1:2:3:4:5", "::1", "192.0.2.1"].map(networkOf)).toEqual([
    "2001:db8:0:1",
    "2001:db8:0:1",
    "0:0:0:0",
    "192.0.2.1",
  ]);
});

test("the terminal's bounds are on a hold's new total", async () => {
  const shop = await gateway.shop({
    terminal: { limits: { minAmount: "10.00", maxAmount: "100.00" }, overCapturePercent: 20 },
  });
  const hold = await shop.held({ amount: 90_00 });
  const results = [];
  for (const amount of [5_00, 5_01, 5_00]) results.push(result(await hold.do("increment", { amount })));
  for (const amount of [100_01, 100_00]) results.push(result(await hold.do("capture", { amount })));
  expect(results).toEqual(["authorised", "61", "authorised", "61", "succeeded"]);
});

test("what is captured beyond a hold counts towards the amount limit, and not towards the count", async () => {
  const shop = await gateway.shop({
    terminal: { limits: { day: { amount: "110.00", count: 2 } }, overCapturePercent: 20 },
  });
  const hold = await shop.held();
  expect(result(await hold.do("capture", { amount: 110_01 }))).toBe("61");
  expect(result(await hold.do("capture", { amount: 109_00 }))).toBe("succeeded");
  expect([result(await shop.paid({ amount: 1_01 })), result(await shop.paid({ amount: 1_00 }))]).toEqual([
    "61",
    "succeeded",
  ]);
});

test("a card check counts towards the count limit", async () => {
  const shop = await gateway.shop({ terminal: { limits: { day: { count: 1 } } } });
  expect([result(await shop.paid({ amount: 0 })), result(await shop.paid())]).toEqual(["succeeded", "65"]);
});
