import Stripe from "stripe";
import { describe, expect, onTestFinished, test } from "vitest";
import { openHttpWire } from "../../../../chaos/wires/http-wire.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";
import { bankSettings, openBank } from "../banks.ts";
import { useStripe } from "./testing.ts";

const { gateway, twin, link, calls, advance, eventually, shopIn } = useStripe();

const postsTo = (path, since = 0) =>
  calls.slice(since).filter((each) => each.method === "POST" && path.test(each.path));
const lastSession = () => postsTo(/sessions$/).at(-1).form;

describe("on Stripe's page", () => {
  test("a payer pays in dollars, and comes back to ours", async () => {
    const shop = await shopIn("USD");
    const payment = await shop.create({ description: "Tea & <cups> [2]=100%" });
    const answer = await twin.payByCard((await payment.open()).payload, "5555555555554444");
    expect(answer.headers.get("location")).toContain(payment.page.url);
    expect(await payment.get()).toMatchObject({
      ...{ status: "succeeded", currency: "USD" },
      card: { mask: "************4444", scheme: "mastercard" },
    });
    expect(await payment.atStripe()).toMatchObject({ currency: "USD", charged: 100_00 });
    expect(lastSession()).toMatchObject({
      "line_items[0][price_data][product_data][name]": "Tea & <cups> [2]=100%",
      "adaptive_pricing[enabled]": "false",
    });
    expect(lastSession()).not.toHaveProperty("customer_creation");
  });

  test.each([
    { currency: "JPY", amount: 1500, atStripe: 1500, refund: 500 },
    { currency: "ISK", amount: 1500, atStripe: 1500_00, refund: 500 },
    { currency: "MGA", amount: 9000_00, atStripe: 9000, refund: 3000_00 },
  ])("$amount minor units of $currency are $atStripe to Stripe", async ({ currency, amount, atStripe, refund }) => {
    const shop = await shopIn(currency);
    const payment = await shop.paid({ amount });
    await payment.do("refunds", { amount: refund });
    expect(await payment.get()).toMatchObject({ amountCaptured: amount, amountRefunded: refund });
    expect(await payment.atStripe()).toMatchObject({ amount: atStripe, refunded: atStripe / 3 });
    await payment.inDashboard("refund");
    expect(await shop.findings()).toEqual([{ finding: "bank-differs", ours: amount - refund, theirs: 0 }]);
  });

  test.each([
    { currency: "USD", amount: 49, bankCode: "amount_too_small", responseCode: "13" },
    { currency: "MGA", amount: 9000_20, responseCode: "13" },
    { currency: "KZT", amount: 100_00, bankCode: "invalid_request_error", responseCode: "58" },
  ])("$amount minor units of $currency cannot be paid", async ({ currency, amount, ...decline }) => {
    const payment = await (await shopIn(currency)).create({ amount });
    expect(await payment.open()).toHaveProperty("failure");
    expect(await payment.last()).toMatchObject({ state: "declined", ...decline });
  });

  test("a declined payer pays with another card on the same page, though no webhook tells of it", async () => {
    const payment = await (await shopIn()).create();
    const { payload } = await payment.open();
    await twin.payByCard(payload, "4000000000009995");
    expect(await payment.get()).toMatchObject({
      status: "pending",
      transactions: [{ state: "declined", responseCode: "51", bankCode: "insufficient_funds" }],
    });
    await twin.faults({ loseWebhooks: true });
    await twin.payByCard(payload, "4000000000003220");
    await eventually(payment.get).toMatchObject({ status: "succeeded", card: { mask: "************3220" } });
  });

  test("risk rules go by the country that Stripe names, and have it challenge the payer", async () => {
    const shop = await shopIn();
    const riskRules = [
      { name: "Challenge", when: { scheme: ["visa"] }, action: "3-d-secure" },
      { name: "Review", when: { country: ["US"], cardType: ["credit"] }, action: "review" },
    ];
    await shop.configure({ merchant: { riskRules } });
    const [failed, held] = [await shop.create(), await shop.create()];
    await twin.payByCard((await failed.open()).payload, CARDS.visa, "000000");
    expect((await failed.last()).bankCode).toBe("payment_intent_authentication_failure");
    await twin.payByCard((await held.open()).payload, CARDS.visa);
    expect([await held.get(), await held.atStripe()]).toMatchObject([
      { review: { status: "pending" }, riskRules: [{ name: "Challenge" }, { name: "Review" }] },
      { charged: 0 },
    ]);
    await held.do("approve");
    expect((await held.atStripe()).charged).toBe(100_00);
  });

  test("a wrong code at 3-D Secure is told as that", async () => {
    const payment = await (await shopIn()).create();
    await twin.payByCard((await payment.open()).payload, CARDS.challenge, "000000");
    expect(await payment.last()).toMatchObject({
      state: "declined",
      bankCode: "payment_intent_authentication_failure",
    });
    expect((await openPage(payment.page.url).poll({ source: "card" })).invoice).toEqual({
      failure: "authentication-failed",
    });
  });

  test("a cancelled order's page is closed, also after a decline and while Stripe is at first unwilling", async () => {
    const shop = await shopIn();
    const payment = await shop.create();
    const { payload } = await payment.open();
    await twin.payByCard(payload, CARDS.noFunds);
    await twin.faults({ throttle: ["sessions.expire"] });
    const since = calls.length;
    await payment.do("cancel");
    await eventually(() => postsTo(new RegExp(`${/cs_\w+/.exec(payload)}/expire`), since).length).toBeGreaterThan(1);
    await twin.faults({});
    await eventually(shop.book).toMatchObject({ sessions: [{ status: "expired" }], intents: [{ status: "canceled" }] });
    expect((await twin.payByCard(payload)).status).toBe(410);
  });

  test("an order that outlives its session gets another", async () => {
    const shop = await shopIn();
    const payment = await shop.create({ expiresInSeconds: (3 * DAY_MS) / 1000 });
    const first = await payment.open();
    await advance(DAY_MS);
    const states = () => gateway.sql`select state from invoices where party_id = ${shop.partyId}`;
    await eventually(states).toEqual([{ state: "expired" }]);
    const second = await payment.open();
    expect(second.payload).not.toBe(first.payload);
    await twin.payByCard(second.payload);
    expect(await payment.get()).toMatchObject({ status: "succeeded", transactions: [{ state: "approved" }] });
  });
});

