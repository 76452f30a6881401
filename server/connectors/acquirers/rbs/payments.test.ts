import { describe, expect, test } from "vitest";
import { CARDS, CVC } from "../../../testing/payer.ts";
import { payAtBank, useRbs } from "./testing.ts";

const { gateway, links, faults, shopAt, acquirer, inCabinet, totalsOf } = useRbs({
  alfa: { kind: "rbs" },
  cardsOnly: { kind: "rbs", methods: ["card"] },
  dollars: { kind: "rbs", currencies: ["USD"] },
  own: { kind: "rbs-own" },
  proof: { kind: "rbs-3ds" },
  old: { kind: "rbs-old" },
  oldest: { kind: "rbs-v1" },
  locked: { kind: "rbs", password: "not-the-password" },
  wrongRouble: { kind: "rbs-old", roubleCode: 643 },
});

const steps = async (payment) => (await payment.get()).transactions.map(({ kind, state }) => `${kind} ${state}`);

describe("a card on the bank's page", () => {
  test.each([CARDS.visa, CARDS.challenge])("%s pays, and the payer is sent back to our page", async (number) => {
    const payment = await (await shopAt("alfa")).create();
    const back = await payAtBank((await payment.page.choose("card")).invoice.payload, number);
    expect(back).toContain(payment.page.url);
    await expect
      .poll(payment.get)
      .toMatchObject({ status: "succeeded", card: { mask: `${number.slice(0, 6)}******${number.slice(-4)}` } });
    expect(await payment.atBank()).toMatchObject({ charged: 100_00 });
  });

  test("a decline has our reason and the bank's code", async () => {
    const payment = await (await shopAt("alfa")).create();
    await payAtBank((await payment.page.choose("card")).invoice.payload, CARDS.noFunds);
    await payment.becomes({ decline: { reason: "insufficient-funds" }, transactions: [{ bankCode: "116" }] });
  });

  test("a payer who may try another card there is not declined, and the second card pays", async () => {
    const payment = await (await shopAt("old")).create();
    const { payload } = (await payment.page.choose("card")).invoice;
    expect(await payAtBank(payload, CARDS.noFunds)).toBeNull();
    await fetch(`${payment.page.url}?source=card`);
    expect(await payment.get()).toMatchObject({ status: "pending", decline: null });
    await payAtBank(payload);
    await payment.becomes({ status: "succeeded" });
  });

  test("a lost callback is made up for by asking", async () => {
    await faults({ loseCallbacks: true });
    const payment = await (await shopAt("alfa")).create();
    await payAtBank((await payment.page.choose("card")).invoice.payload);
    await payment.becomes({ status: "succeeded" });
  });

  test("an unsigned callback that claims a payment pays nothing, and an account with a key refuses it", async () => {
    const payment = await (await shopAt("old")).create();
    await payment.page.choose("card");
    const query = `orderNumber=${(await payment.atBank()).orderNumber}&operation=deposited&status=1`;
    const call = async (name) => (await fetch(`${gateway.url}/acquirers/${name}/callback?${query}`)).status;
    expect([await call("old"), await call("alfa"), (await payment.get()).status]).toEqual([200, 401, "pending"]);
  });

  test("a cancelled order is closed at the bank", async () => {
    const payment = await (await shopAt("alfa")).create();
    await payment.page.choose("card");
    await payment.do("cancel");
    gateway.clock.advance(5000);
    await expect.poll(payment.atBank).toMatchObject({ state: "DECLINED" });
  });

  test("where the bank cannot close an order, money that comes after the end goes back", async () => {
    const payment = await (await shopAt("old")).create();
    const { payload } = (await payment.page.choose("card")).invoice;
    await payment.do("cancel");
    await payAtBank(payload);
    await expect.poll(() => steps(payment)).toEqual(["stray approved", "return approved"]);
    expect(await payment.atBank()).toMatchObject({ charged: 0, refunded: 100_00 });
  });

  test("a card check moves no money, and can begin a mandate", async () => {
    const payment = await (await shopAt("alfa")).paid({ amount: 0, mandate: "recurring" });
    expect(await payment.get()).toMatchObject({ status: "succeeded", mandateId: expect.any(String) });
    expect(await payment.atBank()).toMatchObject({
      state: "REVERSED",
      charged: 0,
      features: ["VERIFY", "FORCE_CREATE_BINDING"],
    });
  });
});

