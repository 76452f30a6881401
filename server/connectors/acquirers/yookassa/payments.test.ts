import { describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { FISCAL } from "../../../testing/api.ts";
import { CARDS, CVC } from "../../../testing/payer.ts";
import { useYookassa } from "./testing.ts";

const { gateway, twin, shopAt, eventually, skip } = useYookassa();
const HOLD = { capture: "manual" };
const MANDATE = { mandate: "recurring" };

/** A shop that has been paid 100.00 with a card which it may charge again. `charge` is for 25.00. */
async function shopWithMandate({ number, fields, ...options } = {}) {
  const shop = await shopAt(options);
  const { mandateId } = await (await shop.paid({ ...MANDATE, ...fields }, number)).get();
  return {
    ...shop,
    charge: (more) => shop.api(`POST /mandates/${mandateId}/charges`, { amount: 25_00, ...more }),
    mandate: () => shop.api(`GET /mandates/${mandateId}`),
    latest: async () => (await shop.documents()).at(-1),
  };
}

describe("a card on YooKassa's page", () => {
  test("pays after a challenge, sends the payer back, and is refunded in parts", async () => {
    const shop = await shopAt();
    const payment = await shop.order({ description: `Кофе <b>${"😀".repeat(125)}` });
    const back = (await twin.payByCard(await payment.link(), CARDS.challenge)).headers.get("location");
    expect([back, await payment.get()]).toMatchObject([`${payment.page.url}?source=card`, { status: "succeeded" }]);
    const [{ id, rrn, description }] = await shop.atBank();
    expect(description).toBe(`Кофе <b>${"😀".repeat(120)}`);
    expect(await shop.documents()).toMatchObject([{ card_mask: "400000******0101", rrn, issuer_reference: id }]);
    for (const amount of [30_05, 30_05])
      expect(await payment.do("refunds", { amount })).toMatchObject({ http: 201, status: "succeeded" });
    expect(await shop.account.standingOf(id)).toEqual({ heldMinor: 0n, chargedMinor: 39_90n });
  });

  test("is held, and then captured in part, freed, or failed by a refused capture", async () => {
    const shop = await shopAt();
    const [captured, freed, refused] = [
      await shop.paid(HOLD),
      await shop.paid(HOLD),
      await shop.paid(HOLD, CARDS.noCaptures),
    ];
    expect((await captured.do("cancel", { amount: 30_00 })).http).toBe(402);
    await captured.do("capture", { amount: 60_00 });
    await freed.do("cancel", {});
    await refused.do("capture", {});
    await refused.becomes({ status: "failed" });
    await eventually(shop.atBank).toMatchObject([
      { status: "succeeded", held: 0, charged: 60_00, refunds: [] },
      { status: "canceled", held: 0 },
      { status: "canceled", held: 0 },
    ]);
  });

  test("whose address is lost is opened again, and the list is not read meanwhile", async () => {
    const shop = await shopAt();
    const payment = await shop.order();
    await twin.faults({ mute: ["payments"] });
    expect((await payment.page.choose("card")).invoice).toEqual({ failure: "issuer-unavailable" });
    await twin.faults({});
    await twin.payByCard(await payment.link());
    const [lost] = await shop.invoices();
    await eventually(async () => (await shop.invoices())[0].due_at - lost.created_at).toBeGreaterThan(5000);
    expect([await shop.totals(), shop.sent("GET /payments?")]).toMatchObject([{ charged: 100_00 }, []]);
  });

  test("a hold that YooKassa's cabinet has freed cannot be captured", async () => {
    const shop = await shopAt();
    const payment = await shop.paid(HOLD);
    await twin.inCabinet((await shop.atBank())[0].id, "cancel");
    await payment.do("capture", {});
    await payment.becomes({ status: "failed", amountCaptured: 0 });
  });

  test("each decline has its ISO code and YooKassa's reason, and the payer may try again", async () => {
    const shop = await shopAt();
    const payment = await shop.order();
    const codes = {
      ...{ issuer_unavailable: "91", internal_timeout: "96", insufficient_funds: "51" },
      ...{ fraud_suspected: "59", payment_method_restricted: "62", general_decline: "05" },
    };
    for (const decline of Object.keys(codes)) {
      await twin.faults({ decline });
      await twin.payByCard(await payment.link());
    }
    await twin.faults({});
    await twin.payByCard(await payment.link(), CARDS.challenge, { codes: ["1", "2", "3"] });
    await twin.payByCard(await payment.link());
    expect(await shop.documents()).toMatchObject([
      ...Object.entries(codes).map(([bankCode, code]) => ({ response_code: code, tags: { bankCode } })),
      { state: "declined", tags: { failedAuthentication: true } },
      { state: "approved" },
    ]);
  });

  test("a refund fails if the issuer or YooKassa refuses it, and one that is pending is waited for", async () => {
    const shop = await shopAt();
    const [refused, payment] = [await shop.paid({}, CARDS.noRefunds), await shop.paid()];
    expect(await refused.do("refunds", { amount: 10_00 })).toMatchObject({ http: 402 });
    expect(await payment.do("refunds", { amount: 99_50 })).toMatchObject({ http: 402 });
    await twin.faults({ slowRefunds: true });
    await payment.do("refunds", { amount: 10_00 });
    await eventually(() => shop.sent("GET /refunds").length).toBeGreaterThan(0);
    await twin.faults({});
    await payment.becomes({ refunds: [{ status: "failed" }, { status: "succeeded" }] });
    expect([await shop.totals(), shop.sent("POST /refunds").length]).toMatchObject([{ charged: 190_00 }, 3]);
  });

  test("a refund fails once its payment is three years old", async () => {
    const shop = await shopAt();
    const payment = await shop.paid();
    await twin.setClock(gateway.clock.now().getTime() + 1097 * DAY_MS);
    expect(await payment.do("refunds", { amount: 10_00 })).toMatchObject({ http: 402 });
    expect(await shop.totals()).toMatchObject({ charged: 100_00 });
  });

  test("a lost refund is told from the cabinet's of the same sum", async () => {
    const shop = await shopAt();
    const payment = await shop.paid();
    await twin.faults({ lose: ["refunds"], loseNotifications: true });
    await payment.do("refunds", { amount: 10_00 });
    await twin.inCabinet((await shop.atBank())[0].id, "refund", 10_00);
    await twin.faults({});
    await payment.becomes({ refunds: [{ status: "succeeded" }] });
    expect(await shop.totals()).toMatchObject({ charged: 80_00 });
  });
});

test("SBP and the wallets pay, refuse and are refunded", async () => {
  const shop = await shopAt({ methods: ["sbp", "tpay", "sberpay"] });
  for (const source of ["sbp", "tpay", "sberpay"]) {
    const payment = await shop.order();
    await twin.pay(await payment.link(source), { refuse: true });
    const link = await payment.link(source);
    expect(link.startsWith("https://qr.nspk.ru/")).toBe(source === "sbp");
    await twin.pay(link);
    expect(await payment.do("refunds", { amount: 40_00 })).toMatchObject({ status: "succeeded" });
  }
  const paid = (await shop.atBank()).filter(({ charged }) => charged === 60_00);
  expect(paid.map(({ type }) => type)).toEqual(["sbp", "tinkoff_bank", "sberbank"]);
});

describe("a notification", () => {
  test("of a refund in YooKassa's cabinet is traced to its payment, and shown to the operator", async () => {
    const shop = await shopAt();
    await shop.paid();
    await twin.inCabinet((await shop.atBank())[0].id, "refund", 5_00);
    expect(await gateway.sql`select * from bank_checks where party_id = ${shop.partyId}`).toMatchObject([
      { finding: "bank-differs" },
    ]);
  });

  test("of something else is acknowledged, and one that cannot be followed up is asked for again", async () => {
    const shop = await shopAt();
    const ofRefund = { event: "refund.succeeded", object: { id: "r", payment_id: crypto.randomUUID() } };
    expect(await shop.notify({ event: "payout.succeeded", object: { id: "po-1" } })).toBe(200);
    expect([await shop.notify(ofRefund), await shop.notify({ object: { id: "../me" } })]).toEqual([200, 400]);
    await twin.faults({ offline: true });
    expect(await shop.notify(ofRefund)).toBe(503);
  });
});

describe("a card on our page", () => {
  const OWN = { cards: "own", timeoutMs: 20_000 };

  test("pays in one call, gives a token, and is kept out of the logs and the tables", async () => {
    const shop = await shopAt(OWN);
    const payment = await shop.order(MANDATE);
    expect(await payment.page.enter(CARDS.noFunds)).toMatchObject({ name: "card", failure: "insufficient-funds" });
    expect(await payment.page.enter(CARDS.mastercard)).toMatchObject({ name: "paid" });
    const { mandateId } = await payment.get();
    expect(await shop.api(`POST /mandates/${mandateId}/charges`, { amount: 25_00 })).toMatchObject({
      status: "succeeded",
    });
    expect(shop.sent("POST").map(({ request }) => request.payment_method_data?.card.csc)).toEqual([
      CVC,
      CVC,
      undefined,
    ]);
    expect(JSON.stringify([gateway.logLines, await gateway.everyRow()])).not.toContain(CARDS.mastercard);
  });

  test("is challenged in a window of its own, whose return is enough with no notification", async () => {
    const shop = await shopAt(OWN);
    await twin.faults({ loseNotifications: true });
    const { page } = await shop.order(HOLD);
    const { post } = await page.enter(CARDS.challenge);
    expect([post.needsWindow, await shop.invoices()]).toMatchObject([
      true,
      [{ reference: (await shop.atBank())[0].id }],
    ]);
    const back = await fetch((await twin.typeCode(post.url, "123456")).headers.get("location"));
    expect([back.url, await page.poll(), await shop.totals()]).toMatchObject([
      `${page.url}/done`,
      { name: "paid" },
      { held: 100_00 },
    ]);
  });

  test("whose answer is lost is asked for again under its key", async () => {
    const shop = await shopAt(OWN);
    await twin.faults({ loseNotifications: true });
    expect(await (await shop.order()).page.enter(CARDS.silentIssuer)).toMatchObject({ name: "paid" });
    expect([shop.sent("POST").map(({ status }) => status), await shop.totals()]).toMatchObject([
      [500, 200],
      { charged: 100_00 },
    ]);
  });

  test("whose every answer is lost is found in the list, and no other card is sent meanwhile", async () => {
    const shop = await shopAt(OWN);
    await twin.faults({ mute: ["payments", "list"], loseNotifications: true });
    const [payment, newer] = [await shop.order(), await shop.order()];
    expect(await payment.page.enter(CARDS.visa)).toMatchObject({ name: "processing" });
    expect(await payment.page.newTab().enter(CARDS.mir)).toMatchObject({ failure: "issuer-unavailable" });
    await newer.page.enter(CARDS.visa);
    await twin.faults({ pageSize: 1 });
    await payment.becomes({ status: "succeeded" });
    await newer.becomes({ status: "succeeded" });
    expect(await shop.totals()).toMatchObject({ charged: 200_00 });
  });

  test("that never arrived is not paid by a notification of another payment, and makes way after a while", async () => {
    const shop = await shopAt(OWN);
    await (await shop.order()).page.enter(CARDS.visa);
    await twin.faults({ lose: ["payments"] });
    const payment = await shop.order();
    await payment.page.enter(CARDS.visa);
    await twin.faults({});
    const object = { id: (await shop.atBank())[0].id, metadata: shop.sent("POST").at(-1).request.metadata };
    expect(await shop.notify({ event: "payment.succeeded", object })).toBe(200);
    expect(await payment.page.enter(CARDS.mir)).toMatchObject({ failure: "issuer-unavailable" });
    await skip(2 * MINUTE_MS);
    expect(await payment.page.enter(CARDS.mir)).toMatchObject({ name: "paid" });
    expect(await shop.totals()).toMatchObject({ charged: 200_00 });
  });
});

describe("a saved card", () => {
  test("comes from a check that moves no money", async () => {
    const shop = await shopAt();
    const check = await shop.paid({ amount: 0, ...MANDATE });
    await check.becomes({ mandateId: expect.any(String) });
    await shop.api(`POST /mandates/${(await check.get()).mandateId}/charges`, { amount: 25_00 });
    expect(await shop.atBank()).toMatchObject([{ isCheck: true, charged: 0 }, { charged: 25_00 }]);
  });

  test("keeps its mandate through a fault of the shop's, and loses it when the payer revokes it", async () => {
    const shop = await shopWithMandate();
    for (const faults of [{ savingIsOff: true }, { throttle: true }, { decline: "issuer_unavailable" }]) {
      await twin.faults(faults);
      await shop.charge();
    }
    expect(await shop.mandate()).toMatchObject({ status: "active" });
    await twin.faults({ decline: "permission_revoked" });
    await shop.charge();
    expect((await shop.documents()).map(({ response_code }) => response_code)).toEqual(["00", "96", "91", "91", "R1"]);
    expect((await shop.mandate()).status).not.toBe("active");
  });

  test("whose charge is pending is asked about by YooKassa's id, and not sent again", async () => {
    const shop = await shopWithMandate();
    await twin.faults({ slowPayments: true });
    await shop.charge();
    await twin.faults({});
    await eventually(shop.latest).toMatchObject({ state: "approved" });
    expect(shop.sent("POST")).toHaveLength(2);
  });

  test("whose answer is lost is not declined by a refusal of its repeat", async () => {
    const shop = await shopWithMandate();
    await twin.faults({ mute: ["payments"] });
    await shop.charge();
    await twin.faults({ throttle: true });
    await eventually(() => shop.sent("POST").at(-1).status).toBe(429);
    await twin.faults({});
    await eventually(shop.latest).toMatchObject({ state: "approved" });
    expect(await shop.totals()).toMatchObject({ charged: 125_00 });
  });
});

describe("receipts", () => {
  const LINES = [
    { name: "Кофе", price: 30_00, quantity: 2, vat: "10" },
    { name: "Доставка", price: 40_00, vat: "none" },
  ];
  const receipt = { contact: "anna@example.com", lines: LINES };
  const only = (line, amount) => ({ amount, receipt: { ...receipt, lines: [line] } });
  const REGISTER = { hasRegister: true, terminal: FISCAL };
  const itemsAt = async (shop, index = 0) =>
    (await shop.atBank())[index].receipts.map(({ call, receipt }) => [
      call,
      ...receipt.items.map(({ description }) => description),
    ]);
  const oursOf = async (shop) => (await shop.api("GET /fiscal-receipts")).data;

  test("a shop that demands them gets the lines of each step, and our register none", async () => {
    const shop = await shopAt(REGISTER);
    const [held, sold] = [await shop.paid({ ...HOLD, receipt }), await shop.paid({ receipt })];
    await held.do("capture", only(LINES[0], 60_00));
    await held.do("refunds", only({ ...LINES[0], quantity: 1 }, 30_00));
    await sold.do("refunds", { amount: 100_00 });
    expect(await itemsAt(shop)).toEqual([
      ["payments", "Кофе", "Доставка"],
      ["capture", "Кофе"],
      ["refunds", "Кофе"],
    ]);
    expect((await shop.atBank())[0].receipts[0].receipt).toMatchObject({
      ...{ customer: { email: receipt.contact }, internet: true },
      items: [{ amount: { value: "30.00" }, quantity: 2, vat_code: 3, measure: "piece" }, { vat_code: 1 }],
    });
    expect([await shop.totals(), await oursOf(shop)]).toMatchObject([{ charged: 30_00, held: 0 }, []]);
  });

  test("any other shop is sent none, and ours registers it", async () => {
    const shop = await shopAt({ terminal: FISCAL });
    await shop.paid({ receipt });
    expect([shop.sent("POST").map(({ request }) => request.receipt), await oursOf(shop)]).toMatchObject([
      [undefined],
      [{}],
    ]);
  });

  test("a card on our page takes its receipt along, with a line for the payer's fee and one that is a kopeck off", async () => {
    const shop = await shopAt({
      ...REGISTER,
      cards: "own",
      receipts: "always",
      tariff: { percent: "2", paidBy: "payer" },
    });
    const lines = [{ name: "Чай", price: 33_33, quantity: 3, amount: 100_00, vat: "22" }];
    const { page } = await shop.order({ receipt: { contact: "+79001112233", lines } });
    const { requote } = await page.enter(CARDS.visa);
    expect(await page.enter(CARDS.visa, { agreedFee: requote.fee })).toMatchObject({ name: "paid" });
    expect(shop.sent("POST").map(({ request }) => request.receipt)).toMatchObject([
      {
        customer: { phone: "79001112233" },
        items: [{ amount: { value: "100.00" }, quantity: 1, vat_code: 11 }, { amount: { value: "2.00" } }],
      },
    ]);
    expect(await oursOf(shop)).toEqual([]);
  });

  test("a lost charge is made once, though its repeat would go under the other key", async () => {
    const shop = await shopWithMandate({ terminal: FISCAL, fields: { receipt } });
    await twin.faults({ mute: ["payments", "list"] });
    await shop.charge(only({ ...LINES[1], price: 25_00 }, 25_00));
    shop.reopen({ receipts: "always" });
    await twin.faults({});
    await eventually(shop.latest).toMatchObject({ state: "approved" });
    expect([await shop.totals(), (await oursOf(shop)).length]).toMatchObject([{ charged: 125_00 }, 2]);
  });

  test("a closing receipt goes to YooKassa too, with its marks", async () => {
    const shop = await shopAt(REGISTER);
    const lines = [{ ...LINES[1], price: 100_00, method: "full-prepayment" }];
    const payment = await shop.paid({ receipt: { ...receipt, lines } });
    const mark = { code: "010460123456789321ABC\u001d93dGVz" };
    await payment.do("closing-receipts", { lines: [{ ...LINES[1], price: 100_00, mark }] });
    await eventually(() => oursOf(shop)).toMatchObject([{ status: "with-bank" }]);
    expect((await shop.atBank())[0].receipts[1].receipt).toMatchObject({
      ...{ settlements: [{ type: "prepayment", amount: { value: "100.00" } }], timezone: 2 },
      items: [{ payment_mode: "full_payment", payment_subject: "marked", mark_code_info: { gs_1m: mark.code } }],
    });
  });

  test("what YooKassa's own service would refuse is refused with its order, if the account names that service", async () => {
    const shop = await shopAt({ hasService: true, terminal: FISCAL });
    const byPhone = { ...receipt, contact: "+79001112233" };
    const { invoice } = await (await shop.order({ receipt: byPhone })).page.choose("card");
    expect([invoice, await shop.atBank()]).toEqual([{ failure: "merchant-unavailable" }, []]);
    shop.reopen({ register: "yookassa" });
    const line = { ...LINES[1], price: 1_00 };
    const ofLines = (count) => ({ amount: count * 1_00, receipt: { ...receipt, lines: Array(count).fill(line) } });
    await expect(shop.order({ receipt: byPhone })).rejects.toThrow("only to an email address");
    await expect(shop.order(ofLines(81))).rejects.toThrow("more than 80 lines");
    await expect(shop.order(only({ ...line, price: 1, quantity: 100_000 }, 1000_00))).rejects.toThrow("99999.999");
    expect(await (await shop.paid(ofLines(80))).get()).toMatchObject({ status: "succeeded" });
  });

  test("an order with an agent's line is declined, since its receipt could not name the supplier", async () => {
    const shop = await shopAt(REGISTER);
    const supplier = { name: "ООО «Поставщик»", inn: "7700000016", phones: ["+79001112233"] };
    const lines = [{ ...LINES[1], price: 100_00, agent: { type: "attorney" }, supplier }];
    const { invoice } = await (await shop.order({ receipt: { ...receipt, lines } })).page.choose("card");
    expect([invoice, await shop.atBank()]).toEqual([{ failure: "merchant-unavailable" }, []]);
    expect(JSON.stringify(gateway.logLines)).toContain("takes no receipt with an agent's line");
  });
});

test("a wrong key fails the check, and keeps a capture waiting until it is put right", async () => {
  const shop = await shopAt();
  const payment = await shop.paid(HOLD);
  expect(await shop.account.check()).toBeUndefined();
  expect(await shop.reopen({ receipts: "always" }).check()).toContain("nobody would register them");
  expect(await shop.reopen({ secretKey: "mistyped" }).check()).toContain("refused the shopId or the secretKey");
  await payment.do("capture", {});
  expect((await shop.documents()).at(-1)).toMatchObject({ kind: "capture", state: "pending" });
  shop.reopen({});
  await payment.becomes({ status: "succeeded", amountCaptured: 100_00 });
});

// These come last, since they move the clock far.
describe("as time passes", () => {
  test("an unpaid payment runs out after an hour, and its payer gets another", async () => {
    const shop = await shopAt();
    const payment = await shop.order({ expiresInSeconds: 3 * 3600 });
    const first = await payment.link();
    await skip(HOUR_MS + MINUTE_MS);
    await eventually(shop.invoices).toMatchObject([{ state: "expired" }]);
    expect([(await payment.link()) === first, await shop.documents()]).toEqual([false, []]);
  });

  test("after a day's outage, which outlasts every key, nothing is done twice and no charge is made late", async () => {
    const [made, lost, refunding] = [await shopWithMandate(), await shopWithMandate(), await shopAt()];
    const sale = await refunding.paid();
    await twin.faults({ mute: ["payments", "refunds", "list"], loseNotifications: true });
    await Promise.all([made.charge(), sale.do("refunds", { amount: 10_00 })]);
    await twin.faults({ offline: true });
    await lost.charge();
    await skip(DAY_MS + HOUR_MS);
    await twin.faults({});
    await eventually(made.latest).toMatchObject({ state: "approved" });
    await eventually(lost.latest).toMatchObject({ state: "declined", response_code: "91" });
    await sale.becomes({ refunds: [{ status: "succeeded" }] });
    const totals = await Promise.all([made, lost, refunding].map((shop) => shop.totals()));
    expect(totals.map(({ charged }) => charged)).toEqual([125_00, 100_00, 90_00]);
  });
});