describe("a hold", () => {
  const held = async (number) => (await shopIn("EUR")).paid({ capture: "manual" }, number);

  test("is captured in part, which frees the rest, and the capture is then refunded", async () => {
    const payment = await held();
    expect(await payment.atStripe()).toMatchObject({ held: 100_00, charged: 0 });
    await payment.do("capture", { amount: 60_00 });
    await payment.do("refunds", { amount: 10_00 });
    expect(await payment.get()).toMatchObject({ amountCapturable: 0, amountCaptured: 60_00, amountRefunded: 10_00 });
    expect(await payment.atStripe()).toMatchObject({ held: 0, charged: 50_00 });
  });

  test("is cancelled", async () => {
    const payment = await held();
    await payment.do("cancel");
    expect(await payment.last()).toMatchObject({ kind: "reversal", state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ status: "canceled", held: 0, refunds: [] });
  });

  test.each([
    ["the issuer refuses", CARDS.noCaptures, undefined, "card_declined"],
    ["it was cancelled in the Dashboard", undefined, "cancel", "canceled"],
  ])("is not captured when %s", async (_, number, operation, bankCode) => {
    const payment = await held(number);
    if (operation) await payment.inDashboard(operation);
    await payment.do("capture");
    const { transactions, amountCaptured } = await payment.get();
    expect([amountCaptured, transactions[1]]).toMatchObject([0, { kind: "capture", state: "declined", bankCode }]);
  });

  test("is captured after a failure of Stripe's, which its first key would replay for a day", async () => {
    const payment = await held();
    await twin.faults({ refuse: ["paymentIntents.capture"] });
    await payment.do("capture");
    await twin.faults({});
    await eventually(payment.last).toMatchObject({ kind: "capture", state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ charged: 100_00 });
  });
});

