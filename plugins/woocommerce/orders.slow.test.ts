// An order's life, with the plug-in in PHP against a real gateway.
import { describe, expect, test } from "vitest";
import { useGateway } from "../../server/testing/gateway.ts";
import { CARDS, openPage } from "../../server/testing/payer.ts";
import { orderOf, refundOf, startPhp, startShop } from "./testing/shop.ts";

const gateway = useGateway();

async function shopWithOrder(settings) {
  const shop = await startShop(gateway, settings);
  return { shop, order: await shop.order() };
}

async function paidOrder(settings, card) {
  const { shop, order } = await shopWithOrder(settings);
  await order.pay(card);
  return { shop, order };
}

const lastNote = async (order) => (await order.read()).notes.at(-1);

describe("a webhook", () => {
  test("is taken only as the gateway signed it, and only for five minutes", async () => {
    const { shop, order } = await shopWithOrder();
    await order.payUnheard();
    const { headers, body } = await shop.webhook("payment.succeeded");
    const altered = [
      { headers, body: body.replace("10000", "10001") },
      { headers: { ...headers, id: "evt_other" }, body },
      { headers: { ...headers, timestamp: String(Number(headers.timestamp) + 1) }, body },
      { headers: { ...headers, signature: headers.signature.replace("v1,", "v2,") }, body },
      { headers: { id: "", timestamp: "", signature: "" }, body },
    ];
    for (const each of altered) expect(await shop.deliver(each)).toBe(401);
    for (const seconds of [600, -600]) expect(await shop.deliver({ headers, body }, seconds)).toBe(401);
    expect(await (await startShop(gateway)).deliver({ headers, body })).toBe(401);
    expect(await startPhp()("webhook", headers, body)).toBe(401);
    expect((await order.read()).status).toBe("pending");
    expect([await shop.deliver({ headers, body }), (await order.read()).status]).toEqual([200, "processing"]);
  });

  test("is taken while it carries two signatures, and saving the settings again keeps one endpoint", async () => {
    const { shop, order } = await shopWithOrder();
    await shop.connect();
    const [endpoint, ...others] = (await shop.merchant.api("GET /webhook-endpoints")).data;
    await shop.merchant.api(`POST /webhook-endpoints/${endpoint.id}/rotate-secret`);
    await order.payUnheard();
    const sent = await shop.webhook("payment.succeeded");
    expect([others, sent.headers.signature.split(" ").length, await shop.deliver(sent)]).toEqual([[], 2, 200]);
  });

  test("changes nothing when it comes again, or after a later one", async () => {
    const { shop, order } = await shopWithOrder({ capture: "manual" });
    await order.payUnheard(CARDS.noFunds);
    await order.payUnheard();
    await order.atGateway("capture");
    await order.atGateway("refunds", { amount: 30_00 });
    await shop.hear("refund.succeeded");
    const settled = await order.read();
    expect(settled).toMatchObject({ status: "processing", refunded: 30_00 });
    for (const type of ["payment.succeeded", "payment.authorised", "payment.declined", "refund.succeeded"])
      expect([await shop.hear(type), await order.read()]).toEqual([200, settled]);
  });

  test.each([{ total: "150.00" }, { currency: "USD" }])("does not pay an order that now has %o", async (change) => {
    const { shop, order } = await shopWithOrder();
    await order.payUnheard();
    await order.edit(change);
    await shop.hear("payment.succeeded");
    expect((await order.read()).status).toBe("on-hold");
    expect(await lastNote(order)).toContain("The payment is for 100.00 RUB, but the order is for");
  });

  test("of another shop's payment, for an order with the same number, is passed over", async () => {
    const { shop, order } = await shopWithOrder();
    await order.place();
    await shop.merchant.paid({ metadata: { woocommerce_order: String(order.id) } });
    expect([await shop.hear("payment.succeeded"), (await order.read()).status]).toEqual([200, "pending"]);
  });

  test("is asked for again if the payment cannot be read", async () => {
    const { shop, order } = await shopWithOrder();
    await order.payUnheard();
    await expect(shop.connect({ secret_key: "wrong" })).rejects.toThrow("The secret key is wrong");
    expect(await shop.hear("payment.succeeded")).toBe(503);
  });
});

