import { expect, onTestFinished, test } from "vitest";
import { DAY_MS, HOUR_MS, wallClock } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { identifyTerminals } from "../../merchants/parties/index.ts";
import { fingerprintOf } from "../../vault/index.ts";
import { addToStopList, removeFromStopList, stoppableCard, stoppableMerchant } from "../risk/index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "1000" });
const result = (payment) => payment.decline?.code ?? payment.status;
const moscow = (offsetMs) => wallClock(new Date(Date.now() + offsetMs), "Europe/Moscow");
const hours = (from, to) => ({
  from: moscow(from * HOUR_MS).time.slice(0, 5),
  to: moscow(to * HOUR_MS).time.slice(0, 5),
});

test.each([
  { terminal: { validFrom: moscow(2 * DAY_MS).date }, ends: "58" },
  { terminal: { validUntil: moscow(-DAY_MS).date }, ends: "58" },
  { terminal: { validFrom: moscow(0).date, validUntil: moscow(HOUR_MS).date }, ends: "succeeded" },
  { terminal: { workingHours: hours(-1, 1) }, ends: "succeeded" },
  { terminal: { workingHours: hours(-22, 1) }, ends: "succeeded" },
  { terminal: { workingHours: hours(1, 2) }, ends: "58" },
  { terminal: { workingHours: hours(1, 23) }, ends: "58" },
  { terminal: { limits: { minAmount: "100.01" } }, ends: "61" },
  { terminal: { limits: { maxAmount: "99.99" } }, ends: "61" },
  { terminal: { limits: { minAmount: "100", maxAmount: "100" } }, ends: "succeeded" },
  { terminal: { limits: { day: { amount: "99.99" } } }, ends: "61" },
])("100.00 on a terminal with settings %#: $ends", async ({ terminal, ends }) => {
  expect(result(await (await gateway.shop({ terminal })).paid())).toBe(ends);
});

test("a merchant and a card on the stop list are declined until they come off it", async () => {
  const shop = await gateway.shop();
  const paid = await shop.paid();
  const merchant = stoppableMerchant(shop.credentials.merchant);
  const card = stoppableCard({ fingerprint: fingerprintOf(gateway.deps, CARDS.mir), mask: "" });
  await addToStopList(gateway.deps, card, "test");
  expect([result(await shop.paid({}, CARDS.mir)), result(await shop.paid())]).toEqual(["62", "succeeded"]);
  await addToStopList(gateway.deps, merchant, undefined);
  expect([result(await shop.paid()), result(await paid.do("refunds"))]).toEqual(["03", "03"]);
  expect(await paid.do("cancel")).toMatchObject({ status: "cancelled" });
  for (const entry of [card, merchant]) await removeFromStopList(gateway.deps, entry);
  expect(result(await shop.paid({}, CARDS.mir))).toBe("succeeded");
});

test("a co-badged card goes by the terminal's preferred scheme, and by its own otherwise", async () => {
  await gateway.apply({ binGroups: [{ code: "mir-and-visa", scheme: "visa", ranges: ["424242"], coBadge: "mir" }] });
  const schemeOn = async (preferredSchemes, card) =>
    (await (await gateway.shop({ terminal: { preferredSchemes } })).paid({}, card)).card.scheme;
  expect(await schemeOn([], "4242424242424242")).toBe("visa");
  expect(await schemeOn(["mastercard", "mir"], "4242424242424242")).toBe("mir");
  expect(await schemeOn(["mir"], CARDS.visa)).toBe("visa");
});