describe("a refund", () => {
  test("that is pending holds up the next, and both then succeed", async () => {
    const payment = await (await shopIn()).paid();
    await twin.faults({ slowRefunds: true });
    await payment.do("refunds", { amount: 30_00 });
    await payment.do("refunds", { amount: 30_00 });
    expect(await payment.atStripe()).toMatchObject({ refunds: ["pending"] });
    expect(await payment.last()).toMatchObject({ state: "pending" });
    await twin.faults({});
    await eventually(payment.last).toMatchObject({ state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ charged: 40_00, refunds: ["succeeded", "succeeded"] });
  });

  test("that fails gives the merchant its money back", async () => {
    const shop = await shopIn();
    const payment = await shop.paid({}, CARDS.noRefunds);
    const before = await shop.balance();
    await payment.do("refunds", { amount: 30_00 });
    await eventually(payment.last).toMatchObject({ kind: "refund", state: "declined", bankCode: "declined" });
    expect(await shop.balance()).toEqual(before);
  });

  test("that fails after it has succeeded is put before the operator", async () => {
    const shop = await shopIn();
    const payment = await shop.paid();
    await payment.do("refunds", { amount: 30_00 });
    await payment.inDashboard("fail-refund");
    expect(await shop.findings()).toEqual([{ finding: "bank-differs", ours: 70_00, theirs: 100_00 }]);
  });

  test("whose answer is lost is not made again once Stripe has forgotten its key", async () => {
    const payment = await (await shopIn()).paid();
    const since = calls.length;
    await twin.faults({ mute: ["refunds.create"], lose: ["refunds.list"] });
    await payment.do("refunds", { amount: 30_00 });
    await advance(DAY_MS + HOUR_MS);
    await twin.faults({});
    await eventually(payment.last, MINUTE_MS).toMatchObject({ state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ refunds: ["succeeded"] });
    // The SDK would have repeated it by itself, after a connection that was closed.
    expect(postsTo(/refunds/, since)).toHaveLength(1);
  });

  test("that Stripe failed at keeps its key, and is made once that has run out", async () => {
    const payment = await (await shopIn()).paid();
    const since = calls.length;
    await twin.faults({ refuse: ["refunds.create"] });
    await payment.do("refunds", { amount: 30_00 });
    await twin.faults({});
    await eventually(() => postsTo(/refunds/, since).length).toBeGreaterThan(1);
    expect(await payment.atStripe()).toMatchObject({ refunds: [] });
    await advance(DAY_MS);
    await eventually(payment.last, MINUTE_MS).toMatchObject({ state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ refunds: ["succeeded"] });
    expect(new Set(postsTo(/refunds/, since).map(({ headers }) => headers["idempotency-key"])).size).toBe(1);
  });

  test("is not mistaken for one of the same sum from the Dashboard", async () => {
    const payment = await (await shopIn()).paid();
    await twin.faults({ lose: ["refunds.create"] });
    await payment.do("refunds", { amount: 30_00 });
    await payment.inDashboard("refund", 30_00);
    await twin.faults({});
    await eventually(payment.last).toMatchObject({ state: "approved" });
    expect(await payment.atStripe()).toMatchObject({ charged: 40_00 });
  });

  test("is refused after a chargeback, which is put before the operator", async () => {
    const shop = await shopIn();
    const payment = await shop.paid();
    await payment.inDashboard("chargeback");
    expect(await shop.findings()).toEqual([{ finding: "bank-differs", ours: 100_00, theirs: 0 }]);
    await payment.do("refunds", { amount: 30_00 });
    expect(await payment.last()).toMatchObject({ state: "declined", bankCode: "charge_disputed" });
  });
});

