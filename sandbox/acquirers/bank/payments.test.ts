import { expect, test } from "vitest";
import { SOURCES } from "./sources.ts";
import { CALLBACK_PATH, START_SECONDS, sign, startBank } from "./testing.ts";

test.each(SOURCES)("a payment by %s is booked, and called back with that source's signature", async (source) => {
  const bank = await startBank();
  const details = { payer: { phone: "+79130001122" }, returnUrl: "shop://done" };
  const payload = await bank.link(details, "p1", source);
  const { transactionId } = (await bank.pay(payload)).body;
  const report = { status: "paid", transactionId: expect.any(String), amount: 100_00 };
  expect(bank.gateway.heard.map(({ body }) => JSON.parse(body))).toEqual([report]);
  const [{ headers, body }] = bank.gateway.heard;
  expect(headers["x-signature"]).toBe(sign(source, `${headers["x-timestamp"]}.POST.${CALLBACK_PATH}.${body}`));

  await bank.restart();
  expect((await bank.call("GET", `${source}/payments/p1`)).body).toEqual({ ...report, transactionId });
  expect(await bank.book()).toMatchObject({
    totals: { RUB: { received: 100_00, refunded: 0 } },
    payments: [{ id: "p1", source, status: "paid", amount: 100_00, refunded: 0, payload, ...details }],
  });
});

test.each([
  ["all that it should", sign("sbp", "1.GET./sources/sbp/members?a=1."), 200],
  ["with another source's secret", sign("elqr", "1.GET./sources/sbp/members?a=1."), 401],
  ["another time", sign("sbp", "2.GET./sources/sbp/members?a=1."), 401],
  ["another method", sign("sbp", "1.PUT./sources/sbp/members?a=1."), 401],
  ["no query", sign("sbp", "1.GET./sources/sbp/members."), 401],
  ["another body", sign("sbp", "1.GET./sources/sbp/members?a=1.{}"), 401],
  ["nothing", "", 401],
])("a request that signs %s", async (_, signature, status) => {
  const bank = await startBank();
  const headers = { "x-timestamp": "1", "x-signature": signature };
  expect((await bank.http("GET", "/sources/sbp/members?a=1", undefined, headers)).status).toBe(status);
});

test.each([
  ["sbp", { currency: "KZT" }],
  ["sbp", { amount: 0 }],
  ["sbp", { amount: 1.5 }],
  ["sbp", { lifetimeMinutes: 0 }],
  ["sbp", { callbackUrl: "nowhere" }],
  ["sbp", { returnUrl: "JavaScript:void(0)" }],
  ["sbp", { merchant: {} }],
  ["elqr", { cashLinkId: "till" }],
  ["mobile-money", { payer: { name: "Amina" } }],
])("%s refuses %j", async (source, changes) => {
  const bank = await startBank();
  expect(await bank.put(changes, "p1", source)).toEqual({ status: 422, body: { error: expect.any(String) } });
  expect(await bank.book()).toEqual({ totals: { RUB: { received: 0, refunded: 0 } }, payments: [] });
});

test("an id names one payment within its source", async () => {
  const bank = await startBank();
  expect(await bank.link()).toBe(await bank.link({ amount: 1 }));
  expect((await bank.call("GET", "elqr/payments/p1")).status).toBe(404);
  expect((await bank.call("DELETE", "sbp/payments/p2")).status).toBe(404);
});

const STEPS = {
  pay: (bank, link) => bank.pay(link),
  "pay late": (bank, link) => bank.pay(link, { late: true }),
  "pay less": (bank, link) => bank.pay(link, { amount: 1 }),
  refuse: (bank, link) => bank.pay(link, { refuse: true }),
  delete: (bank) => bank.call("DELETE", "sbp/payments/p1"),
  wait: (bank) => bank.advanceMinutes(5),
};

test.each([
  [["pay less"], 200, "paid", 1],
  [["pay", "pay"], 409, "paid", 100_00],
  [["pay", "pay late"], 409, "paid", 100_00],
  [["pay", "wait", "delete"], 200, "paid", 100_00],
  [["refuse"], 200, "rejected", 0],
  [["refuse", "pay late"], 409, "rejected", 0],
  [["wait", "pay"], 410, "expired", 0],
  [["delete", "pay"], 410, "expired", 0],
  [["wait", "pay late"], 200, "paid", 100_00],
  [["delete", "pay late"], 200, "paid", 100_00],
])("%j ends in %d and leaves the payment %s", async (steps, lastStatus, status, received) => {
  const bank = await startBank();
  const link = await bank.link();
  let last;
  for (const step of steps) last = await STEPS[step](bank, link);
  expect([last.status, await bank.status()]).toEqual([lastStatus, status]);
  expect((await bank.book()).totals.RUB.received).toBe(received);
  expect(bank.gateway.heard.map(({ body }) => JSON.parse(body).status)).toEqual(status === "expired" ? [] : [status]);
});

test("of several payers at once, one pays", async () => {
  const bank = await startBank();
  const link = await bank.link();
  const answers = await Promise.all([link, link, link].map((payload) => bank.pay(payload)));
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
});

test.each([
  [START_SECONDS + 3600, START_SECONDS + 3600],
  [START_SECONDS - 3600, START_SECONDS],
])("after a request dated %d, a callback is dated %d", async (gatewayTime, expected) => {
  const bank = await startBank();
  const link = await bank.link();
  await bank.call("GET", "sbp/members", undefined, gatewayTime);
  await bank.pay(link);
  expect(bank.gateway.heard[0].headers["x-timestamp"]).toBe(String(expected));
});

test("a callback is tried again until it is accepted", async () => {
  const bank = await startBank();
  bank.gateway.statuses.push(500, 404);
  await bank.pay(await bank.link());
  await expect.poll(() => bank.gateway.heard.length).toBe(3);
});

test.each([
  [{ loseCallbacks: true }, 0, 200],
  [{ repeatCallbacks: true }, 2, 200],
  [{ offline: true }, 1, 503],
])("under %j the gateway hears %d callbacks and is answered %d", async (faults, callbacks, status) => {
  const bank = await startBank();
  const link = await bank.link();
  await bank.setFaults(faults);
  expect((await bank.setFaults({ slowRefunds: true })).body).toMatchObject(faults);
  await bank.pay(link);
  expect(bank.gateway.heard).toHaveLength(callbacks);
  expect((await bank.call("GET", "sbp/payments/p1")).status).toBe(status);
});
