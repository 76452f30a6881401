import { createHmac } from "node:crypto";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { afterEach, expect, test } from "vitest";
import { crcOf, isDynamicLinkFor } from "../../../connectors/acquirers/sbp-bank/link.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1500" });
afterEach(() => Promise.all([gateway.bank.faults({}), gateway.issuerFaults({})]));

async function scan(url) {
  const { data, width, height } = PNG.sync.read(Buffer.from(await (await fetch(url)).arrayBuffer()));
  return { text: jsQR(new Uint8ClampedArray(data), width, height)?.data, width, height };
}

/** A payment that is waiting for SBP. */
async function invoiced(shop, fields) {
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00, ...fields });
  const code = await shop.api(`POST /payments/${id}/sbp`);
  const get = () => shop.api(`GET /payments/${id}`);
  return {
    ...{ ...code, id, get, page: openPage(checkoutUrl) },
    status: async () => (await get()).status,
    kinds: async () => (await get()).transactions.map(({ kind, state }) => `${kind} ${state}`),
    pay: (choice) => gateway.bank.pay(code.payload, choice),
    record: () => gateway.bank.record(code.payload),
    refund: (amount) => shop.api(`POST /payments/${id}/refunds`, { amount }),
  };
}

/** Moves the clock at each look, so that whatever is put off comes due. */
const soon = (look) =>
  expect.poll(() => {
    gateway.clock.advance(2000);
    return look();
  });

test("the link's CRC is the one in the VsePlatezhi example, and a link for another sum is not ours", () => {
  const link = "https://qr.nspk.ru/AD10005EEGE4N6GT9L6OBL1RCKL10BVA?type=02&bank=100000000261&sum=1000&cur=RUB";
  expect(crcOf(link)).toBe("8DEB");
  expect([
    isDynamicLinkFor(`${link}&crc=8DEB`, 1000n),
    isDynamicLinkFor(`${link}&crc=8DEB`, 100n),
    isDynamicLinkFor(`${link}&crc=8DEC`, 1000n),
  ]).toEqual([true, false, false]);
});

test("a QR decoder reads the image back to the link, which pays the order", async () => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop, { description: "Кофе", expiresInSeconds: 600 });
  expect(payment.payload).toMatch(
    /^https:\/\/qr\.nspk\.ru\/[A-Z0-9]{32}\?type=02&bank=\d{12}&sum=10000&cur=RUB&crc=[0-9A-F]{4}$/,
  );
  expect(await scan(payment.imageUrl)).toEqual({ text: payment.payload, width: 300, height: 300 });
  for (const size of [200, 333, 1000])
    expect(await scan(`${payment.imageUrl}?size=${size}`)).toEqual({
      text: payment.payload,
      width: size,
      height: size,
    });
  expect((await fetch(`${payment.imageUrl}?size=199`)).status).toBe(400);
  expect((await fetch(`${gateway.url}/qr/nothing.png`)).status).toBe(404);
  expect(await payment.record()).toMatchObject({ purpose: "Кофе", lifetimeMinutes: 10 });
  expect((await payment.page.choose("sbp")).invoice.payload).toBe(payment.payload);

  await payment.pay();
  expect(await payment.page.poll({ source: "sbp" })).toMatchObject({ name: "paid", receipt: { scheme: "sbp" } });
  expect([await payment.get(), await shop.balance()]).toMatchObject([
    { status: "succeeded", source: "sbp", card: null },
    { amount: 98_00 },
  ]);
});

test("tabs that ask at once get one link, and a fee that is added for the payer is in it", async () => {
  const shop = await gateway.shop({ tariff: { rules: [{ source: "sbp", percent: "0.70", paidBy: "payer" }] } });
  const page = openPage((await shop.api("POST /payments", { amount: 100_00 })).checkoutUrl);
  expect(await page.choose("sbp")).toMatchObject({ status: 422, requote: { total: "100.70" } });
  const answers = await Promise.all([1, 2, 3].map(() => page.call("invoice", { source: "sbp", agreedFee: "0.70" })));
  const links = [...new Set(answers.map(({ invoice }) => invoice.payload))];
  expect(links).toEqual([expect.stringContaining("&sum=10070&")]);
  await gateway.bank.pay(links[0]);
  expect((await shop.balance()).amount).toBe(100_00);
});

test("each listed bank has a link under its own scheme, which pays", async () => {
  const payment = await invoiced(await gateway.shop());
  const banks = await (await fetch(`${payment.page.url}/banks`, { method: "POST" })).json();
  expect(new Set(banks.map(({ app }) => app.split(":")[0])).size).toBe(8);
  expect(banks.map(({ app }) => app.replace(/^[^:]+/, "https"))).toEqual(Array(8).fill(payment.payload));
  expect((await fetch(banks[0].web)).status).toBe(200);
  await gateway.bank.pay(banks[1].app);
  expect(await payment.status()).toBe("succeeded");
});