describe("a stored card", () => {
  test("from a card check is charged and held without its payer, under its scheme", async () => {
    const { first, charge } = await (await shopIn()).withMandate(undefined, { amount: 0 });
    expect(lastSession()).toMatchObject({ mode: "setup", customer_creation: "always" });
    expect(await first.last()).toMatchObject({ kind: "verification", state: "approved" });
    const [sale, hold] = [await charge(), await charge({ capture: "manual" })];
    expect(await sale.get()).toMatchObject({ status: "succeeded", card: { mask: "************4242", scheme: "visa" } });
    expect([await sale.atStripe(), await hold.atStripe()]).toMatchObject([{ charged: 25_00 }, { held: 25_00 }]);
    expect(postsTo(/confirm$/).at(-1).form).toMatchObject({ off_session: "true" });
    expect(await gateway.everyRow()).not.toMatch(/\b(cus|pm)_[0-9a-f]{24}/);
  });

  test.each([
    { number: CARDS.noFundsLater, responseCode: "51", bankCode: "insufficient_funds" },
    { number: CARDS.stolenLater, responseCode: "43", bankCode: "stolen_card" },
    { number: "4000002760003184", responseCode: "1A", bankCode: "authentication_required" },
    { fault: "issuer_not_available", responseCode: "91", bankCode: "issuer_not_available" },
  ])("that is declined with $bankCode has the code $responseCode", async ({ number, fault = null, ...decline }) => {
    const { charge } = await (await shopIn()).withMandate(number);
    await twin.faults({ decline: fault });
    expect(await (await charge()).last()).toMatchObject({ state: "declined", ...decline });
  });

  test("whose decline is not heard is tried only once, even after Stripe has forgotten the key", async () => {
    const { charge } = await (await shopIn()).withMandate();
    await twin.faults({
      decline: "insufficient_funds",
      mute: ["paymentIntents.confirm"],
      lose: ["paymentIntents.retrieve"],
    });
    const payment = await charge();
    await advance(DAY_MS + HOUR_MS);
    await twin.faults({});
    await eventually(payment.last, MINUTE_MS).toMatchObject({ state: "declined", responseCode: "51" });
    expect(await payment.atStripe()).toMatchObject({ charged: 0 });
  });

  test("is held for four days without its payer if it is a Visa, since Stripe frees that within five", async () => {
    const shop = await shopIn();
    const [visa, mastercard] = [await shop.withMandate(), await shop.withMandate("5555555555554444")];
    const holds = [await visa.charge({ capture: "manual" }), await mastercard.charge({ capture: "manual" })];
    const deals = await gateway.sql`select hold_expires_at from deals
      where party_id = ${shop.partyId} and hold_expires_at is not null order by 1`;
    expect(deals.map((deal) => Math.round((deal.hold_expires_at - gateway.clock.now()) / DAY_MS))).toEqual([4, 7]);
    await advance(5 * DAY_MS);
    expect(await Promise.all(holds.map((hold) => hold.atStripe()))).toMatchObject([{ held: 0 }, { held: 25_00 }]);
  });

  test("that was taken off its customer in the Dashboard is declined", async () => {
    const { first, charge } = await (await shopIn()).withMandate();
    await first.inDashboard("detach-card");
    expect(await (await charge()).last()).toMatchObject({ state: "declined", responseCode: "58" });
  });
});

describe("a webhook", () => {
  const foreign = { type: "customer.created", data: { object: { id: "cus_1", object: "customer" } } };
  const refund = { type: "refund.created", data: { object: { object: "refund", payment_intent: "pi_unknown" } } };

  async function statusOf(event, ageMs = 0) {
    const payload = typeof event === "string" ? event : JSON.stringify(event);
    const timestamp = (gateway.clock.now() - ageMs) / 1000;
    const signature = Stripe.webhooks.generateTestHeaderString({ payload, secret: link.webhookSecret, timestamp });
    const request = { method: "POST", headers: { "stripe-signature": signature }, body: payload };
    return (await fetch(`${gateway.url}/acquirers/stripe/callback`, request)).status;
  }

  test.each([
    ["about something else", foreign, 0, 200],
    ["about another program's refund", refund, 0, 200],
    ["that was signed ten minutes ago", foreign, 10 * MINUTE_MS, 401],
    ["that is not JSON", "<html>", 0, 400],
    ["that is not an event", {}, 0, 400],
  ])("%s is answered by its own status", async (_, event, ageMs, status) =>
    expect(await statusOf(event, ageMs)).toBe(status),
  );

  test("about a refund is asked for again if Stripe does not say whose that is", async () => {
    await twin.faults({ offline: true });
    expect(await statusOf(refund)).toBe(503);
  });
});