describe("SBP and SberPay", () => {
  test("SBP goes to the account that offers it, lists banks, is paid, and is refunded", async () => {
    const payment = await (await shopAt("cardsOnly", "alfa")).create();
    const { payload } = (await payment.page.choose("sbp")).invoice;
    const banks = await (await fetch(`${payment.page.url}/banks`, { method: "POST", body: "{}" })).json();
    expect((await fetch(banks[0].web)).url).toContain("/rbs/app/");
    expect(await gateway.bank.pay(payload)).toBe(200);
    await payment.becomes({ status: "succeeded", source: "sbp" });
    await payment.do("refunds", { amount: 100_00 });
    await expect.poll(payment.atBank).toMatchObject({ userName: links.alfa.userName, charged: 0, refunded: 100_00 });
  });

  test("another sum than was asked goes back", async () => {
    const payment = await (await shopAt("alfa")).create();
    await gateway.bank.pay((await payment.page.choose("sbp")).invoice.payload, { amount: 1_00 });
    await expect.poll(() => steps(payment)).toEqual(["stray approved", "return approved"]);
    expect(await payment.get()).toMatchObject({ status: "pending" });
  });

  test("the code of a cancelled order cannot be paid, even where the bank cannot close the order", async () => {
    const payment = await (await shopAt("old")).create();
    const { payload } = (await payment.page.choose("sbp")).invoice;
    await payment.do("cancel");
    gateway.clock.advance(5000);
    await expect.poll(payment.atBank).toMatchObject({ state: "CREATED", isQrRejected: true });
    expect(await gateway.bank.pay(payload)).not.toBe(200);
  });

  test("SberPay is paid in the bank's app", async () => {
    const payment = await (await shopAt("alfa")).create();
    await fetch((await payment.page.choose("sberpay")).invoice.payload, { method: "POST", redirect: "manual" });
    await payment.becomes({ status: "succeeded", source: "sberpay" });
  });
});

describe.each(["alfa", "old", "oldest"])("later operations at the account %s", (name) => {
  test("a hold is captured in part, and refunded in two", async () => {
    const payment = await (await shopAt(name)).paid({ capture: "manual" });
    expect(await payment.atBank()).toMatchObject({ held: 100_00, charged: 0 });
    expect(await payment.do("capture", { amount: 60_00 })).toMatchObject({
      status: "succeeded",
      amountCaptured: 60_00,
    });
    for (const amount of [25_00, 35_00])
      expect(await payment.do("refunds", { amount })).toMatchObject({ status: "succeeded" });
    expect(await payment.atBank()).toMatchObject({ held: 0, charged: 0, refunded: 60_00 });
  });

  test.each(["manual", "automatic"])("a payment with %s capture is cancelled by a reversal", async (capture) => {
    const payment = await (await shopAt(name)).paid({ capture });
    await payment.do("cancel");
    await payment.becomes({ status: "cancelled", transactions: [{}, { kind: "reversal", state: "approved" }] });
    expect(await payment.atBank()).toMatchObject({ state: "REVERSED", held: 0, charged: 0 });
  });

  test.each(["mute", "lose", "ignore"])("a capture under the fault %s happens once", async (fault) => {
    const payment = await (await shopAt(name)).paid({ capture: "manual" });
    await faults({ [fault]: ["deposit"] });
    expect(await payment.do("capture", { amount: 60_00 })).toMatchObject({ status: "processing" });
    await faults({});
    await payment.becomes({ status: "succeeded", amountCaptured: 60_00 });
    expect(await payment.atBank()).toMatchObject({ held: 0, charged: 60_00 });
  });

  test.each(["mute", "lose"])("a refund under the fault %s happens once", async (fault) => {
    const payment = await (await shopAt(name)).paid();
    await faults({ [fault]: ["refund"] });
    expect(await payment.do("refunds", { amount: 30_00 })).toMatchObject({ status: "pending" });
    await faults({});
    await payment.becomes({ amountRefunded: 30_00 });
    expect(await payment.atBank()).toMatchObject({ charged: 70_00, refunds: 1 });
  });
});

