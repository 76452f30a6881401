import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1000" });
const atIssuer = async ({ transactions }, index = 0) =>
  (await gateway.book(`?rrn=${transactions[index].rrn}`)).transactions[0];
const charge = (shop, { mandateId }, fields) =>
  shop.api(`POST /mandates/${mandateId}/charges`, { amount: 50_00, ...fields });

test.each([
  { kind: "recurring", amount: 100_00, first: "FS", later: "S" },
  { kind: "instalment", amount: 100_00, first: "FI", later: "I" },
  { kind: "recurring", amount: 0, first: "FS", later: "S" },
])(
  "a $kind mandate made with $amount flags its first and later transactions",
  async ({ kind, amount, first, later }) => {
    const shop = await gateway.shop();
    const payment = await shop.paid({ amount, mandate: kind });
    const opening = await atIssuer(payment);
    expect([payment, opening]).toMatchObject([{ status: "succeeded" }, { first: "Y", series: first, charged: amount }]);
    const charged = await charge(shop, payment);
    expect(charged).toMatchObject({
      http: 201,
      status: "succeeded",
      chargeKind: kind,
      mandateId: payment.mandateId,
      checkoutUrl: null,
    });
    expect(await atIssuer(charged)).toMatchObject({
      initiator: "M",
      series: later,
      firstTransactionId: opening.transactionId,
      charged: 50_00,
    });
  },
);

test("the five kinds with reason codes reach the issuer linked to the first transaction", async () => {
  const shop = await gateway.shop({ terminal: { capturePeriodDays: 1, resubmissionDays: 14 } });
  const [paid, verified, hold, declined] = [
    await shop.paid(),
    await shop.paid({ amount: 0 }),
    await shop.held(),
    await shop.paid({}, CARDS.noFunds),
  ];
  const incremented = await hold.do("increment", { amount: 1_00 });
  expect(await atIssuer(incremented, 1)).toMatchObject({
    initiator: "M",
    reasonCode: "1900",
    firstTransactionId: (await atIssuer(hold)).transactionId,
  });
  gateway.clock.advance(DAY_MS);
  await expect.poll(hold.get).toMatchObject({ status: "expired" });

  for (const [parent, kind, reasonCode, status] of [
    [declined, "resubmission", "1901", "failed"],
    [paid, "delayed", "1902", "succeeded"],
    [hold, "reauthorisation", "1903", "authorised"],
    [verified, "no-show", "1904", "succeeded"],
  ]) {
    const answer = await parent.do("charges", { kind, amount: 10_00 });
    const child = await shop.api(`GET /payments/${answer.id ?? answer.paymentId}`);
    const first = await atIssuer(parent);
    expect(child).toMatchObject({ status, chargeKind: kind, parentId: parent.id });
    expect(await atIssuer(child)).toMatchObject({
      initiator: "M",
      reasonCode,
      firstTransactionId: first.transactionId ?? first.rrn,
    });
  }
});

test("each kind needs its own sort of parent, and a no-show is charged once", async () => {
  const shop = await gateway.shop();
  const [paid, hold, verified, declined] = [
    await shop.paid(),
    await shop.held(),
    await shop.paid({ amount: 0 }),
    await shop.paid({}, CARDS.noFunds),
  ];
  await declined.do("cancel");
  for (const [parent, kind] of [
    [hold, "delayed"],
    [hold, "reauthorisation"],
    [hold, "no-show"],
    [paid, "no-show"],
    [paid, "resubmission"],
    [declined, "delayed"],
    [declined, "resubmission"],
  ]) {
    expect(await parent.do("charges", { kind, amount: 1_00 }), kind).toMatchObject({ code: "charge_not_allowed" });
  }
  const answers = await Promise.all([1, 2, 3].map(() => verified.do("charges", { kind: "no-show", amount: 1_00 })));
  expect(answers.map(({ code, status }) => code ?? status).sort()).toEqual([
    "already_charged",
    "already_charged",
    "succeeded",
  ]);
});

test("a debt is collected by one resubmission, for no more than was declined", async () => {
  const shop = await gateway.shop({ terminal: { resubmissionDays: 14 } });
  const setBalance = (balance) =>
    fetch(`${gateway.sandboxUrl}/issuer/accounts/0009`, { method: "PATCH", body: JSON.stringify({ balance }) });
  const payment = await shop.paid({ amount: 0, mandate: "recurring" }, CARDS.onUs);
  await setBalance(0);
  const { paymentId } = await charge(shop, payment);
  const resubmit = async (amount) => {
    const { code, status } = await shop.api(`POST /payments/${paymentId}/charges`, { kind: "resubmission", amount });
    return code ?? status;
  };
  expect(await resubmit(50_00)).toBe("declined");
  await setBalance(1000_00);
  expect([await resubmit(50_01), await resubmit(50_00), await resubmit(50_00)]).toEqual([
    "charge_not_allowed",
    "succeeded",
    "already_charged",
  ]);
});

test("a declined first payment makes no mandate", async () => {
  const shop = await gateway.shop();
  expect(await shop.paid({ mandate: "recurring" }, CARDS.noFunds)).toMatchObject({ mandateId: null });
  expect((await shop.api("GET /mandates")).data).toEqual([]);
});