describe("the link", () => {
  function bankWith(changes) {
    const bank = openBank(gateway.deps, bankSettings(".").parse({ ...link, ...changes }));
    onTestFinished(bank.close);
    return bank;
  }
  async function answering(answer) {
    const wire = await openHttpWire(async () => answer);
    onTestFinished(wire.close);
    return wire;
  }
  const refundAt = (bank, notAfter = new Date(gateway.clock.now().getTime() + MINUTE_MS)) =>
    bank.send({
      document: { partyId: 1, id: crypto.randomUUID(), kind: "refund", amountMinor: 100n, currency: "USD", tries: 0 },
      ...{ original: { issuerReference: "pi_1" }, notAfter },
    });

  test("is checked with no money moved, and a wrong key or path is named", async () => {
    const since = calls.length;
    expect(await bankWith({}).check()).toBeUndefined();
    expect(await bankWith({ secretKey: "sk_test_wrong" }).check()).toBe("Stripe refused the secretKey (HTTP 401)");
    expect(await bankWith({ url: `${link.url}/v1` }).check()).toMatch(/HTTP 404/);
    expect(postsTo(/./, since)).toEqual([]);
  });

  test("says not-sent only of a request that never left", async () => {
    const closed = await openHttpWire(async () => ({ status: 200, body: "{}" }));
    await closed.close();
    expect(await refundAt(bankWith({ url: closed.url }))).toEqual({ outcome: "not-sent" });
    const since = calls.length;
    expect(await refundAt(bankWith({}), gateway.clock.now())).toEqual({ outcome: "not-sent" });
    expect(postsTo(/refunds/, since)).toEqual([]);
    await twin.faults({ lose: ["refunds.create"] });
    expect(await refundAt(bankWith({}))).toEqual({ outcome: "unknown" });
  });

  test.each([
    [200, "<html>"],
    [200, "null"],
    [200, '{"id":"re_1"}'],
    [400, '{"message":"from a proxy"}'],
    [400, '{"error":{"type":"idempotency_error"}}'],
    [409, '{"error":{"type":"invalid_request_error","code":"idempotency_key_in_use"}}'],
    [502, ""],
  ])("takes HTTP %i with %s for unknown", async (status, body) => {
    const { url } = await answering({ status, body });
    expect(await refundAt(bankWith({ url }))).toEqual({ outcome: "unknown" });
  });

  test("sends no telemetry, and logs no secret", () => {
    expect(calls.filter(({ headers }) => "x-stripe-client-telemetry" in headers)).toEqual([]);
    expect(JSON.parse(calls[0].headers["x-stripe-client-user-agent"])).not.toHaveProperty("telemetry_id");
    for (const secret of [link.secretKey, link.webhookSecret]) expect(gateway.logLines.join("")).not.toContain(secret);
  });

  test.each([
    [{ secretKey: "pk_test_1" }, /must be the secret key/],
    [{ secretKey: "sk_test_1 ключ" }, /must be the key alone/],
    [{ webhookSecret: "sk_test_1" }, /must be the signing secret/],
    [{ cards: "own" }, /must be "redirect"/],
    [{ url: undefined }, /must be an https address/],
  ])("is refused with %o", (changes, message) =>
    expect(bankSettings(".").safeParse({ ...link, ...changes }).error.issues[0].message).toMatch(message),
  );
});

test("a merchant enters its own account, adds the webhook secret once it knows the address, and adds a second", async () => {
  const shop = await gateway.shop({ merchant: { currency: "EUR" } });
  const [owner, { url, secretKey, webhookSecret }] = [await signedIn(gateway, "owner", shop), await twin.link("own")];
  const add = (settings) => owner("POST ~/own-accounts", { type: "stripe", settings });
  expect(await add({ url, secretKey })).toMatchObject({ http: 200, name: "own:1" });
  expect(await owner("POST ~/own-accounts/1/check", {})).toMatchObject({ cause: null });
  const listed = await owner("GET ~/own-accounts");
  await twin.sendWebhooksTo("own", listed.data[0].callbackUrl);
  expect(await owner("POST ~/own-accounts/1", { settings: { webhookSecret } })).toMatchObject({ http: 200 });
  expect(JSON.stringify(await owner("GET ~/own-accounts"))).not.toMatch(/sk_test|whsec/);

  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00 });
  await twin.payByCard((await openPage(checkoutUrl).choose("card")).invoice.payload);
  expect(await shop.api(`GET /payments/${id}`)).toMatchObject({ status: "succeeded" });
  expect(await shop.balance()).toMatchObject({ currency: "EUR", paidDirect: 100_00 });

  expect(await add({ url, secretKey })).toMatchObject({ http: 422 });
  expect(await add({ url, secretKey: (await twin.link("another")).secretKey })).toMatchObject({ name: "own:2" });
});
