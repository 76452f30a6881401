// Receipts, invoices, payouts and webhooks.
import { beforeAll, describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../platform/clock.ts";
import { FISCAL } from "../../testing/api.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { invalid, rub, yookassaShops } from "./testing.ts";

const gateway = useGateway();
const shops = yookassaShops(gateway);
let shop;
beforeAll(async () => {
  shop = await shops.open({ terminal: FISCAL });
});

const customer = { email: "anna@example.com", phone: "79130000003", full_name: "Анна Иванова" };
const item = (description, price, more) => ({ description, quantity: 1, amount: rub(price), vat_code: 11, ...more });
const [TEA, CUP] = [
  item("Чай", "20.00", { quantity: "3.00", vat_code: "3", measure: "piece" }),
  item("Чашка", "40.00"),
];
const receiptsOf = async (query) => (await shop.v3(`GET /receipts?${query}`)).items;
const settled = (type, value) => ({ customer, send: true, settlements: [{ type, amount: rub(value) }] });

describe("a receipt", () => {
  test("goes with a payment and with a refund, and is registered", async () => {
    const code = "0104600439931256215Abc1\u001d93dGVz";
    const marked = { ...CUP, payment_subject: "marked", mark_mode: 0, mark_code_info: { gs_1m: code } };
    const payment = await shop.paid({
      receipt: { customer, items: [TEA, marked], shipping_items: [TEA], tax_system_code: 1, timezone: 2 },
    });
    expect(await shop.told(payment.id, "payment.succeeded")).toMatchObject([{ receipt_registration: "pending" }]);
    expect(await shop.refund(payment, "20.00")).toMatchObject(invalid("receipt"));
    const refund = await shop.refund(payment, "20.00", { receipt: { items: [{ ...TEA, quantity: 1 }] } });

    await expect.poll(() => receiptsOf(`payment_id=${payment.id}&status=succeeded`)).toHaveLength(2);
    const [back, sale] = await receiptsOf(`payment_id=${payment.id}`);
    expect(sale).toMatchObject({
      ...{ type: "payment", payment_id: payment.id, tax_system_code: 1, fiscal_attribute: expect.any(String) },
      registered_at: expect.stringMatching(/\.\d{3}Z$/),
      items: [
        { ...TEA, quantity: 3, vat_code: 3, payment_mode: "full_payment" },
        { ...marked, mark_mode: "0" },
      ],
      settlements: [{ type: "cashless", amount: rub("100.00") }],
    });
    expect(await receiptsOf(`refund_id=${refund.id}`)).toEqual([{ ...back, type: "refund", refund_id: refund.id }]);
    expect(await shop.v3(`GET /receipts/${sale.id}`)).toEqual({ ...sale, http: 200 });
    for (const path of [`payments/${payment.id}`, `refunds/${refund.id}`])
      expect(await shop.v3(`GET /${path}`)).toMatchObject({ receipt_registration: "succeeded" });
    expect(await shop.native(payment.id)).toMatchObject({ email: customer.email, phone: "+79130000003" });

    const { v3 } = await shops.open();
    expect([(await v3(`GET /receipts/${sale.id}`)).http, (await v3("GET /receipts")).items]).toEqual([404, []]);
    expect(await shop.v3("GET /me")).toMatchObject({ fiscalization: { enabled: true }, itn: FISCAL.cashRegister.inn });
  });

  test("closes a prepayment once", async () => {
    const prepaid = { ...CUP, vat_code: 12, payment_mode: "full_prepayment" };
    const { id } = await shop.paid({ capture: false, receipt: { phone: customer.phone, items: [TEA, prepaid] } });
    // An amount that has been lost on the way must not be taken for "all of it".
    expect(await shop.v3(`POST /payments/${id}/capture`, { amount: {} })).toMatchObject({ code: "invalid_request" });
    await shop.v3(`POST /payments/${id}/capture`, { amount: rub("40.00"), receipt: { customer, items: [prepaid] } });
    const closing = { type: "payment", payment_id: id, items: [CUP], ...settled("prepayment", "40.00") };
    const close = (key) => shop.v3("POST /receipts", closing, { "idempotence-key": key });
    const closed = await close("first");
    expect(closed).toMatchObject({
      http: 200,
      settlements: closing.settlements,
      items: [{ payment_mode: "full_payment" }],
    });
    expect([(await close("first")).id, await close("second")]).toMatchObject([closed.id, invalid("payment_id")]);
  });

  test("may follow its payment, and is then no correction", async () => {
    const payment = await shop.paid();
    const refund = await shop.refund(payment, "40.00");
    const ofSale = { type: "payment", payment_id: payment.id, items: [TEA, CUP], ...settled("cashless", "100.00") };
    const post = (fields) => shop.v3("POST /receipts", { ...ofSale, ...fields });
    expect(await post(settled("cashless", "99.00"))).toMatchObject(invalid("settlements"));
    expect(await post({ items: [CUP], ...settled("cashless", "40.00") })).toMatchObject(invalid("items"));
    const sale = await post();
    expect([sale.type, (await post()).id]).toEqual(["payment", sale.id]);
    expect(await post({ items: [item("Торт", "100.00")] })).toMatchObject(invalid("payment_id"));
    const ofRefund = { type: "refund", refund_id: refund.id, items: [CUP], ...settled("cashless", "40.00") };
    expect(await shop.v3("POST /receipts", ofRefund)).toMatchObject({ type: "refund", refund_id: refund.id });
    await expect
      .poll(async () => (await shop.api(`GET /fiscal-receipts?paymentId=${(await shop.native(payment.id)).id}`)).data)
      .toMatchObject(
        ["refund", "sale"].map((kind) => ({ kind, purpose: "late", correction: null, status: "registered" })),
      );
  });

  test("takes a marking code in Base64, or the raw one beside its beginning", async () => {
    const [first, second] = ["0104600439931256215Abc2\u001d93dGVz", "0104600439931256215Abc3\u001d93dGVz"];
    const items = [{ gs_1m: btoa(first) }, { gs_1m: second.slice(0, 23), mark_code_raw: second }].map((codes) =>
      item("Чашка", "50.00", { payment_subject: "marked", mark_code_info: codes }),
    );
    const { id } = await shop.paid({ receipt: { customer, items } });
    const [receipt] = await receiptsOf(`payment_id=${id}`);
    expect(receipt.items.map((each) => each.mark_code_info)).toEqual([{ gs_1m: first }, { gs_1m: second }]);
  });

  test.each([
    ["receipt.items", { items: [CUP] }],
    ["receipt.customer", { customer: undefined }],
    ["receipt.customer.email", { customer: { email: "anna" } }],
    ["receipt.customer.inn", { customer: { ...customer, inn: "7700000010" } }],
    ["receipt.tax_system_code", { tax_system_code: 2 }],
    ["receipt.timezone", { timezone: 5 }],
    ["receipt.receipt_operational_details", { receipt_operational_details: { operation_id: 1 } }],
    ...Object.entries({
      ...{ vat_code: 13, quantity: 0, payment_subject: "lottery", payment_mode: "credit", excise: "1.00" },
      ...{ mark_code_info: { gs_1m: "1" }, mark_quantity: { numerator: 1, denominator: 2 } },
    }).map(([name, value]) => [`receipt.items[1].${name}`, { items: [TEA, { ...CUP, [name]: value }] }]),
  ])("is refused by naming %s", async (parameter, fields) => {
    expect(await shop.create({ receipt: { customer, items: [TEA, CUP], ...fields } })).toMatchObject(
      invalid(parameter),
    );
  });

  test("that breaks the law is refused by a strict terminal, in the API's words", async () => {
    const strict = await shops.open({ terminal: { cashRegister: { ...FISCAL.cashRegister, strict: true } } });
    expect(await strict.create()).toMatchObject(invalid("receipt"));
    expect(
      await strict.create({ receipt: { customer, items: [item("Чай", "100.00", { vat_code: 4 })] } }),
    ).toMatchObject({
      ...{ ...invalid("receipt.items[0].vat_code"), description: expect.stringContaining("must be 11") },
    });
  });
});

describe("a payout", () => {
  const toCard = (number) => ({ payout_destination_data: { type: "bank_card", card: { number } } });

  test("goes to a card once, from the shop's balance, and leaves no number behind", async () => {
    const own = await shops.open();
    const { payment_method: saved } = await own.paid({ save_payment_method: true });
    const send = (value, fields, headers) => own.v3("POST /payouts", { amount: rub(value), ...fields }, headers);
    const first = () => send("30.00", { ...toCard(CARDS.mir), metadata: { contract: 37 } }, { "idempotence-key": "p" });
    const [{ http: _, ...sent }, copy] = await Promise.all([first(), first()]);
    expect(sent).toMatchObject({
      status: "succeeded",
      payout_destination: { card: { last4: "0004", card_type: "Mir" } },
    });
    expect([copy, await own.v3(`GET /payouts/${sent.id}`)]).toMatchObject([sent, sent]);
    expect(await own.told(sent.id, "payout.succeeded")).toEqual([sent]);
    const toSaved = await send("10.00", { payment_method_id: saved.id });
    expect(toSaved).toMatchObject({ status: "succeeded", payout_destination: { card: { last4: "1111" } } });

    const before = await own.balance();
    const unroutable = await send("5.00", toCard("9999999999999995"));
    expect(unroutable).toMatchObject({ status: "canceled", cancellation_details: { party: "yoo_money" } });
    expect(await send("1000.00", toCard(CARDS.mir))).toMatchObject(invalid("amount"));
    expect(await send("1.00", toCard("2200 0000 0000 00041"))).toMatchObject(
      invalid("payout_destination_data.card.number"),
    );
    const bySbp = { payout_destination_data: { type: "sbp", phone: "79130000003", bank_id: "100000000111" } };
    expect(await send("1.00", bySbp)).toMatchObject(invalid("payout_destination_data.type"));
    expect(await own.balance()).toEqual(before);
    expect(await own.v3("GET /me")).toMatchObject({ payout_balance: rub((before.amount / 100).toFixed(2)) });

    const idsOf = async (path) => (await own.v3(`GET ${path}`)).items.map(({ id }) => id);
    expect(await idsOf("/payouts?status=succeeded")).toEqual([toSaved.id, sent.id]);
    expect(await idsOf("/payouts?payout_destination.type=sbp")).toEqual([]);
    expect(await idsOf("/payouts/search?metadata%5Bcontract%5D=37")).toEqual([sent.id]);
    expect(await idsOf("/payouts/search?metadata%5Bcontract%5D=")).toEqual([]);
    expect(await idsOf("/payments")).toEqual([saved.id]);

    const owner = await signedIn(gateway, "owner", own);
    const logged = async () => JSON.stringify(await owner("GET ~/requests"));
    await expect.poll(logged).toContain("/v3/payouts");
    const seen = (await logged()) + (await gateway.everyRow()) + gateway.logLines.join();
    for (const secret of [CARDS.mir, "0000 00041", own.secretKey]) expect(seen).not.toContain(secret);
  });
});

test("a webhook hears of its one event in this API's words, until it is deleted", async () => {
  const own = await shops.open({ block: { notifyUrl: undefined } });
  const wanted = { event: "refund.succeeded", url: `${own.receiver.url}/v3/refunds` };
  const { http: _, ...webhook } = await own.v3("POST /webhooks", wanted);
  expect(await own.v3("POST /webhooks", wanted)).toMatchObject({ ...wanted, id: webhook.id });
  expect(await own.v3("POST /webhooks", { ...wanted, event: "deal.closed" })).toMatchObject(invalid("event"));
  await own.api("POST /webhook-endpoints", { url: `${own.receiver.url}/native` });
  expect((await own.v3("GET /webhooks")).items).toEqual([webhook]);
  expect((await shop.v3(`DELETE /webhooks/${webhook.id}`)).http).toBe(404);

  const payment = await own.paid();
  const { id } = await own.refund(payment, "1.00");
  await expect
    .poll(() => own.heard("/v3/"))
    .toMatchObject([{ type: "notification", event: wanted.event, object: { id } }]);
  expect(await own.v3(`DELETE /webhooks/${webhook.id}`)).toEqual({ http: 200 });
  await own.refund(payment, "1.00");
  await expect.poll(() => own.heard("/native")).toHaveLength(3);
  expect(own.heard("/v3/")).toHaveLength(1);
  const { data } = await (await signedIn(gateway, "owner", own))("GET ~/changes");
  expect(data.filter(({ actor }) => actor.includes(own.shopId)).map(({ action }) => action)).toEqual([
    "delete webhook endpoint",
    ...Array(2).fill("create webhook endpoint"),
  ]);
});

test("an erased payer is gone from their payment", async () => {
  const personal = {
    description: "Для Бориса",
    metadata: { name: "Борис" },
    merchant_customer_id: "boris@example.com",
  };
  const { id } = await shop.paid(personal);
  await shop.told(id, "payment.succeeded");
  expect(await shop.api("POST /erasures", { userId: personal.merchant_customer_id })).toMatchObject({ http: 201 });
  expect(await shop.v3(`GET /payments/${id}`)).toMatchObject({ status: "succeeded", amount: rub("100.00") });
  expect(await gateway.everyRow()).not.toMatch(/Борис|boris@/);
});

describe("an invoice", () => {
  const cart = [{ description: "Чай", price: rub("60.00"), discount_price: rub("50.00"), quantity: 2 }];
  const invoice = (payment, fields) =>
    shop.v3("POST /invoices", {
      payment_data: {
        amount: rub("100.00"),
        capture: true,
        description: "Заказ 5",
        metadata: { order: "5" },
        ...payment,
      },
      ...{ cart, delivery_method_data: { type: "self" }, description: "Счёт 37", metadata: { invoice: "37" } },
      ...{ expires_at: new Date(gateway.clock.now().getTime() + DAY_MS).toISOString(), ...fields },
    });
  const latestPayment = async () => (await shop.v3("GET /payments?limit=1")).items[0];

  test("shows its cart, outlasts a decline, and has a payment once it is paid", async () => {
    const [earlier, created] = [await latestPayment(), await invoice()];
    expect(created).toMatchObject({ status: "pending", cart, description: "Счёт 37", metadata: { invoice: "37" } });
    const page = openPage(created.delivery_method.url);
    expect((await page.boot()).view.description).toBe("Счёт 37\nЧай: 2 × 50.00 RUB");
    await page.enter(CARDS.noFunds);
    expect([await shop.v3(`GET /invoices/${created.id}`), (await latestPayment()).id]).toEqual([created, earlier.id]);

    await page.enter(CARDS.visa);
    const { status, payment_details } = await shop.v3(`GET /invoices/${created.id}`);
    expect([status, payment_details]).toEqual(["succeeded", { id: (await latestPayment()).id, status }]);
    expect(await shop.told(payment_details.id, "payment.succeeded")).toMatchObject([
      { description: "Заказ 5", metadata: { order: "5" }, invoice_details: { id: created.id } },
    ]);
  });

  test("is refused by naming the parameter", async () => {
    expect(await invoice({}, { expires_at: "2020-01-01T00:00:00Z" })).toMatchObject(invalid("expires_at"));
    const bySms = { delivery_method_data: { type: "sms", phone: "79130000003" } };
    expect(await invoice({}, bySms)).toMatchObject(invalid("delivery_method_data.type"));
    expect(await invoice({ receipt: { customer, items: [CUP] } })).toMatchObject(invalid("payment_data.receipt.items"));
  });

  test("is cancelled with its hold, or when it expires", async () => {
    const [held, unpaid] = [await invoice({ capture: false }), await invoice()];
    const get = ({ id }) => shop.v3(`GET /invoices/${id}`);
    await openPage(held.delivery_method.url).enter(CARDS.visa);
    const { status, payment_details } = await get(held);
    expect([status, payment_details.status]).toEqual(["pending", "waiting_for_capture"]);
    await shop.v3(`POST /payments/${payment_details.id}/cancel`);
    expect(await get(held)).toMatchObject({ status: "canceled", cancellation_details: { reason: "payment_canceled" } });
    gateway.clock.advance(23 * HOUR_MS);
    expect(await get(unpaid)).toMatchObject({ status: "pending" });
    gateway.clock.advance(2 * HOUR_MS);
    expect(await get(unpaid)).toMatchObject({
      status: "canceled",
      cancellation_details: { reason: "invoice_expired" },
    });
  });
});

shops.testAgainstSchema();
