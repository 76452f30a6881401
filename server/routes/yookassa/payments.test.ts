import { beforeAll, describe, expect, test } from "vitest";
import { tbankOf } from "../../../sandbox/acquirers/tbank/testing.ts";
import { renewDemoRates } from "../../cli/demo-rates.ts";
import { decide, releaseExpiredHolds } from "../../core/payments/index.ts";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../platform/clock.ts";
import { shopAtOperatorsAccount } from "../../testing/banks.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { invalid, REDIRECT, rub, yookassaShops } from "./testing.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "2000" });
const shops = yookassaShops(gateway);
let shop;
beforeAll(async () => {
  shop = await shops.open();
});

const QR = { payment_method_data: { type: "sbp" }, confirmation: { type: "qr" } };
const scan = ({ confirmation }, more) =>
  fetch(`${gateway.sandboxUrl}/bank/pay`, {
    method: "POST",
    body: JSON.stringify({ payload: confirmation.confirmation_data, ...more }),
  });
const withoutHttp = ({ http: _, ...object }) => object;

describe("a payment", () => {
  test("is paid by redirect, and is an ordinary payment in /v1 and the books", async () => {
    const own = await shops.open();
    const fields = {
      description: "Заказ № 72",
      metadata: { order_id: "72" },
      confirmation: { ...REDIRECT, locale: "ru_RU" },
    };
    const created = await own.create(fields);
    expect(created).toMatchObject({
      ...{ http: 200, status: "pending", paid: false, refundable: false, test: true, amount: rub("100.00") },
      ...{
        description: "Заказ № 72",
        metadata: { order_id: "72" },
        recipient: { account_id: own.shopId, gateway_id: "1001" },
      },
      confirmation: { ...REDIRECT, confirmation_url: expect.stringMatching(/\/pay\/[\w-]+\?lang=ru$/) },
    });
    expect(created.id).toHaveLength(36);
    const { view } = await openPage(created.confirmation.confirmation_url).enter(CARDS.visa);
    expect(view).toMatchObject({ returnUrl: REDIRECT.return_url, reference: null });

    const paid = await own.v3(`GET /payments/${created.id}`);
    expect(paid).toMatchObject({
      ...{
        status: "succeeded",
        paid: true,
        refundable: true,
        income_amount: rub("98.00"),
        captured_at: expect.any(String),
      },
      payment_method: {
        ...{ type: "bank_card", id: created.id, saved: false, title: "Bank card *1111" },
        card: { first6: "411111", last4: "1111", expiry_year: "2040", expiry_month: "12", card_type: "Visa" },
      },
      authorization_details: { rrn: expect.any(String), three_d_secure: { applied: true } },
    });
    expect(paid.confirmation).toBeUndefined();
    await own.told(created.id, "payment.succeeded");
    expect(own.heard()).toEqual([{ type: "notification", event: "payment.succeeded", object: withoutHttp(paid) }]);

    const native = await own.native(created.id);
    expect(native).toMatchObject({ status: "succeeded", protocol: "yookassa", amount: 100_00 });
    expect(native.metadata).toEqual({ order_id: "72" });
    for (const query of ["metadata=order_id:72", `search=${created.id}`])
      expect((await own.api(`GET /payments?${query}`)).data).toMatchObject([{ id: native.id }]);
    expect((await own.balance()).amount).toBe(98_00);
  });

  test("is a hold unless capture is true, and a part of it can be captured once", async () => {
    const held = await shop.paid({ capture: undefined });
    expect(held).toMatchObject({
      status: "waiting_for_capture",
      paid: true,
      refundable: false,
      expires_at: expect.any(String),
    });
    const capture = (body, headers) => shop.v3(`POST /payments/${held.id}/capture`, body, headers);
    expect(await capture({ amount: rub("100.01") })).toMatchObject(invalid("amount"));
    expect(await capture({ amount: { value: "1", currency: "USD" } })).toMatchObject(invalid("amount.currency"));
    expect(await capture({ amount: { value: null, currency: null } })).toMatchObject(invalid("amount.value"));
    expect(await shop.refund(held, "1.00")).toMatchObject(invalid("payment_id"));

    const captured = await capture({ amount: rub("60.00") }, { "idempotence-key": "once" });
    expect(captured).toMatchObject({
      http: 200,
      status: "succeeded",
      amount: rub("60.00"),
      income_amount: rub("58.80"),
    });
    expect(await capture({ amount: rub("60.00") }, { "idempotence-key": "once" })).toEqual(captured);
    expect(await capture({ amount: rub("40.00") })).toMatchObject(invalid("payment_id"));
    expect(await shop.v3(`POST /payments/${held.id}/cancel`)).toMatchObject(invalid("payment_id"));
    expect(await shop.native(held.id)).toMatchObject({ amountCaptured: 60_00, amountCapturable: 0 });
    expect(await shop.told(held.id, "payment.waiting_for_capture", "payment.succeeded")).toEqual(
      [held, captured].map(withoutHttp),
    );
  });

  test("can be cancelled only while it is held", async () => {
    expect(await shop.v3(`POST /payments/${(await shop.create()).id}/cancel`)).toMatchObject(invalid("payment_id"));
    const { id } = await shop.paid({ capture: false });
    // The PHP SDK sends the body of its last POST again.
    const cancelled = await shop.v3(`POST /payments/${id}/cancel`, { amount: rub("1.00"), confirmation: REDIRECT });
    expect(cancelled).toMatchObject({
      ...{ status: "canceled", paid: false, amount: rub("100.00") },
      cancellation_details: { party: "merchant", reason: "canceled_by_merchant" },
    });
    expect((await shop.told(id, "payment.waiting_for_capture", "payment.canceled"))[1]).toEqual(withoutHttp(cancelled));
  });

  test.each([
    { card: CARDS.noFunds, party: "payment_network", reason: "insufficient_funds" },
    { card: CARDS.rejected, party: "payment_network", reason: "3d_secure_failed" },
  ])("is cancelled by a decline: $reason", async ({ card, ...cancellation_details }) => {
    const declined = await shop.paid({}, card);
    expect(declined).toMatchObject({ status: "canceled", paid: false, cancellation_details });
    expect(await shop.told(declined.id, "payment.canceled")).toMatchObject([{ cancellation_details }]);
  });

  test("stays pending after a decline if the terminal lets its payer try again", async () => {
    const patient = await shops.open({ block: { declineIsFinal: false } });
    const declined = await patient.paid({}, CARDS.noFunds);
    expect(declined.status).toBe("pending");
    await openPage(declined.confirmation.confirmation_url).enter(CARDS.mir);
    expect(await patient.told(declined.id, "payment.succeeded")).toMatchObject([
      { payment_method: { card: { card_type: "Mir" } } },
    ]);
  });

  test("is cancelled by a capture that the bank refuses", async () => {
    const { id } = await shop.paid({ capture: false }, CARDS.noCaptures);
    const refused = await shop.v3(`POST /payments/${id}/capture`);
    expect(refused).toMatchObject({
      http: 200,
      status: "canceled",
      cancellation_details: { party: "payment_network" },
    });
    expect((await shop.told(id, "payment.waiting_for_capture", "payment.canceled"))[1]).toEqual(withoutHttp(refused));
  });

  test("is pending while a risk rule holds it for review", async () => {
    const riskRules = [{ name: "All", when: { currency: ["RUB"] }, action: "review" }];
    const wary = await shops.open({ shop: { merchant: { riskRules } } });
    const [sale, hold] = [await wary.paid(), await wary.paid({ capture: false })];
    expect([sale, hold]).toMatchObject(Array(2).fill({ status: "pending", paid: false }));
    expect(await wary.v3(`POST /payments/${hold.id}/capture`)).toMatchObject(invalid("payment_id"));
    await wary.native(sale.id, "/approve");
    await wary.native(hold.id, "/reject");
    await wary.told(sale.id, "payment.succeeded");
    expect(await wary.told(hold.id, "payment.canceled")).toMatchObject([
      { cancellation_details: { party: "yoo_money", reason: "fraud_suspected" } },
    ]);
  });

  test("may be in another of the terminal's currencies, and brings income in the shop's own", async () => {
    const abroad = await shops.open({ terminal: { currencies: ["USD"] } });
    const amount = { value: "10.00", currency: "USD" };
    expect(await abroad.create({ amount })).toMatchObject({
      http: 500,
      description: expect.stringContaining("no exchange rate"),
    });
    await renewDemoRates(gateway.deps);
    expect(await abroad.paid({ amount })).toMatchObject({
      status: "succeeded",
      amount,
      income_amount: { currency: "RUB" },
    });
    expect(await abroad.create({ ...QR, amount })).toMatchObject(invalid("amount.currency"));
  });

  test("stays succeeded when its sale is reversed elsewhere, and the reversal is a refund", async () => {
    const { id } = await shop.paid();
    expect(await shop.native(id, "/cancel")).toMatchObject({ status: "cancelled" });
    expect(await shop.v3(`GET /payments/${id}`)).toMatchObject({
      status: "succeeded",
      refundable: false,
      refunded_amount: rub("100.00"),
    });
    const [, refund] = await shop.told(id, "payment.succeeded", "refund.succeeded");
    expect(refund).toMatchObject({ status: "succeeded", amount: rub("100.00") });
    expect(await shop.v3(`GET /refunds/${refund.id}`)).toMatchObject(refund);
    expect((await shop.v3(`GET /refunds?payment_id=${id}`)).items).toMatchObject([refund]);
  });

  test("is paid by an SBP code, or cancelled if the payer refuses", async () => {
    const [created, other] = [await shop.create(QR), await shop.create({ confirmation: { type: "qr" } })];
    expect(created).toMatchObject({ status: "pending", payment_method: { type: "sbp" }, confirmation: { type: "qr" } });
    expect(await shop.v3(`GET /payments/${created.id}`)).toEqual(created);
    await scan(created);
    expect(await shop.told(created.id, "payment.succeeded")).toMatchObject([
      { payment_method: { type: "sbp", sbp_operation_id: expect.any(String) } },
    ]);
    expect(await shop.refund(created, "10.00")).toMatchObject({ refund_method: { type: "sbp" } });
    await scan(other, { refuse: true });
    expect(await shop.told(other.id, "payment.canceled")).toMatchObject([
      { cancellation_details: { reason: "general_decline" } },
    ]);
  });

  test("goes through a bank with an HTTP API", async () => {
    const base = await shopAtOperatorsAccount(gateway, "tbank", "bank");
    const atBank = await shops.join(base, { terminal: { routing: [{ acquirers: ["bank"] }] } });
    const { id, confirmation } = await atBank.create({ capture: false, save_payment_method: true });
    const page = openPage(confirmation.confirmation_url);
    await tbankOf(gateway.sandboxUrl).payByCard((await page.choose("card")).invoice.payload);
    await fetch(`${confirmation.confirmation_url}/done`);
    await atBank.told(id, "payment.waiting_for_capture");
    expect(await atBank.v3(`POST /payments/${id}/capture`, { amount: rub("70.00") })).toMatchObject({
      ...{ status: "succeeded", amount: rub("70.00"), payment_method: { saved: true, card: { last4: "1111" } } },
    });
    expect(await atBank.refund({ id }, "20.00")).toMatchObject({ status: "succeeded" });
    expect(await atBank.create({ payment_method_id: id, confirmation: undefined })).toMatchObject({
      status: "succeeded",
    });
    const links = await gateway.sql`select distinct link from documents where party_id = ${base.partyId}`;
    expect([...links]).toEqual([{ link: "bank" }]);
  });
});

