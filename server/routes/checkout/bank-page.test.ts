// Every way into the gateway, for a merchant whose payers type the card on the bank's page.
import { createHash } from "node:crypto";
import { beforeAll, expect, test } from "vitest";
import { tbankOf } from "../../../sandbox/acquirers/tbank/testing.ts";
import { bankSettings, openBank } from "../../connectors/acquirers/banks.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { createPoint, keygen } from "../../testing/psp.ts";

const gateway = useGateway();
const AT_BANK = { routing: [{ acquirers: ["bank"] }] };
const newShop = (options) => gateway.shop({ ...options, terminal: { ...AT_BANK, ...options?.terminal } });

beforeAll(() => {
  const { merchant: _, ...link } = gateway.setup.links.acquirers.find(({ name }) => name === "demo-tbank");
  const bank = openBank(gateway.deps, bankSettings(".").parse({ ...link, name: "bank" }));
  gateway.deps.acquirers.push(bank);
  gateway.deps.linkNames.issuers.push("bank");
  return bank.close;
});

/** Goes to the bank, types the card there and comes back. It gives what the page then shows. */
async function payAtBank(page, card = CARDS.visa, request = {}) {
  const { invoice } = await page.call("invoice", { source: "card", ...request });
  await tbankOf(gateway.sandboxUrl).payByCard(invoice.payload, card);
  return page.call("continue", { source: "card", isBack: true });
}

test("a VsePlatezhi order is paid and notified, and its template is charged by the bank's token", async () => {
  const shop = await newShop();
  const first = await shop.order({ recurrent: "true" });
  expect(await payAtBank(first)).toMatchObject({ name: "paid" });
  await expect
    .poll(shop.notifications)
    .toMatchObject([{ amount: "100.00", cardNumber: expect.stringMatching(/^411111\*+1111$/) }]);
  const recurrentTemplateId = (await shop.status(first)).createdRecurrentTemplateId;
  expect((await shop.post("/recurrent", { orderId: "900", amount: "19.99", recurrentTemplateId })).status).toBe(200);
  expect(await shop.documents({ orderId: "900" })).toMatchObject([{ state: "approved", link: "bank" }]);
});

test("a Chronopay rebill charges it too", async () => {
  const shop = await newShop();
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00, mandate: "recurring" });
  await payAtBank(openPage(checkoutUrl));
  const { mandateId } = await shop.api(`GET /payments/${id}`);
  const { chronopayCustomer } = await shop.api(`GET /mandates/${mandateId}`);
  const hash = createHash("md5").update(`${shop.sharedSecret}-3-${shop.product}`).digest("hex");
  const fields = `<Opcode>3</Opcode><hash>${hash}</hash><Customer>${chronopayCustomer}</Customer><Product>${shop.product}</Product>`;
  const answer = await shop.postRaw("/chronopay", `<request>${fields}<Money><amount>99.00</amount></Money></request>`);
  expect(await answer.text()).toContain("<code>000</code>");
});

test("a Pay-logic widget order stays open after a decline, and is then paid", async () => {
  const point = await createPoint(gateway, await keygen(gateway, "keys"), { terminal: AT_BANK });
  const order = await point.register({ sum: 1579_50 });
  expect((await payAtBank(order.page, CARDS.noFunds)).invoice).toEqual({ failure: "insufficient-funds" });
  await payAtBank(order.page);
  expect(await order.again()).toMatchObject({ state: 60, stateDescription: "SUCCESS" });
});

test("a payment link leads there, and a decline keeps the bank's own code", async () => {
  const shop = await newShop();
  const { url } = await shop.api("POST /payment-links", { amount: 500_00 });
  const page = openPage((await fetch(url, { method: "POST", redirect: "manual" })).headers.get("location"));
  await payAtBank(page, CARDS.noFunds);
  await payAtBank(page);
  const [{ id }] = (await shop.api("GET /payments")).data;
  expect((await shop.api(`GET /payments/${id}`)).transactions).toMatchObject([
    { state: "declined", responseCode: "51", bankCode: "1051" },
    { state: "approved", amount: 500_00, fee: 10_00 },
  ]);
});

test("a contact that the terminal requires is taken before the payer leaves", async () => {
  const shop = await newShop({ terminal: { payerEmail: "required" } });
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00 });
  const page = openPage(checkoutUrl);
  expect(await page.choose("card")).toMatchObject({ status: 422, invalid: ["email"] });
  await payAtBank(page, CARDS.visa, { contact: { email: "payer@example.com" } });
  expect(await shop.api(`GET /payments/${id}`)).toMatchObject({ status: "succeeded", email: "payer@example.com" });
});

test("presses from several tabs at once open one payment at the bank", async () => {
  const page = await (await newShop()).order();
  const answers = await Promise.all([1, 2, 3, 4].map(() => page.newTab().choose("card")));
  expect([...new Set(answers.map(({ invoice }) => invoice.payload))]).toEqual([expect.stringContaining("/tbank/")]);
});

test("a card that is posted to our page all the same is neither sent nor stored", async () => {
  const shop = await newShop();
  const page = await shop.order();
  await page.enter(CARDS.visa);
  expect(
    [await shop.documents(page), await gateway.sql`select from cards where party_id = ${shop.partyId}`].flat(),
  ).toEqual([]);
});

test.each([
  {
    fields: { amount: 0, mandate: "recurring" },
    detail: "The terminal's bank cannot check a card without charging it",
  },
  {
    fields: { amount: 100_00, capture: "manual", shipments: 2 },
    detail: "The terminal's bank cannot capture a hold in several shipments",
  },
])("what the bank cannot do is refused when it is asked for: $detail", async ({ fields, detail }) => {
  const shop = await newShop({ terminal: { partialShipments: true } });
  expect(await shop.api("POST /payments", fields)).toMatchObject({ code: "not_enabled", detail });
});

test("an instalment offer that needs a card check is not offered", async () => {
  const instalments = [
    { code: "now", tenors: [3] },
    { code: "later", tenors: [3], deferredMonths: 1 },
  ];
  const shop = await newShop({ terminal: { instalments } });
  const { checkoutUrl } = await shop.api("POST /payments", { amount: 3000_00, instalments: "optional" });
  expect((await openPage(checkoutUrl).boot()).view.instalments.offers).toMatchObject([{ name: "now 3" }]);
});
