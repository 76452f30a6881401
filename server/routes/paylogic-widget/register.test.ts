import { readFile, stat } from "node:fs/promises";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { backOfficeOf } from "../../testing/back-office.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { BALANCE, createPoint, keygen, REGISTER, signWith } from "../../testing/psp.ts";

const gateway = useGateway();
const params = (values) => Object.entries(values).map(([code, value]) => ({ code, value }));
let keys;
let point;

beforeAll(async () => {
  keys = await keygen(gateway, "keys");
  point = await createPoint(gateway, keys, { psp: { successUrl: "https://shop.example/ok" } });
});

test("keygen keeps the private key private, and never overwrites one", async () => {
  const file = join(keys, "private.pem");
  const before = await readFile(file, "utf8");
  await expect(keygen(gateway, "keys")).rejects.toThrow("already exists");
  expect([await readFile(file, "utf8"), (await stat(file)).mode & 0o777]).toEqual([before, 0o600]);
});

test("an order goes from NEW through PROCESS to SUCCESS, and a repeat of its id only reports", async () => {
  const order = await point.register({ id: "20241112030", description: "Война и мир", sum: 1579_50 });
  expect(await order.again()).toEqual({
    ...{ http: 200, error: 0, id: "20241112030", state: 0, stateDescription: "NEW" },
    ...{ orderId: order.orderId, redirectUrl: order.redirectUrl },
    date: expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}\+0000$/),
  });
  expect(order.orderId).toBeGreaterThan(0);
  await order.page.reachChallenge();
  expect(await order.again()).toMatchObject({ state: 40, stateDescription: "PROCESS" });
  await order.page.enter(CARDS.noFunds);
  expect(await order.stateNow()).toBe(40);
  expect((await order.page.enter(CARDS.visa)).view).toMatchObject({
    amount: "1579.50",
    returnUrl: "https://shop.example/ok",
  });
  expect(await order.again()).toMatchObject({ state: 60, stateDescription: "SUCCESS", orderId: order.orderId });
});

test("the same id sent at once makes one order", async () => {
  const request = point.request();
  const answers = await Promise.all([1, 2, 3, 4].map(() => point.call(REGISTER, request)));
  expect(new Set(answers.map(({ error, orderId }) => `${error} ${orderId}`))).toEqual(
    new Set([`0 ${answers[0].orderId}`]),
  );
});

test("an order that has been tried never goes back to NEW, and expires as ERROR_EXPIRED only if no payment failed", async () => {
  const tries = [
    [() => {}, 0, 81],
    [(page) => page.choose("sbp"), 40, 81],
    [(page) => page.enter(CARDS.noFunds), 40, 80],
    [(page) => page.reachChallenge(CARDS.rejected), 40, 80],
    [async (page) => gateway.bank.pay((await page.choose("sbp")).invoice.payload, { refuse: true }), 40, 80],
    [(page) => page.cancel(), 80, 80],
  ];
  const orders = await Promise.all(tries.map(() => point.register()));
  await Promise.all(tries.map(([act], index) => act(orders[index].page)));
  const states = () => Promise.all(orders.map(({ stateNow }) => stateNow()));
  expect(await states()).toEqual(tries.map(([, before]) => before));
  gateway.clock.advance(901_000);
  expect(await states()).toEqual(tries.map(([, , after]) => after));
  expect([await orders[0].again(), await orders[2].again()]).toMatchObject([
    { stateDescription: "ERROR_EXPIRED" },
    { stateDescription: "ERROR" },
  ]);
});

test.each([
  ["BANKCARD-PS", "card"],
  ["SBP", "sbp"],
  ["SBERPAY", "sberpay"],
  ["MOBILE_MONEY", "mobile-money"],
  ["HALYK_QR", "halyk-qr"],
  ["ELQR", "elqr"],
])("source %s leaves the payer only %s, and it pays", async (source, name) => {
  const { page, stateNow } = await point.register({ source, params: params({ deepLink: "shopapp://orders/1" }) });
  expect((await page.boot()).sources).toMatchObject([{ name }]);
  if (name === "card") {
    expect((await page.choose("sbp")).invoice).toEqual({ failure: "merchant-unavailable" });
    await page.enter(CARDS.visa);
  } else {
    expect(await page.enter(CARDS.visa)).toMatchObject({ name: "card" });
    const { payload } = (await page.choose(name, { phone: "+79130000003" })).invoice;
    expect(await gateway.bank.record(payload)).toMatchObject({ source: name, returnUrl: "shopapp://orders/1" });
    await gateway.bank.pay(payload);
  }
  expect(await stateNow()).toBe(60);
});