describe("a refund", () => {
  test("never exceeds what is left, and is made once for a key", async () => {
    const payment = await shop.paid();
    const ask = () =>
      shop.refund(payment, "40.00", { description: "Брак", metadata: { case: 7 } }, { "idempotence-key": "r1" });
    const [first, ...copies] = await Promise.all([ask(), ask(), ask()]);
    expect(first).toMatchObject({
      ...{
        status: "succeeded",
        payment_id: payment.id,
        amount: rub("40.00"),
        description: "Брак",
        metadata: { case: "7" },
      },
    });
    expect(copies).toEqual([first, first]);
    expect(await shop.refund(payment, "60.01")).toMatchObject(invalid("amount"));
    expect(await shop.v3(`GET /payments/${payment.id}`)).toMatchObject({
      refunded_amount: rub("40.00"),
      refundable: true,
    });
    expect((await shop.told(payment.id, "payment.succeeded", "refund.succeeded"))[1]).toEqual(withoutHttp(first));
    expect((await shop.v3(`GET /refunds?payment_id=${payment.id}`)).items).toEqual([withoutHttp(first)]);
  });

  test("that the bank declines is cancelled", async () => {
    const declined = await shop.refund(await shop.paid({}, CARDS.noRefunds), "100.00");
    expect(declined).toMatchObject({
      http: 200,
      status: "canceled",
      cancellation_details: { party: "refund_network" },
    });
    expect((await shop.v3("GET /refunds?status=canceled")).items).toEqual([withoutHttp(declined)]);
  });
});