describe("what the bank may do to a later operation", () => {
  test.each(["alfa", "old"])("a slow refund at %s is pending until it is paid, and is paid once", async (name) => {
    const payment = await (await shopAt(name)).paid();
    await faults({ slowRefunds: true });
    const refund = await payment.do("refunds", { amount: 30_00 });
    expect(refund).toMatchObject({ status: "pending" });
    // Long enough for it to be asked about twice, and for a repeat to be refused where the status does not list it.
    const tries = async () => {
      gateway.clock.advance(1000);
      return (await gateway.sql`select tries from documents where kind = 'refund' order by number desc limit 1`)[0]
        .tries;
    };
    await expect.poll(tries).toBeGreaterThan(3);
    await faults({});
    await payment.becomes({ amountRefunded: 30_00 });
    expect(await payment.atBank()).toMatchObject({ charged: 70_00, refunds: 1 });
  });

  test("a refund that the issuer declines has failed", async () => {
    const payment = await (await shopAt("alfa")).paid({}, CARDS.noRefunds);
    await payment.do("refunds", { amount: 30_00 });
    expect(await payment.get()).toMatchObject({ amountRefunded: 0, refunds: [{ status: "failed" }] });
  });

  test("a sale that the bank will not reverse is refunded", async () => {
    const payment = await (await shopAt("alfa")).paid({}, CARDS.noReversals);
    await payment.do("cancel");
    await expect.poll(() => steps(payment)).toEqual(["sale approved", "reversal declined", "return approved"]);
    expect(await payment.atBank()).toMatchObject({ charged: 0 });
  });

  test("a capture is cancelled by a refund, since a reversal would leave the money on hold", async () => {
    const payment = await (await shopAt("alfa")).paid({ capture: "manual" });
    const { transactions } = await payment.do("capture", {});
    await payment.do(`captures/${transactions.at(-1).number}/cancel`, {});
    await payment.becomes({ transactions: [{}, {}, { kind: "reversal", state: "approved" }] });
    expect(await payment.atBank()).toMatchObject({ held: 0, charged: 0, refunded: 100_00 });
  });

  test("a part of a sale is cancelled by a refund, which leaves the rest", async () => {
    const payment = await (await shopAt("alfa")).paid();
    await payment.do("cancel", { amount: 30_00 });
    await expect.poll(payment.atBank).toMatchObject({ charged: 70_00 });
  });

  test("a refund made in the bank's cabinet shows in the standing, and is not taken for ours", async () => {
    const payment = await (await shopAt("alfa")).paid();
    const { orderId } = await payment.atBank();
    await inCabinet({ orderId, operation: "refund", amount: 30_00 });
    expect(await acquirer("alfa").standingOf(orderId)).toEqual({ heldMinor: 0n, chargedMinor: 70_00n });
    await payment.do("refunds", { amount: 30_00 });
    expect(await payment.get()).toMatchObject({ refunds: [{ status: "failed" }] });
    await inCabinet({ orderId, operation: "chargeback" });
    expect(await acquirer("alfa").standingOf(orderId)).toEqual({ heldMinor: 0n, chargedMinor: 0n });
  });

  test.each(["old", "oldest"])(
    "a refund that is made and then answered with a system error counts, at %s",
    async (name) => {
      const payment = await (await shopAt(name)).paid();
      await faults({ fail: ["refund"] });
      expect(await payment.do("refunds", { amount: 30_00 })).toMatchObject({ http: 201, status: "succeeded" });
      expect(await payment.atBank()).toMatchObject({ charged: 70_00 });
    },
  );

  test("an unanswered refund is not sent again once somebody else has changed the balance", async () => {
    const { orderId } = await (await (await shopAt("old")).paid()).atBank();
    await inCabinet({ orderId, operation: "refund", amount: 5_00 });
    const [before, after] = [100_00n, 70_00n].map((chargedMinor) => ({ heldMinor: 0n, chargedMinor }));
    const request = {
      document: { id: crypto.randomUUID(), kind: "refund", amountMinor: 30_00n },
      ...{ original: { kind: "sale", issuerReference: orderId }, standing: { before, after }, lastSentAt: new Date(0) },
    };
    expect(await acquirer("old").statusOf(request)).toEqual({ outcome: "pending" });
  });

  test("a capture and a refund name the order's currency, which is not the account's default", async () => {
    const payment = await (await shopAt("dollars")).paid({ capture: "manual", currency: "USD" });
    expect(await payment.do("capture")).toMatchObject({ status: "succeeded" });
    expect(await payment.do("refunds", { amount: 30_00 })).toMatchObject({ status: "succeeded" });
    expect(await payment.atBank()).toMatchObject({ charged: 70_00 });
  });

  test("an amount of zero, which would mean everything, is never sent", async () => {
    const payment = await (await shopAt("alfa")).paid();
    const original = { kind: "sale", issuerReference: (await payment.atBank()).orderId };
    const document = { id: crypto.randomUUID(), kind: "refund", amountMinor: 0n };
    expect(await acquirer("alfa").send({ document, original })).toMatchObject({ outcome: "declined" });
    expect(await payment.atBank()).toMatchObject({ charged: 100_00 });
  });
});