describe("nobody is charged twice", () => {
  test("a retry after a decline, and a second tab, get the same payment", async () => {
    const { shop, order } = await shopWithOrder();
    const url = await order.place();
    await openPage(url).enter(CARDS.noFunds);
    expect([await order.place(), await lastNote(order)]).toEqual([url, expect.stringContaining("insufficient-funds")]);
    await openPage(url).enter(CARDS.visa);
    expect(await order.place()).toContain("sluice_return");
    expect([await shop.statuses(), (await order.read()).status]).toEqual([["succeeded"], "processing"]);
  });

  test("a payment whose answer was lost is found again", async () => {
    const { shop, order } = await shopWithOrder();
    await shop.call("lose", "answer");
    await expect(order.place()).rejects.toThrow("The payment could not be started");
    await order.pay();
    expect(await shop.statuses()).toEqual(["succeeded"]);
  });

  test("another total closes the first payment, and one that has ended is replaced", async () => {
    const { shop, order } = await shopWithOrder();
    await order.place();
    await order.edit({ total: "120.00" });
    await order.place();
    await order.atGateway("cancel");
    await order.pay();
    expect(await shop.statuses()).toEqual(["cancelled", "cancelled", "succeeded"]);
    expect((await order.payment()).amountCaptured).toBe(120_00);
  });

  test("no new payment is made until the first is known to be closed", async () => {
    const { shop, order } = await shopWithOrder();
    await order.place();
    const next = await shop.order();
    await shop.call("lose", "request");
    await expect(next.place()).rejects.toThrow("The payment could not be started");
    expect(await shop.statuses()).toEqual(["pending"]);
    await next.place();
    expect([await shop.statuses(), (await order.read()).status]).toEqual([["cancelled", "pending"], "cancelled"]);
  });

  test("a payer whose earlier order turns out to be paid is told so, unless its cart was emptied", async () => {
    const { shop, order } = await shopWithOrder();
    await order.payUnheard();
    const next = await shop.order();
    await expect(next.place()).rejects.toThrow(`You have already paid for order ${order.id}`);
    expect([await shop.statuses(), (await order.read()).status]).toEqual([["succeeded"], "processing"]);
    await next.pay();
    await shop.call("emptyCart");
    expect(await (await shop.order()).place()).toContain("/pay/");
  });

  test("a paid order that a second tab has set back to pending is not paid again", async () => {
    const { shop, order } = await paidOrder();
    await order.edit({ status: "pending" });
    await order.place();
    expect([await shop.statuses(), (await order.read()).status]).toEqual([["succeeded"], "processing"]);
  });

  test("another payment method, or a cancelled order, closes the payment", async () => {
    const { shop, order } = await shopWithOrder();
    await order.place();
    await order.edit({ payment_method: "cod" });
    await shop.call("placeOtherwise", order.id);
    const next = await shop.order();
    await next.place();
    await next.edit({ status: "cancelled" });
    expect(await shop.statuses()).toEqual(["cancelled", "cancelled"]);
  });

  test("money that comes for an order with another method is noted, and its refund is not the order's", async () => {
    const { order } = await shopWithOrder();
    await order.payUnheard();
    await order.edit({ payment_method: "cod", status: "processing" });
    await order.atGateway("refunds");
    await order.act("refresh");
    expect(await order.read()).toMatchObject({ status: "processing", payment_method: "cod", refunded: 0 });
    expect(await lastNote(order)).toContain("100.00 RUB came by payment");
  });
});

