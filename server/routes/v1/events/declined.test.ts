import { expect, test } from "vitest";
import { tbankOf } from "../../../../sandbox/acquirers/tbank/testing.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { shopAtOperatorsAccount } from "../../../testing/banks.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { endpointOf } from "../../../testing/endpoints.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";
import { webhook } from "./schemas.ts";
import { ALL_EVENT_TYPES, SENT_ON_REQUEST } from "./types.ts";

const gateway = useGateway();

async function watched(shop) {
  const endpoint = await endpointOf(shop, ["payment.declined"]);
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00 });
  const told = async () =>
    (await endpoint.queued()).map(({ data }) => `${data.status} ${data.attempt.declinedBy} ${data.decline.reason}`);
  const allowOneTry = () =>
    gateway.sql`update orders set decline_is_final = true where id = ${readPublicId("pay", id)}`;
  return { id, endpoint, told, allowOneTry, page: openPage(checkoutUrl) };
}

test("each declined try is told once, with its own card and reason, and the one that pays is not", async () => {
  const { id, endpoint, page, told } = await watched(await gateway.shop());
  const attemptKey = crypto.randomUUID();
  await Promise.all([page.enter(CARDS.noFunds, { attemptKey }), page.newTab().enter(CARDS.noFunds, { attemptKey })]);
  await page.enter(CARDS.noFunds);
  await page.enter(CARDS.rejected);
  await page.poll();
  await page.reachChallenge();
  await page.answerChallenge("000000", "000000", "000000");
  await page.poll();
  // A challenge that the payer leaves for another card has not been declined.
  await page.reachChallenge();
  expect(await page.enter(CARDS.visa)).toMatchObject({ name: "paid" });
  expect(await told()).toEqual([
    "pending bank insufficient-funds",
    "pending bank insufficient-funds",
    "pending 3-d-secure authentication-rejected",
    "pending 3-d-secure authentication-failed",
  ]);
  await expect.poll(endpoint.heard).toHaveLength(4);
  expect(endpoint.heard().map((event) => webhook.parse(event))).toEqual(endpoint.heard());
  expect((await endpoint.queued())[0]).toMatchObject({
    paymentId: id,
    data: { id, decline: { code: "51" }, attempt: { source: "card", card: { mask: expect.stringMatching(/5100$/) } } },
  });
});

test("our own checks", async () => {
  const { page, told } = await watched(await gateway.shop());
  await page.enter("6011111111111117");
  expect(await told()).toEqual(["pending gateway card-not-supported"]);
});

test("a charge without the payer is declined and fails", async () => {
  const shop = await gateway.shop();
  const { mandateId } = await shop.paid({ mandate: "recurring" }, CARDS.noFundsLater);
  const endpoint = await endpointOf(shop, ["payment.*"]);
  await shop.api(`POST /mandates/${mandateId}/charges`, { amount: 1_00 });
  expect(await endpoint.queued()).toMatchObject([
    { type: "payment.declined", data: { status: "failed" } },
    { type: "payment.failed" },
  ]);
});

test.each(["pending", "failed"])(
  "a source's refusal that is heard twice, and leaves the payment %s",
  async (status) => {
    const { page, told, allowOneTry } = await watched(await gateway.shop());
    if (status === "failed") await allowOneTry();
    const { payload } = (await page.choose("sbp")).invoice;
    await gateway.bank.faults({ repeatCallbacks: true });
    await gateway.bank.pay(payload, { refuse: true });
    await gateway.bank.faults({});
    await expect.poll(told).toEqual([`${status} source declined`]);
  },
);

test("3-D Secure, on a payment that has one try", async () => {
  const { page, told, allowOneTry } = await watched(await gateway.shop());
  await allowOneTry();
  await page.enter(CARDS.rejected);
  expect(await told()).toEqual(["failed 3-d-secure authentication-rejected"]);
});

test("a bank's page", async () => {
  const shop = await shopAtOperatorsAccount(gateway, "tbank", "page");
  const { id, page, told } = await watched(shop);
  const pay = async (card) => tbankOf(gateway.sandboxUrl).payByCard((await page.choose("card")).invoice.payload, card);
  await pay(CARDS.noFunds);
  await expect.poll(told).toHaveLength(1);
  await pay(CARDS.visa);
  await expect.poll(() => shop.api(`GET /payments/${id}`)).toMatchObject({ status: "succeeded" });
  expect(await told()).toEqual(["pending bank insufficient-funds"]);
});

test("a terminal's webhookUrl gets it only if it asks, and the cabinet keeps that choice", async () => {
  const shop = await gateway.shop();
  const webhookUrl = `${shop.receiver.url}/hook`;
  await shop.configure({ api: { webhookUrl } });
  expect(await shop.eventTypes((await shop.paid({}, CARDS.noFunds)).id)).toEqual([]);
  await shop.configure({ api: { webhookUrl, webhookEvents: ["payment.declined"] } });
  const owner = await signedIn(gateway, "owner", shop);
  expect(await owner("POST ~/terminals/1001/api/change", { value: { webhookUrl: `${webhookUrl}2` } })).toMatchObject({
    http: 200,
  });
  await shop.paid();
  await shop.paid({}, CARDS.noFunds);
  await expect
    .poll(() => shop.receiver.requests.map(({ body }) => JSON.parse(body).type))
    .toEqual(["payment.declined"]);
});

test("no type joins those that a webhookUrl gets unasked: a new one belongs in SENT_ON_REQUEST", () => {
  // Only a platform has sellers, and no merchant was one before these types existed.
  const older = ALL_EVENT_TYPES.filter((type) => !type.startsWith("seller."));
  expect(older.filter((type) => !SENT_ON_REQUEST.includes(type))).toHaveLength(48);
});