test.each([
  { first: "down", ends: "succeeded", link: "sandbox" },
  { first: "not-sent", ends: "succeeded", link: "sandbox" },
  { first: "declined", ends: "91", link: "first" },
  { first: "unknown", ends: "processing", link: "first" },
])("when the first link is $first, the payment ends $ends on link $link", async ({ first, ends, link }) => {
  gateway.deps.acquirers.unshift({
    name: "first",
    timeoutMs: 1000,
    capabilities: gateway.deps.acquirers[0].capabilities,
    isUp: () => first !== "down",
    send: async () => ({ outcome: first, responseCode: "91" }),
  });
  onTestFinished(() => gateway.deps.acquirers.shift());
  const shop = await gateway.shop();
  const before = await gateway.charged();
  expect(result(await shop.paid({ reference: "r" }))).toBe(ends);
  expect((await shop.documents({ orderId: "r" }))[0].link).toBe(link);
  expect((await gateway.charged()) - before).toBe(ends === "succeeded" ? 100_00 : 0);
});

test("each of the six schemes finds terminals by its own ids", async () => {
  const merchant = (number, institution, terminals) => ({
    number,
    institution,
    name: "M",
    mcc: "4900",
    currency: "RUB",
    tariff: "demo",
    isoMerchantId: "SHARED",
    terminals,
  });
  const shared = { number: "71", isoTerminalId: "TERM0071" };
  await gateway.apply({ merchants: [merchant("11", "A", [shared, { number: "72" }]), merchant("12", "B", [shared])] });
  const find = async (scheme, ids) =>
    (await identifyTerminals(gateway.deps, scheme, ids))
      .map(({ merchant, number }) => `${merchant.number}/${number}`)
      .sort();
  const ids = { acquirer: "B", merchant: "SHARED", terminal: "TERM0071" };
  expect(await find("BY_TERMINAL", ids)).toEqual(["11/71", "12/71"]);
  expect(await find("BY_MERCHANT", { merchant: "11" })).toEqual(["11/71", "11/72"]);
  expect(await find("BY_MERCHANT_AND_TERMINAL", { merchant: "11", terminal: "71" })).toEqual(["11/71"]);
  expect(await find("BY_MERCHANT_AND_TERMINAL", ids)).toEqual(["11/71", "12/71"]);
  expect(await find("BY_ACQUIRER_AND_TERMINAL", ids)).toEqual(["12/71"]);
  expect(await find("BY_ACQUIRER_AND_MERCHANT", ids)).toEqual(["12/71"]);
  expect(await find("BY_ACQUIRER_AND_MERCHANT_AND_TERMINAL", { ...ids, terminal: "72" })).toEqual([]);
});

test("an on-us card is held to its balance by the sandbox issuer", async () => {
  const shop = await gateway.shop();
  await fetch(`${gateway.sandboxUrl}/issuer/accounts/0009`, {
    method: "PATCH",
    body: JSON.stringify({ balance: 150_00 }),
  });
  const hold = await shop.held({}, CARDS.onUs);
  expect([result(hold), result(await shop.paid({}, CARDS.onUs))]).toEqual(["authorised", "51"]);
  await hold.do("capture", { amount: 50_00 });
  expect(result(await shop.paid({}, CARDS.onUs))).toBe("succeeded");
});

test("a suspended terminal's key debits no card, on whichever terminal the payment was made", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring" });
  const refund = await payment.do("refunds", { amount: 10_00 });
  const secretKey = `sk_${"c".repeat(32)}`;
  await shop.configure({ otherTerminals: [{ number: "1002", state: "suspended", api: { secretKey } }] });
  const key = { authorization: `Bearer ${secretKey}` };
  const { count } = await gateway.book();
  const answers = [
    await shop.api(`POST /mandates/${payment.mandateId}/charges`, { amount: 1_00 }, key),
    await payment.do("charges", { kind: "delayed", amount: 1_00 }, key),
    await payment.do(`refunds/${refund.id}/cancel`, {}, key),
  ];
  await shop.configure({ merchant: { state: "suspended" } });
  answers.push(await payment.do(`refunds/${refund.id}/cancel`));
  expect([answers.map(result), (await gateway.book()).count]).toEqual([["58", "58", "58", "03"], count]);
  await shop.configure();
  expect(await payment.do(`refunds/${refund.id}/cancel`)).toMatchObject({ status: "cancelled" });
});