test("prefilled fields are locked, the rest are the payer's, and the phone gives the country", async () => {
  const given = { customerName: "Johnson John", phoneNumber: "229714748036" };
  const { page } = await point.register({ source: "MOBILE_MONEY", params: params(given) });
  expect(await page.boot()).toMatchObject({
    contact: { name: "Johnson John", phone: "+229714748036" },
    sources: [{ contact: { name: { locked: true }, email: { locked: false }, phone: { locked: true } } }],
  });
  const { invoice } = await page.choose("mobile-money", { name: "Eve", phone: "+79130000003", email: "j@example.com" });
  expect((await gateway.bank.record(invoice.payload)).payer).toEqual({
    name: "Johnson John",
    email: "j@example.com",
    phone: "+229714748036",
    country: "BJ",
  });
});

test("what real clients send is taken", async () => {
  const { page } = await point.register({
    ...{ id: 77, client: "", currency: 643, sum: "150", service: "8", description: null, source: "", unknown: true },
    params: [...params({ phoneNumber: "8 (913) 000-00-03", empty: "" }), { code: null }],
    redirectUrlError: "http://error",
  });
  expect((await page.boot()).contact).toEqual({ phone: "+79130000003" });
  expect((await page.cancel()).view).toMatchObject({ reference: "77", amount: "1.50", returnUrl: "http://error" });
});

test.each([
  ["id", { id: null }],
  ["sum", { sum: 0 }],
  ["sum", { sum: 10.5 }],
  ["currency", { currency: "USD" }],
  ["date", { date: "07.11.2024" }],
  ["service", { service: 9 }],
  ["product", { product: "a\u0000" }],
  ["source", { source: "CASH" }],
  ["redirectUrlSuccess", { redirectUrlSuccess: "javascript:alert(1)" }],
  ["deepLink", { source: "SBERPAY" }],
  ["deepLink", { params: params({ deepLink: "javascript:alert(1)" }) }],
  ["phoneNumber", { params: params({ phoneNumber: "12345" }) }],
  ["customerEmail", { params: params({ customerEmail: "a@b.example,c@d.example" }) }],
  ["customerName", { params: params({ customerName: "a\nb" }) }],
])("error 1 names %s in %j", async (field, fields) => {
  expect(await point.register(fields)).toMatchObject({
    http: 200,
    error: 1,
    errorMessage: expect.stringContaining(`'${field}'`),
  });
});

test("error 1 is also for a body that is no order", async () => {
  for (const body of ["", "{", "[]", "null", `"${"x".repeat(70_000)}"`])
    expect(await point.call(REGISTER, body)).toMatchObject({ http: 200, error: 1 });
});

test("error 2 is for a signature over anything else, or by anyone else", async () => {
  const body = JSON.stringify(point.request());
  const signatures = [
    "",
    "not base64!",
    signWith(keys, body),
    signWith(keys, `POST${REGISTER}${body} `),
    signWith(keys, `POST${REGISTER}/payout${body}`),
    signWith(await keygen(gateway, "other keys"), `POST${REGISTER}${body}`),
  ];
  const forged = [...signatures.map((sign) => ({ "psp-sign": sign })), { "psp-point": "1" }, { "psp-point": "x" }];
  for (const headers of forged)
    expect(await point.call(REGISTER, body, { headers })).toMatchObject({ http: 401, error: 2 });
  expect(await point.call(`${REGISTER}?a=%20b`, body)).toMatchObject({ error: 0 });
});