test("a callback needs this source's signature, for this address and body, made just now", async () => {
  const shop = await gateway.shop();
  const [payment, other] = [await invoiced(shop), await invoiced(shop)];
  const [{ callbackUrl }, elsewhere] = [await payment.record(), await other.record()];
  const paid = JSON.stringify({ status: "paid", transactionId: "T1", amount: 100_00 });
  async function post({ source = "sbp", ageSeconds = 0, signedUrl = callbackUrl, signed = paid, body = paid, url }) {
    const { secret } = gateway.setup.links.sources.find((link) => link.source === source);
    const timestamp = String(Math.floor(gateway.clock.now() / 1000) - ageSeconds);
    const text = `${timestamp}.POST.${new URL(signedUrl).pathname}.${signed}`;
    const headers = {
      "x-timestamp": timestamp,
      "x-signature": createHmac("sha256", secret).update(text).digest("hex"),
    };
    return (await fetch(url ?? callbackUrl, { method: "POST", headers, body })).status;
  }
  expect([
    (await fetch(callbackUrl, { method: "POST", body: paid })).status,
    await post({ source: "elqr" }),
    await post({ ageSeconds: 400 }),
    await post({ signedUrl: elsewhere.callbackUrl }),
    await post({ signed: '{"status":"waiting"}' }),
    await post({ url: `${gateway.url}/sources/callback/guess` }),
    await post({ signed: "{}", body: "{}" }),
    await post({ signed: '{"status":"waiting"}', body: '{"status":"waiting"}' }),
  ]).toEqual([401, 401, 401, 401, 401, 404, 400, 200]);
  expect(await payment.status()).toBe("pending");

  await gateway.bank.faults({ loseCallbacks: true });
  await payment.pay();
  expect(await Promise.all([1, 2, 3, 4, 5].map(() => post({})))).toEqual(Array(5).fill(200));
  expect([await payment.kinds(), await shop.eventTypes(payment.id)]).toEqual([
    ["sale approved"],
    ["payment.succeeded"],
  ]);
});

test.each(["repeatCallbacks", "loseCallbacks"])("with %s, the order is paid once", async (fault) => {
  const payment = await invoiced(await gateway.shop());
  await gateway.bank.faults({ [fault]: true });
  await payment.pay();
  await soon(payment.kinds).toEqual(["sale approved"]);
});

test("after a refusal the payer gets a new link, and after an outage the one that was begun", async () => {
  const payment = await invoiced(await gateway.shop());
  await payment.pay({ refuse: true });
  expect((await payment.page.poll({ source: "sbp" })).invoice).toEqual({ failure: "refused" });
  await gateway.bank.faults({ offline: true });
  expect((await payment.page.choose("sbp")).invoice).toEqual({ failure: "issuer-unavailable" });
  await gateway.bank.faults({});
  expect(await gateway.bank.pay((await payment.page.choose("sbp")).invoice.payload)).toBe(200);
  expect(await payment.status()).toBe("succeeded");
});

test("the link of an order that has ended is withdrawn at the bank", async () => {
  const payment = await invoiced(await gateway.shop());
  await payment.page.enter(CARDS.visa);
  await soon(async () => (await payment.record()).status).toBe("expired");
  expect(await payment.pay()).toBe(410);
});

test.each([
  { why: "after expiry", before: () => gateway.clock.advance(61_000), status: "expired", kept: 0 },
  { why: "after a cancellation", before: ({ page }) => page.cancel(), status: "cancelled", kept: 0 },
  { why: "after a card has paid", before: ({ page }) => page.enter(CARDS.visa), status: "succeeded", kept: 98_00 },
  { why: "in another sum", before: () => {}, amount: 99_00, status: "pending", kept: 0 },
])("money that comes $why goes back by itself", async ({ before, amount = 100_00, status, kept }) => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop, { expiresInSeconds: 60 });
  await before(payment);
  await gateway.bank.faults({ repeatCallbacks: true });
  await payment.pay({ late: true, amount });
  await expect.poll(payment.kinds).toEqual(expect.arrayContaining(["stray approved", "return approved"]));
  expect([await payment.record(), await payment.status(), await shop.balance()]).toMatchObject([
    { amount, refunded: amount },
    status,
    { amount: kept },
  ]);
});