describe("a hold", () => {
  const HOLD = { capture: "manual" };

  test.each([
    { action: "capture", status: "processing", payment: { status: "succeeded", amountCaptured: 100_00 } },
    { edit: { status: "completed" }, status: "completed", payment: { amountCaptured: 100_00 } },
    { edit: { status: "processing", total: "60.00" }, status: "processing", payment: { amountCaptured: 60_00 } },
    { edit: { status: "processing", total: "100.01" }, status: "on-hold", payment: { status: "authorised" } },
    { action: "release", status: "cancelled", payment: { status: "cancelled" } },
    { edit: { status: "cancelled" }, status: "cancelled", payment: { status: "cancelled" } },
    { action: "capture", card: CARDS.noCaptures, status: "failed", payment: { amountCaptured: 0 } },
  ])("is followed by the order and the payment: %j", async ({ action, edit, card, status, payment }) => {
    const { order } = await paidOrder(HOLD, card);
    expect((await order.read()).status).toBe("on-hold");
    await (action ? order.act(action) : order.edit(edit));
    await order.act("refresh");
    expect([await order.read(), await order.payment()]).toMatchObject([{ status }, payment]);
  });

  test("whose capture was not answered stays on hold until the webhook comes", async () => {
    const { shop, order } = await paidOrder(HOLD);
    await shop.call("lose", "answer");
    await order.edit({ status: "processing", date_paid: 1 });
    expect(await order.read()).toMatchObject({ status: "on-hold", date_paid: null });
    await shop.hear("payment.succeeded");
    expect([await order.read(), await order.payment()]).toMatchObject([
      { status: "processing" },
      { amountCaptured: 100_00 },
    ]);
  });

  test("is captured less what was refunded by hand, which a later refund is not mistaken for", async () => {
    const { order } = await paidOrder(HOLD);
    await expect(order.refund(refundOf(25_00))).rejects.toThrow("No money has been taken");
    await order.refund({ ...refundOf(25_00), refund_payment: false });
    await order.act("capture");
    await order.atGateway("refunds", { amount: 25_00 });
    await order.act("refresh");
    expect([await order.read(), await order.payment()]).toMatchObject([{ refunded: 50_00 }, { amountCaptured: 75_00 }]);
  });
});

describe("a refund", () => {
  const refunded = async (order) => [(await order.read()).refunded, (await order.payment()).amountRefunded];

  test("may be made twice on purpose, but not from a page that did not show the first", async () => {
    const { order } = await paidOrder();
    await order.refund(refundOf(30_00), { refunded_amount: "0" });
    await expect(order.refund(refundOf(30_00), { refunded_amount: "0" })).rejects.toThrow("another refund meanwhile");
    await order.refund(refundOf(30_00), { refunded_amount: "30.00" });
    expect(await refunded(order)).toEqual([60_00, 60_00]);
  });

  test.each(["request", "answer"])("whose %s was lost is made once when it is tried again", async (what) => {
    const { shop, order } = await paidOrder();
    await shop.call("lose", what);
    await expect(order.refund(refundOf(30_00))).rejects.toThrow("may have been made");
    await order.refund(refundOf(30_00));
    if (what === "request") expect((await order.atGateway("refunds", await shop.call("lostRequest"))).http).toBe(200);
    await shop.hear("refund.succeeded");
    expect(await refunded(order)).toEqual([30_00, 30_00]);
  });

  test("whose answer was lost stops one of another amount, and is entered in its place", async () => {
    const { shop, order } = await paidOrder();
    await shop.call("lose", "answer");
    await expect(order.refund(refundOf(30_00), { refunded_amount: "0" })).rejects.toThrow("may have been made");
    await expect(order.refund(refundOf(31_00), { refunded_amount: "0" })).rejects.toThrow("another refund meanwhile");
    expect(await refunded(order)).toEqual([30_00, 30_00]);
  });

  test("whose answer was lost is not mistaken for an earlier one of that amount, made in cash", async () => {
    const { shop, order } = await paidOrder();
    await order.refund({ ...refundOf(30_00), refund_payment: false });
    await shop.call("lose", "answer");
    await expect(order.refund(refundOf(30_00))).rejects.toThrow("may have been made");
    await shop.hear("refund.succeeded");
    expect(await refunded(order)).toEqual([60_00, 30_00]);
  });

  test("made in the cabinet and entered by hand is listed once", async () => {
    const { shop, order } = await paidOrder();
    await order.refund({ ...refundOf(30_00), refund_payment: false });
    await order.atGateway("refunds", { amount: 30_00 });
    await shop.hear("refund.succeeded");
    expect(await refunded(order)).toEqual([30_00, 30_00]);
  });

  test("that is declined says so, and leaves nothing in the order", async () => {
    const { order } = await paidOrder({}, CARDS.noRefunds);
    await expect(order.refund(refundOf(30_00))).rejects.toThrow("The bank declined it");
    expect(await refunded(order)).toEqual([0, 0]);
  });

  test("that is taken back at the gateway leaves the order", async () => {
    const { shop, order } = await paidOrder();
    await order.refund(refundOf(100_00));
    await order.atGateway(`refunds/${(await order.payment()).refunds[0].id}/cancel`);
    await shop.hear("refund.cancelled");
    expect(await order.read()).toMatchObject({ status: "on-hold", refunded: 0 });
  });

  test("stands in the order for a sale that is reversed at the gateway", async () => {
    const { order } = await paidOrder();
    for (const body of [{ amount: 40_00 }, {}]) {
      await order.atGateway("cancel", body);
      await order.act("refresh");
      await order.act("refresh");
    }
    expect(await order.read()).toMatchObject({ status: "refunded", refunded: 100_00 });
  });
});