describe("charges by a binding", () => {
  async function mandateAt(name, number = CARDS.visa) {
    const shop = await shopAt(name);
    const first = await (name === "alfa"
      ? shop.paid({ mandate: "recurring" }, number)
      : shop.create({ mandate: "recurring" }));
    if (name !== "alfa") await first.page.enter(number);
    const path = `/mandates/${(await first.get()).mandateId}`;
    return {
      shop,
      get: () => shop.api(`GET ${path}`),
      charge: () => shop.api(`POST ${path}/charges`, { amount: 7_00 }),
    };
  }

  test.each(["alfa", "own", "proof"])("a card that was stored at %s is charged again", async (name) => {
    const [mandate, before] = [await mandateAt(name), await totalsOf(name)];
    expect(await mandate.charge()).toMatchObject({ status: "succeeded" });
    expect((await totalsOf(name)).charged).toBe(before.charged + 7_00);
  });

  test.each([
    ["alfa", CARDS.noFundsLater, true],
    ["own", CARDS.noFundsLater, true],
    ["alfa", CARDS.stolenLater, false],
  ])(
    "at %s a decline of %s, which has errorCode 0, fails the charge; the mandate lives: %s",
    async (name, number, lives) => {
      const mandate = await mandateAt(name, number);
      await mandate.charge();
      expect((await mandate.shop.api("GET /payments")).data[0]).toMatchObject({ status: "failed" });
      expect((await mandate.get()).status === "active").toBe(lives);
    },
  );

  test.each([
    { mute: ["register"] },
    { lose: ["register"] },
    { mute: ["paymentOrderBinding"] },
    { lose: ["paymentOrderBinding"] },
    { mute: ["getOrderStatusExtended"] },
  ])("a charge under %o is made once", async (fault) => {
    const [mandate, before] = [await mandateAt("alfa"), await totalsOf("alfa")];
    await faults(fault);
    await mandate.charge();
    const [{ id, status }] = (await mandate.shop.api("GET /payments")).data;
    expect(status).toBe("processing");
    await faults({});
    gateway.clock.advance(5000);
    await expect.poll(() => mandate.shop.api(`GET /payments/${id}`)).toMatchObject({ status: "succeeded" });
    expect((await totalsOf("alfa")).charged).toBe(before.charged + 7_00);
  });
});