test("money that comes while a card is with its issuer waits, and pays the order if the card does not", async () => {
  const payment = await invoiced(await gateway.shop());
  await gateway.issuerFaults({ lose: ["042"] });
  await payment.page.enter(CARDS.silentIssuer);
  await payment.pay();
  expect(await payment.status()).toBe("processing");
  await gateway.issuerFaults({});
  await soon(payment.get).toMatchObject({ status: "succeeded", source: "sbp" });
});

test("of two payments that each fit a limit alone, the second goes back", async () => {
  const shop = await gateway.shop({ terminal: { limits: { month: { amount: "150.00" } } } });
  const payments = [await invoiced(shop), await invoiced(shop)];
  for (const payment of payments) await payment.pay();
  await expect.poll(payments[1].kinds).toEqual(["stray approved", "return approved"]);
  expect((await shop.balance()).amount).toBe(98_00);
});

test("it is refunded in parts, never beyond what was paid, and cannot be cancelled or held", async () => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop);
  await payment.pay();
  expect(await shop.api(`POST /payments/${payment.id}/cancel`)).toMatchObject({ code: "refund_only" });
  const first = await payment.refund(40_00);
  expect([first, await payment.refund(60_01), await payment.refund(10_00)]).toMatchObject([
    { status: "succeeded" },
    { code: "exceeds_remaining" },
    { status: "succeeded" },
  ]);
  expect(await shop.api(`POST /payments/${payment.id}/refunds/${first.id}/cancel`)).toMatchObject({ http: 409 });
  expect([(await payment.record()).refunded, (await shop.balance()).amount]).toEqual([50_00, 48_00]);
  expect(await invoiced(shop, { capture: "manual" })).toMatchObject({ code: "not_enabled" });
});

test.each([
  { during: "muteRefunds", next: {}, status: "succeeded", refunded: 40_00 },
  { during: "offline", next: {}, status: "succeeded", refunded: 40_00 },
  { during: "slowRefunds", next: {}, status: "succeeded", refunded: 40_00 },
  { during: "slowRefunds", next: { declineRefunds: true }, status: "failed", refunded: 0 },
])("a refund under $during keeps its reserve until it has $status", async ({ during, next, status, refunded }) => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop);
  await payment.pay();
  await gateway.bank.faults({ [during]: true });
  expect(await payment.refund(40_00)).toMatchObject({ status: "pending" });
  if (during !== "muteRefunds") expect(await shop.balance()).toMatchObject({ amount: 58_00, refundsInFlight: 40_00 });
  await gateway.bank.faults(next);
  await soon(payment.get).toMatchObject({ refunds: [{ status }] });
  expect([await payment.record(), await shop.balance()]).toMatchObject([
    { refunded },
    { amount: 98_00 - refunded, refundsInFlight: 0 },
  ]);
});

test("a refund that the bank declines takes nothing", async () => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop);
  await payment.pay();
  await gateway.bank.faults({ declineRefunds: true });
  expect([await payment.refund(40_00), await shop.balance()]).toMatchObject([{ code: "declined" }, { amount: 98_00 }]);
});

test.each([
  ["sberpay", true],
  ["mobile-money", true],
  ["halyk-qr", false],
  ["elqr", false],
])("%s is paid and refunded", async (source, isRedirect) => {
  const shop = await gateway.shop();
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00, source });
  const page = openPage(checkoutUrl);
  expect((await page.boot()).sources).toMatchObject([{ name: source, isRedirect }]);
  if (source === "mobile-money") expect(await page.choose(source)).toMatchObject({ invalid: ["phone"] });
  const { payload, imagePath } = (await page.choose(source, { phone: "8 (913) 000-00-03" })).invoice;
  if (!isRedirect) expect((await scan(gateway.url + imagePath)).text).toBe(payload);
  await gateway.bank.pay(payload);
  expect(await shop.api(`POST /payments/${id}/refunds`, { amount: 1_00 })).toMatchObject({ status: "succeeded" });
  expect(await gateway.bank.record(payload)).toMatchObject({
    refunded: 1_00,
    returnUrl: `${checkoutUrl}?source=${source}`,
  });
});

test("a payer who corrects their phone gets a new invoice, and the first can no longer be paid", async () => {
  const shop = await gateway.shop();
  const page = openPage((await shop.api("POST /payments", { amount: 100_00 })).checkoutUrl);
  const linkFor = async (phone) => (await page.choose("mobile-money", { phone })).invoice.payload;
  const [mistyped, corrected] = [await linkFor("+79130000030"), await linkFor("+79130000003")];
  expect([await linkFor("8 913 000 00 03"), await gateway.bank.pay(mistyped)]).toEqual([corrected, 410]);
  expect((await gateway.bank.record(corrected)).payer).toEqual({ phone: "+79130000003", country: "RU" });
});