test("a copy of a paid order is not taken for paid", async () => {
  const { shop, order } = await paidOrder();
  const { total, _sluice_payment } = await order.read();
  const copy = await shop.order({ total, _sluice_payment });
  await shop.call("emptyCart");
  expect([await copy.place(), (await copy.read()).status]).toEqual([expect.stringContaining("/pay/"), "pending"]);
});

test("a named key with the scopes that the manual lists does all that the plug-in asks", async () => {
  const shop = await startShop(gateway, { capture: "manual", receipts: "yes" });
  const scopes = ["payments:write", "refunds:write", "receipts:write", "webhooks:write", "events:read"];
  const [first] = (await shop.merchant.api("GET /webhook-endpoints")).data;
  await shop.merchant.api(`DELETE /webhook-endpoints/${first.id}`);
  await shop.connect({ secret_key: (await shop.merchant.api("POST /api-keys", { name: "Shop", scopes })).secret });
  const order = await shop.order();
  await order.pay();
  await order.edit({ status: "completed" });
  expect(await lastNote(order)).toContain("The closing receipt has been sent");
  await order.refund(refundOf(100_00));
  expect([await shop.hear("refund.succeeded"), (await order.read()).status]).toEqual([200, "refunded"]);
});

test("an amount is sent in the currency's own minor units", async () => {
  const call = startPhp();
  const minors = [];
  for (const given of [
    ["19.99", "RUB"],
    ["1.005", "KWD"],
    ["1490", "JPY"],
  ])
    minors.push(await call("minor", ...given));
  expect(minors).toEqual([1999, 1005, 1490]);
  const order = await (await startShop(gateway)).order({ ...orderOf([]), total: "5.00", currency: "USD" });
  await expect(order.place()).rejects.toThrow("The payment could not be started");
  expect(await lastNote(order)).toContain("currency must be RUB");
});

test("the gateway's address is read as people paste it, and is never plain HTTP to another machine", async () => {
  const call = startPhp();
  for (const typed of ["https://pay.example", " https://pay.example/ ", "https://pay.example/v1/"])
    expect(await call("readUrl", typed)).toBe("https://pay.example");
  for (const typed of ["pay.example", "http://pay.example", "http://localhost.example", "https://pay.example/?a"])
    await expect(call("readUrl", typed)).rejects.toThrow("must be like https://pay.example");
});