test("a capture that the bank has not answered gets status 500, and the payment is still held", async () => {
  const { id } = await shop.paid({ capture: false });
  const capture = () => shop.v3(`POST /payments/${id}/capture`, {}, { "idempotence-key": "silent" });
  await gateway.issuerFaults({ mute: ["022"] });
  expect(await capture()).toMatchObject({ http: 500, code: "internal_server_error", retry_after: 1000 });
  expect(await shop.v3(`GET /payments/${id}`)).toMatchObject({ status: "waiting_for_capture" });
  await gateway.issuerFaults({});
  gateway.clock.advance(MINUTE_MS);
  gateway.deps.recovery.wake();
  await shop.told(id, "payment.waiting_for_capture", "payment.succeeded");
  expect(await capture()).toMatchObject({ http: 200, status: "succeeded", amount: rub("100.00") });
});

test("what the bank has refused stays canceled, even if it turns out to have been approved", async () => {
  const [held, paid] = [await shop.paid({ capture: false }, CARDS.noCaptures), await shop.paid({}, CARDS.noRefunds)];
  await shop.v3(`POST /payments/${held.id}/capture`);
  const refund = await shop.refund(paid, "30.00");
  const [capture] = await gateway.sql`select id from documents where order_id = ${held.id} and kind = 'capture'`;
  for (const [{ id }, { id: orderId }] of [
    [capture, held],
    [refund, paid],
  ])
    await decide(gateway.deps, { partyId: shop.partyId, orderId, id }, { outcome: "approved", by: "operator" });
  expect([await shop.native(held.id), await shop.native(paid.id)]).toMatchObject([
    { status: "succeeded" },
    { amountRefunded: 30_00 },
  ]);
  for (const path of [`payments/${held.id}`, `refunds/${refund.id}`])
    expect(await shop.v3(`GET /${path}`)).toMatchObject({ status: "canceled" });
  await shop.told(held.id, "payment.waiting_for_capture", "payment.canceled");
  await shop.told(paid.id, "payment.succeeded");
});