test.each([
  { card: CARDS.noFundsLater, code: "51", status: "active", next: "declined", events: [] },
  { card: CARDS.stolenLater, code: "43", status: "stopped", next: "mandate_ended", events: ["mandate.stopped"] },
])("after declines with $code the mandate is $status", async ({ card, code, status, next, events }) => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring" }, card);
  expect(await Promise.all([charge(shop, payment), charge(shop, payment)])).toContainEqual(
    expect.objectContaining({ http: 402, decline: expect.objectContaining({ code }) }),
  );
  expect(await shop.api(`GET /mandates/${payment.mandateId}`)).toMatchObject({ status });
  expect(await charge(shop, payment)).toMatchObject({ code: next });
  expect((await shop.eventTypes(payment.id)).sort()).toEqual(["mandate.created", ...events, "payment.succeeded"]);
});

test("a cancelled mandate charges nothing, directly or through one of its charges", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring" });
  const { id } = await charge(shop, payment, { reference: "first" });
  expect(await shop.api(`POST /mandates/${payment.mandateId}/cancel`)).toMatchObject({ status: "cancelled" });
  const { count } = await gateway.book();
  expect(await charge(shop, payment)).toMatchObject({ code: "mandate_ended" });
  expect(await shop.api(`POST /payments/${id}/charges`, { kind: "delayed", amount: 1 })).toMatchObject({
    code: "mandate_ended",
  });
  expect(await charge(shop, payment, { reference: "first" })).toMatchObject({ http: 200, id });
  expect((await gateway.book()).count).toBe(count);
});

test("twenty copies of one charge at once make one charge, and all get it", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring" });
  const before = await gateway.charged();
  const answers = await Promise.all(Array.from({ length: 20 }, () => charge(shop, payment, { reference: "march" })));
  expect(answers.map(({ http }) => http).sort()).toEqual([...Array(19).fill(200), 201]);
  expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
  expect((await gateway.charged()) - before).toBe(50_00);
  expect(await charge(shop, payment, { reference: "march", amount: 1 })).toMatchObject({ code: "reference_in_use" });
});

test.each([
  { first: {}, action: "charges", body: { kind: "delayed" } },
  { first: { amount: 0 }, action: "charges", body: { kind: "no-show" } },
  { first: { capture: "manual" }, action: "increment", body: {} },
])("a cancelled mandate charges nothing through its first payment: $action $body", async ({ first, action, body }) => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ ...first, mandate: "recurring" });
  await shop.api(`POST /mandates/${payment.mandateId}/cancel`);
  const { count } = await gateway.book();
  expect(await payment.do(action, { ...body, amount: 1_00 })).toMatchObject({ code: "mandate_ended" });
  expect((await gateway.book()).count).toBe(count);
});

test.each([
  { capture: "automatic", action: "charges", body: { kind: "delayed" } },
  { capture: "manual", action: "increment", body: {} },
])("a hard decline of $action on the first payment stops the mandate", async ({ capture, action, body }) => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring", capture }, CARDS.stolenLater);
  expect(await payment.do(action, { ...body, amount: 1_00 })).toMatchObject({ decline: { code: "43" } });
  expect(await shop.api(`GET /mandates/${payment.mandateId}`)).toMatchObject({ status: "stopped" });
});

test("a reauthorisation takes no more than expired, and it and a no-show exclude each other", async () => {
  const shop = await gateway.shop({ terminal: { capturePeriodDays: 1 } });
  const [reduced, whole] = [await shop.held(), await shop.held()];
  await reduced.do("cancel", { amount: 99_00 });
  gateway.clock.advance(DAY_MS);
  for (const hold of [reduced, whole]) await expect.poll(hold.get).toMatchObject({ status: "expired" });
  const results = [];
  for (const [hold, kind, amount] of [
    [reduced, "reauthorisation", 1_01],
    [reduced, "reauthorisation", 1_00],
    [reduced, "no-show", 1_00],
    [whole, "no-show", 1_00],
    [whole, "reauthorisation", 1_00],
  ]) {
    const { code, status } = await hold.do("charges", { kind, amount });
    results.push(code ?? status);
  }
  expect(results).toEqual(["charge_not_allowed", "authorised", "already_charged", "succeeded", "already_charged"]);
});

test("a merchant's currency can change until it has a payment, so a mandate is charged in the one it began in", async () => {
  const shop = await gateway.shop({ merchant: { currency: "USD" } });
  await shop.configure({ merchant: { currency: "RUB" } });
  const payment = await shop.paid({ mandate: "recurring" });
  await expect(shop.configure({ merchant: { currency: "USD" } })).rejects.toThrow(/currency.*must stay RUB/);
  expect(await charge(shop, payment)).toMatchObject({ status: "succeeded", currency: "RUB" });
});

test("charges that meet on an expired card are each declined, and the mandate is stopped once", async () => {
  const shop = await gateway.shop();
  const now = gateway.clock.now();
  const expiry = { expiryMonth: 12, expiryYear: now.getUTCFullYear() + 1 };
  const payment = await shop.paid({ mandate: "recurring" }, CARDS.visa, expiry);
  gateway.clock.advance(800 * DAY_MS);
  const answers = await Promise.all([1, 2, 3, 4].map(() => charge(shop, payment)));
  expect(answers.map(({ code }) => code)).toEqual(Array(4).fill("declined"));
  expect((await shop.eventTypes(payment.id)).filter((type) => type === "mandate.stopped")).toHaveLength(1);
});