describe.each(["own", "proof"])("a card on our page, at the account %s", (name) => {
  test.each([CARDS.visa, CARDS.attempted])("%s pays with no challenge", async (number) => {
    const payment = await (await shopAt(name)).create();
    await payment.page.enter(number);
    expect(await payment.get()).toMatchObject({ status: "succeeded" });
    expect(await payment.atBank()).toMatchObject({ charged: 100_00 });
  });

  test("the 3DS Method and the challenge run inside our page", async () => {
    const payment = await (await shopAt(name)).create({ capture: "manual" });
    expect(await payment.page.enter(CARDS.challenge)).toMatchObject({ name: "method" });
    expect(await payment.page.runMethod()).toMatchObject({ name: "challenge" });
    await payment.page.answerChallenge("000000", "123456");
    await expect.poll(() => payment.page.poll().then(payment.get)).toMatchObject({ status: "authorised" });
    expect(await payment.atBank()).toMatchObject({ held: 100_00 });
  });

  test("a card is declined, and the next one pays", async () => {
    const payment = await (await shopAt(name)).create();
    await payment.page.enter(CARDS.noFunds);
    expect(await payment.get()).toMatchObject({ decline: { reason: "insufficient-funds" } });
    await payment.page.enter(CARDS.visa);
    expect(await payment.get()).toMatchObject({ status: "succeeded" });
  });

  test("a payment whose answer is lost is found by asking", async () => {
    const payment = await (await shopAt(name)).create();
    await faults({ mute: ["getOrderStatusExtended"], loseCallbacks: true });
    await payment.page.enter(CARDS.visa);
    await faults({});
    await payment.becomes({ status: "succeeded" });
  });
});

test("a card with our own 3-D Secure result that never reached the bank is closed there, not sent again", async () => {
  const payment = await (await shopAt("proof")).create();
  await faults({ lose: ["paymentorder"] });
  await payment.page.enter(CARDS.visa);
  await payment.becomes({ transactions: [{ state: "declined" }] });
  expect(await payment.atBank()).toMatchObject({ state: "DECLINED", charged: 0 });
});

test("three wrong codes fail the bank's 3-D Secure", async () => {
  const payment = await (await shopAt("own")).create();
  await payment.page.reachChallenge();
  await payment.page.answerChallenge("1", "2", "3");
  await payment.page.poll();
  await payment.becomes({ transactions: [{ state: "declined", bankCode: "-2025" }] });
});

test.each([
  ["locked", /userName or the password/],
  ["wrongRouble", /roubleCode/],
])("the account %s is unavailable to the payer, and its health says why", async (name, cause) => {
  const payment = await (await shopAt(name)).create();
  expect((await payment.page.choose("card")).invoice).toEqual({ failure: "merchant-unavailable" });
  expect(gateway.deps.linkHealth().find((link) => link.name === name).error).toMatch(cause);
});

test("a card check at an account that may not make one is refused, and its health names the feature", async () => {
  const payment = await (await shopAt("oldest")).create({ amount: 0 });
  expect((await payment.page.choose("card")).invoice).toHaveProperty("failure");
  expect(gateway.deps.linkHealth().find((link) => link.name === "oldest").error).toMatch(/VERIFY.*error 13/);
});

test("a check passes with the right password, and names a wrong one", async () => {
  expect([await acquirer("alfa").check(), await acquirer("old").check()]).toEqual([undefined, undefined]);
  expect(await acquirer("locked").check()).toMatch(/password/);
});

test("no password, key or card number has reached the log or the database", async () => {
  const written = gateway.logLines.join("") + (await gateway.everyRow());
  const secrets = Object.values(links).flatMap(({ password, callbackKey }) => [password, callbackKey ?? password]);
  expect([...secrets, CARDS.visa, `"${CVC}"`].filter((secret) => written.includes(secret))).toEqual([]);
});