describe("a saved payment method", () => {
  test("is charged without the payer, until its mandate is cancelled", async () => {
    const first = await shop.paid({ save_payment_method: true, merchant_customer_id: "anna@example.com" });
    const { id } = first.payment_method;
    expect(first).toMatchObject({
      merchant_customer_id: "anna@example.com",
      payment_method: { saved: true, status: "active" },
    });
    const charge = (headers) =>
      shop.v3("POST /payments", { amount: rub("5.00"), capture: true, payment_method_id: id }, headers);
    const before = await gateway.charged();
    const [charged, copy] = await Promise.all([1, 2].map(() => charge({ "idempotence-key": "march" })));
    expect(charged).toMatchObject({
      status: "succeeded",
      payment_method: { id, saved: true, card: { last4: "1111" } },
    });
    expect([copy, (await gateway.charged()) - before]).toEqual([charged, 5_00]);

    await shop.api(`POST /mandates/${(await shop.native(first.id)).mandateId}/cancel`);
    expect(await charge()).toMatchObject({
      status: "canceled",
      cancellation_details: { reason: "permission_revoked" },
    });
    expect(await shop.v3(`GET /payment_methods/${id}`)).toMatchObject({ saved: false, status: "inactive" });
    expect(await shop.create({ payment_method_id: (await shop.paid()).id })).toMatchObject(
      invalid("payment_method_id"),
    );
  });

  test("can be made with no payment", async () => {
    const { id, confirmation, status } = await shop.v3("POST /payment_methods", {
      type: "bank_card",
      confirmation: REDIRECT,
    });
    expect(status).toBe("pending");
    await openPage(confirmation.confirmation_url).enter(CARDS.noFundsLater);
    const active = await shop.v3(`GET /payment_methods/${id}`);
    expect(active).toMatchObject({ saved: true, status: "active", card: { last4: "5118" } });
    expect(await shop.told(id, "payment_method.active")).toEqual([withoutHttp(active)]);
    expect(await shop.v3(`GET /payments/${id}`)).toMatchObject({ http: 404 });
    expect(await shop.create({ payment_method_id: id })).toMatchObject({
      ...{
        http: 200,
        status: "canceled",
        cancellation_details: { party: "payment_network", reason: "insufficient_funds" },
      },
    });
  });
});