test("error 3 is for an address outside allowedIps, whatever X-Forwarded-For says", async () => {
  const guarded = await createPoint(gateway, keys, { psp: { allowedIps: ["192.0.2.0/24"] } });
  const headers = { "x-forwarded-for": "192.0.2.1" };
  expect(await guarded.call(BALANCE, "", { headers })).toMatchObject({ http: 403, error: 3 });
  await guarded.configure({ allowedIps: ["192.0.2.0/24", "127.0.0.1"] });
  expect(await guarded.register()).toMatchObject({ error: 0 });
});

test("error 4 is for an id with another sum", async () => {
  const { id } = await point.register();
  expect(await point.register({ id, sum: 1 })).toMatchObject({ http: 200, error: 4 });
});

test("error 5 is for the daily limit, which counts what is paid by any source, and only today", async () => {
  const limited = await createPoint(gateway, keys, { psp: { dailyLimit: "250.00" } });
  const [byCard, bySbp, third] = [await limited.register(), await limited.register(), await limited.register()];
  await byCard.page.enter(CARDS.visa);
  await gateway.bank.pay((await bySbp.page.choose("sbp")).invoice.payload);
  expect(await third.page.enter(CARDS.visa)).toMatchObject({ failure: "merchant-unavailable" });
  expect([await limited.register({ sum: 50_01 }), await limited.register({ sum: 50_00 })]).toMatchObject([
    { error: 5 },
    { error: 0 },
  ]);
  expect([await byCard.stateNow(), (await limited.shop.paid()).status]).toEqual([60, "succeeded"]);
  gateway.clock.advance(86_400_000);
  expect(await limited.register({ sum: 250_00 })).toMatchObject({ error: 0 });
});

test("errors 6 and 7 are for a payout without the money or the right, and 1 for a source that the terminal lacks", async () => {
  const barred = await createPoint(gateway, keys, { terminal: { payouts: false, sources: ["card"] } });
  expect([
    await point.payout({ sum: 1e9 }),
    await barred.payout(),
    await barred.register({ source: "SBP" }),
  ]).toMatchObject([{ error: 6 }, { error: 7 }, { error: 1 }]);
});

test("error 99 is signed too, and the same request then works", async () => {
  const request = point.request({ id: "breaks" });
  await gateway.sql`alter table orders add constraint broken check (reference <> 'breaks') not valid`;
  const answer = await point.call(REGISTER, request);
  await gateway.sql`alter table orders drop constraint broken`;
  expect([answer, await point.call(REGISTER, request)]).toMatchObject([{ http: 500, error: 99 }, { error: 0 }]);
});

test("available is the balance less what is blocked, reserved and being settled", async () => {
  const own = await createPoint(gateway, keys);
  const account = { currency: "RUB", awaitingEnrollment: 0, rollingReserve: 0 };
  expect(await own.call(BALANCE, undefined, { method: "GET" })).toEqual({
    http: 200,
    accounts: [{ ...account, balance: 0, available: 0 }],
  });
  await (await own.register({ id: "1" })).page.enter(CARDS.visa);
  const payout = await own.payout({ id: "1", sum: 30_00 });
  expect([payout.state, await own.account()]).toEqual([0, { ...account, balance: 98_00, available: 68_00 }]);
  await payout.page.receive(CARDS.mir);
  expect([await payout.stateNow(), await own.account()]).toEqual([
    60,
    { ...account, balance: 68_00, available: 68_00 },
  ]);
});

test("an order in another currency comes to the merchant in its own, less what its product keeps back", async () => {
  const own = await createPoint(gateway, keys, {
    terminal: { currencies: ["USD"] },
    product: { enrolmentDays: 1, reserve: { percent: "10", days: 30 } },
  });
  const dollars = { currency: "840", sum: 10_00 };
  expect(JSON.stringify(await own.register(dollars))).toContain("сейчас нет курса");
  await backOfficeOf(gateway).rates({ currency: "USD", middle: "90" });
  const order = await own.register(dollars);
  await order.page.enter(CARDS.visa);
  expect([await order.stateNow(), await own.account()]).toEqual([
    60,
    { currency: "RUB", balance: 882_00, available: 0, awaitingEnrollment: 792_00, rollingReserve: 90_00 },
  ]);
  await expect.poll(() => own.webhooks().map(({ json }) => json)).toMatchObject([{ sumOutcome: 10_00 }]);
});