async function register(shop) {
  const link = await shop.api("POST /cash-links");
  return {
    ...link,
    get: () => shop.api(`GET /cash-links/${link.id}`),
    activate: (fields) => shop.api(`POST /cash-links/${link.id}/activate`, { amount: 10_00, ...fields }),
    deactivate: () => shop.api(`POST /cash-links/${link.id}/deactivate`),
    pay: (choice) => gateway.bank.pay(link.payload, choice),
    statusOf: async ({ id }) => (await shop.api(`GET /payments/${id}`)).status,
  };
}

test("a cash-register link is printed once, and takes one sale after another", async () => {
  const link = await register(await gateway.shop());
  expect((await scan(link.imageUrl)).text).toMatch(/^https:\/\/qr\.nspk\.ru\/[A-Z0-9]{32}$/);
  expect([link.status, await link.pay()]).toEqual(["inactive", 409]);
  const endings = [
    [() => link.pay(), "succeeded"],
    [() => link.pay({ refuse: true }), "cancelled"],
    [() => link.deactivate(), "cancelled"],
    [() => link.pay({ amount: 1 }), "cancelled"],
  ];
  for (const [end, status] of endings) {
    const sale = await link.activate();
    expect(await link.get()).toMatchObject({ status: "waiting", paymentId: sale.id });
    await end();
    expect([await link.statusOf(sale), (await link.get()).status]).toEqual([status, "inactive"]);
  }
});

test("a busy link refuses a second sale without using up its reference, and a reference is for one link", async () => {
  const shop = await gateway.shop();
  const [link, other] = [await register(shop), await register(shop)];
  const first = await link.activate({ reference: "1" });
  expect([
    await link.activate({ reference: "1" }),
    await link.activate({ reference: "2" }),
    await other.activate({ reference: "1" }),
  ]).toMatchObject([{ id: first.id }, { code: "cash_link_active" }, { code: "reference_in_use" }]);
  await link.pay();
  expect([await link.activate({ reference: "1" }), await link.activate({ reference: "2" })]).toMatchObject([
    { http: 200, status: "succeeded" },
    { http: 201, status: "pending" },
  ]);
});

test("a link is free as soon as its payment has expired or is cancelled", async () => {
  const shop = await gateway.shop();
  const link = await register(shop);
  await shop.api(`POST /payments/${(await link.activate()).id}/cancel`);
  expect(await link.activate({ expiresInMinutes: 1 })).toMatchObject({ http: 201 });
  gateway.clock.advance(61_000);
  expect(await link.activate()).toMatchObject({ http: 201 });
});

test("deactivating a link that has just been paid keeps the payment", async () => {
  const link = await register(await gateway.shop());
  const sale = await link.activate();
  await gateway.bank.faults({ loseCallbacks: true, offline: true });
  await link.pay();
  expect(await link.deactivate()).toMatchObject({ code: "bank_unavailable" });
  await gateway.bank.faults({ loseCallbacks: true });
  await link.deactivate();
  expect(await link.statusOf(sale)).toBe("succeeded");
});

test("a return that the bank declines is sent again an hour later, and pays once", async () => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop);
  await shop.api(`POST /payments/${payment.id}/cancel`);
  await gateway.bank.faults({ declineRefunds: true });
  await payment.pay({ late: true });
  await expect.poll(payment.kinds).toEqual(["stray approved", "return declined", "return pending"]);
  await gateway.bank.faults({});
  gateway.clock.advance(3_600_000);
  await expect.poll(payment.kinds).toEqual(["stray approved", "return declined", "return approved"]);
  expect(await payment.record()).toMatchObject({ refunded: 100_00 });
});

test("money that has been paid out cannot also be refunded", async () => {
  const shop = await gateway.shop();
  const payment = await invoiced(shop);
  await payment.pay();
  const payout = await shop.api("POST /payouts", { amount: 90_00 });
  expect(await payment.refund(100_00)).toMatchObject({ code: "insufficient_funds" });
  await shop.api(`POST /payouts/${payout.id}/cancel`);
  expect(await payment.refund(100_00)).toMatchObject({ status: "succeeded" });
});

test("after all that, the bank's book agrees with the ledger, and nothing is unclaimed", async () => {
  const debitOf = async (pattern) =>
    Number(
      (
        await gateway.sql`select coalesce(sum(amount_minor * ((debit ~ ${pattern})::int - (credit ~ ${pattern})::int)), 0) as sum
          from ledger_entries`
      )[0].sum,
    );
  await soon(() => debitOf("^unclaimed-funds$")).toBe(0);
  const { received, refunded } = (await gateway.bank.book()).totals.RUB;
  expect(await debitOf("^outgoing-suspense/(sbp|sberpay|mobile-money|halyk-qr|elqr)$")).toBe(received - refunded);
});