describe("a request", () => {
  test("needs the shop's own id and key, and sees only that shop's objects", async () => {
    const [other, payment] = [await shops.open(), await shop.paid({ save_payment_method: true })];
    const refund = await shop.refund(payment, "1.00");
    for (const authorization of [
      undefined,
      "Basic !",
      `Basic ${btoa(`${shop.shopId}:${other.secretKey}`)}`,
      `Bearer ${shop.secretKey}`,
    ])
      expect(await shop.v3("GET /me", undefined, { authorization })).toMatchObject({
        http: 401,
        code: "invalid_credentials",
      });

    const yookassa = { shopId: 777, secretKey: other.secretKey };
    await shop.configure({ otherTerminals: [{ number: "1002", yookassa }] });
    const asSibling = (route, body) =>
      shop.v3(route, body, { authorization: `Basic ${btoa(`777:${other.secretKey}`)}` });
    for (const v3 of [other.v3, asSibling]) {
      const routes = [
        `GET /payments/${payment.id}`,
        `POST /payments/${payment.id}/capture`,
        `GET /refunds/${refund.id}`,
      ];
      for (const route of [...routes, `GET /payment_methods/${payment.id}`])
        expect(await v3(route)).toMatchObject({ http: 404, code: "not_found" });
      const amount = rub("1.00");
      expect(await v3("POST /refunds", { payment_id: payment.id, amount })).toMatchObject(invalid("payment_id"));
      expect(await v3("POST /payments", { payment_method_id: payment.id, amount })).toMatchObject(
        invalid("payment_method_id"),
      );
      expect([(await v3("GET /payments")).items, (await v3("GET /refunds")).items]).toEqual([[], []]);
    }
  });

  test("has one effect for each Idempotence-Key", async () => {
    const withKey = (key, fields) => shop.create(fields, { "idempotence-key": key });
    expect(await withKey(undefined)).toMatchObject(invalid("Idempotence-Key"));
    expect(await withKey("k".repeat(65))).toMatchObject(invalid("Idempotence-Key"));
    // A request that was refused leaves its key free.
    expect(await withKey("order-1", { recipient: { gateway_id: "9" } })).toMatchObject(invalid("recipient.gateway_id"));
    const first = await withKey("order-1", { metadata: { a: "1", b: "2" }, capture: false });
    expect(await withKey("order-1", { capture: false, metadata: { b: "2", a: "1" } })).toEqual(first);
    expect(await withKey("order-1", { amount: rub("1.00") })).toMatchObject(invalid("Idempotence-Key"));
    await openPage(first.confirmation.confirmation_url).enter(CARDS.visa);
    const captured = await shop.v3(`POST /payments/${first.id}/capture`, {}, { "idempotence-key": "order-1" });
    expect(captured.status).toBe("succeeded");
    expect(await withKey("order-1", { metadata: { a: "1", b: "2" }, capture: false })).toEqual(captured);
  });

  test.each([
    [{ amount: rub(100) }, { amount: rub("100.00") }],
    [{ amount: rub("100") }, { amount: rub("100.00") }],
    [{ amount: { value: 0.1 + 0.2, currency: "rub" } }, { amount: rub("0.30") }],
    [{ amount: rub("99.900") }, { amount: rub("99.90") }],
    [
      { metadata: { id: 7, gift: true, none: null, blank: "", $yookassa: "x" } },
      { metadata: { id: "7", gift: "true", none: null, blank: "", $yookassa: "x" } },
    ],
    [
      {
        metadata: [],
        transfers: [],
        deal: null,
        receipt: { items: [] },
        description: "",
        payment_method_data: { type: "" },
      },
      {},
    ],
    [{ capture: "true", save_payment_method: 0, description: 72, test: true, client_ip: "::1" }, { description: "72" }],
    [{ confirmation: undefined }, { confirmation: { type: "redirect" } }],
    [{ description: "4111 1111 1111 1111" }, { description: "411111******1111" }],
  ])("may be as loose as %j", async (given, shown) => {
    expect(await shop.create(given)).toMatchObject({ http: 200, status: "pending", ...shown });
  });

  test.each([
    ["amount", { amount: undefined }],
    ["amount.value", { amount: rub("0.00") }],
    ["amount.value", { amount: rub("1.005") }],
    ["amount.value", { amount: rub(-1) }],
    ["amount.currency", { amount: { value: "1", currency: "USD" } }],
    ["description", { description: "я".repeat(129) }],
    ["metadata", { metadata: Object.fromEntries(Array.from({ length: 17 }, (_, index) => [index, "a"])) }],
    ["metadata", { metadata: { ["k".repeat(33)]: "a" } }],
    ["metadata.cart", { metadata: { cart: { id: 1 } } }],
    ["confirmation.return_url", { confirmation: { type: "redirect" } }],
    ["confirmation.return_url", { confirmation: { type: "redirect", return_url: "javascript:alert(1)" } }],
    ["confirmation.type", { confirmation: { type: "embedded" } }],
    ["confirmation.type", { ...QR, payment_method_data: { type: "bank_card" } }],
    ["payment_method_data.type", { payment_method_data: { type: "yoo_money" } }],
    ["payment_method_data.type", { payment_method_data: { type: "tinkoff_bank" } }],
    [
      "payment_method_data.card",
      { payment_method_data: { type: "bank_card", card: { number: "4111111111111112", csc: "739" } } },
    ],
    ["capture", { ...QR, capture: false }],
    ["save_payment_method", { ...QR, save_payment_method: true }],
    [
      "receipt",
      {
        receipt: { email: "a@example.com", items: [{ description: "a", quantity: 1, amount: rub(100), vat_code: 1 }] },
      },
    ],
    ["transfers", { transfers: [{ account_id: "1", amount: rub("100.00") }] }],
    ...["deal", "airline", "payment_token", "payment_order", "receiver", "statements", "captrue"].map((name) => [
      name,
      { [name]: "a" },
    ]),
  ])("is refused by naming %s: %j", async (parameter, given) => {
    expect(await shop.create(given)).toMatchObject(invalid(parameter));
  });

  test("gets the API's own error for any other mistake", async () => {
    expect(await shop.v3("POST /payments", "{")).toMatchObject({ http: 400, code: "invalid_request" });
    expect(await shop.v3("GET /payments/none")).toMatchObject({ http: 404, code: "not_found" });
    expect(await shop.v3("GET /nothing")).toMatchObject({ http: 404, code: "not_found" });
    expect(await shop.v3("GET /payments/1/cancel")).toMatchObject({ http: 405 });
    for (const route of ["POST /deals", "GET /personal_data/1", "GET /sbp_banks"])
      expect(await shop.v3(route)).toMatchObject({ http: 403, code: "forbidden" });
    expect(await shop.v3("GET /me?on_behalf_of=1")).toMatchObject(invalid("on_behalf_of"));
    for (const path of ["/payments/", "//payments"]) expect((await shop.v3(`GET ${path}`)).type).toBe("list");
  });
});

test("a list has every filter, and cursors", async () => {
  const own = await shops.open();
  const held = await own.paid({ capture: false });
  const [sale, bySbp, pending] = [await own.paid(), await own.create(QR), await own.create()];
  const captured = await own.v3(`POST /payments/${held.id}/capture`);
  await own.api("POST /payments", { amount: 1 });
  const idsOf = async (query) => (await own.v3(`GET /payments?${query}`)).items.map(({ id }) => id);
  const moscow = `${new Date(Date.parse(sale.created_at) + 3 * HOUR_MS).toISOString().slice(0, -1)}+03:00`;
  const cases = {
    "": [pending, bySbp, sale, held],
    "status=succeeded&cursor=undefined": [sale, held],
    "status=pending&payment_method=sbp": [bySbp],
    "payment_method=yoo_money": [],
    [`created_at.gte=${moscow}`]: [pending, bySbp, sale],
    [`created_at.gt=${sale.created_at}`]: [pending, bySbp],
    [`created_at.lte=${sale.created_at}`]: [sale, held],
    [`created_at.lt=${sale.created_at}`]: [held],
    [`captured_at.gte=${captured.captured_at}`]: [held],
    [`captured_at.gt=${captured.captured_at}`]: [],
    [`captured_at.lte=${captured.captured_at}`]: [sale, held],
    [`captured_at.lt=${captured.captured_at}`]: [sale],
  };
  for (const [query, payments] of Object.entries(cases))
    expect(await idsOf(query), query).toEqual(payments.map(({ id }) => id));

  const first = await own.v3("GET /payments?limit=1&payment_method=bank_card");
  const last = await own.v3(`GET /payments?limit=1&payment_method=bank_card&cursor=${first.next_cursor}`);
  expect([first.items, last.items, last.next_cursor]).toEqual([
    [withoutHttp(sale)],
    [withoutHttp(captured)],
    undefined,
  ]);
  for (const query of ["limit=101", "cursor=1", "status=paid", "created_at.gt=2027-02-30", "metadata=1"])
    expect(await own.v3(`GET /payments?${query}`)).toMatchObject(invalid(query.split("=")[0]));
});

test("a suspended shop is disabled, and can only read and release", async () => {
  const own = await shops.open();
  const me = { account_id: own.shopId, status: "enabled", test: true, fiscalization_enabled: false };
  expect(await own.v3("GET /me")).toMatchObject({
    ...me,
    payment_methods: expect.arrayContaining(["bank_card", "sbp"]),
  });
  const { id } = await own.paid({ capture: false });
  await own.configure({ terminal: { state: "suspended" } });
  expect(await own.v3("GET /me")).toMatchObject({ status: "disabled" });
  expect(await own.create()).toMatchObject({ http: 403, code: "forbidden" });
  expect(await own.v3(`POST /payments/${id}/capture`)).toMatchObject({ http: 403, code: "forbidden" });
  expect(await own.v3(`POST /payments/${id}/cancel`)).toMatchObject({ status: "canceled" });
});

test("a notification is sent again until it gets 200, and a payment or a hold expires", async () => {
  const own = await shops.open();
  own.receiver.respond = async () => 204;
  const [held, unpaid] = [await own.paid({ capture: false }), await own.create()];
  const delivery = async () =>
    (await own.api("GET /events")).data.find(({ channel, type }) => channel === "yookassa" && type.endsWith("capture"))
      .delivery;
  await expect.poll(delivery).toMatchObject({ status: "pending", lastResult: "HTTP 204" });
  own.receiver.respond = async () => 200;
  gateway.clock.advance(20 * MINUTE_MS);
  await expect.poll(delivery).toMatchObject({ status: "delivered", tries: 2 });
  expect(own.heard()[1]).toEqual(own.heard()[0]);

  const expired = (reason) => ({ status: "canceled", cancellation_details: { party: "yoo_money", reason } });
  expect(await own.v3(`GET /payments/${unpaid.id}`)).toMatchObject(expired("expired_on_confirmation"));
  expect(await own.told(unpaid.id, "payment.canceled")).toMatchObject([expired("expired_on_confirmation")]);
  gateway.clock.advance(7 * DAY_MS);
  await releaseExpiredHolds(gateway.deps);
  expect(await own.v3(`GET /payments/${held.id}`)).toMatchObject(expired("expired_on_capture"));
});

shops.testAgainstSchema();
