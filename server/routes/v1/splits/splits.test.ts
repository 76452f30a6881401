import { expect, test } from "vitest";
import { decide, suspendSeller } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { FISCAL } from "../../../testing/api.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { shopWithOwnAccount } from "../../../testing/banks.ts";
import { expectBooksToAddUp } from "../../../testing/books.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { ANNA, addSeller, availableOf, BORIS, marketplaceOf } from "../../../testing/marketplace.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

/** 100.00, of which 10.00 is the platform's own. */
const basketOf = ({ anna, boris }) => ({ splits: [anna.gets(60_00, 6_00), boris.gets(30_00, 1_50)] });

test("each seller gets its amount less the commission, and the platform pays our fee", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid(basketOf(shop));
  expect(payment).toMatchObject({ status: "succeeded", fee: 2_00, splits: basketOf(shop).splits });
  expect(await availableOf(shop)).toEqual([54_00, 28_50, 15_50]);
  expect(await shop.anna.transactions()).toMatchObject([
    { type: "share", amount: 60_00, fee: 6_00, net: 54_00, paymentId: payment.id },
  ]);
  const { lines } = await expectBooksToAddUp(shop);
  expect(lines.map(({ type, net, sellerId }) => [type, net, sellerId]).reverse()).toEqual([
    ["payment", 98_00, undefined],
    ["share", -54_00, shop.anna.id],
    ["share", -28_50, shop.boris.id],
  ]);
  const [event] = (await shop.api("GET /events?type=payment.succeeded")).data;
  expect(event.data.splits).toEqual(payment.splits);
});

test("a payment by SBP is split too", async () => {
  const shop = await marketplaceOf(gateway);
  const { id, checkoutUrl } = await shop.api("POST /payments", { amount: 100_00, ...basketOf(shop) });
  await gateway.bank.pay((await openPage(checkoutUrl).choose("sbp")).invoice.payload);
  await expect.poll(async () => (await shop.api(`GET /payments/${id}`)).status).toBe("succeeded");
  expect(await availableOf(shop)).toEqual([54_00, 28_50, 15_50]);
});

test("splits that do not fit are refused by their field, and no payment is made", async () => {
  const [shop, other] = [await marketplaceOf(gateway), await marketplaceOf(gateway)];
  const { anna, boris } = shop;
  await suspendSeller(gateway.deps, boris.key, "Under review");
  for (const [fields, detail] of [
    [{ splits: [anna.gets(100_01)] }, "splits add up to 10001, but the amount is 10000"],
    [{ splits: [anna.gets(10_00, 10_01)] }, "splits[0].commission must not be more than the split's amount"],
    [{ splits: [anna.gets(1), anna.gets(1)] }, "splits[1].sellerId is in an earlier split too"],
    [{ splits: [anna.gets(1), other.anna.gets(1)] }, "splits[1].sellerId is not one of your sellers"],
    [{ splits: [boris.gets(1)] }, "splits[0].sellerId is a seller that is suspended"],
    [{ splits: [anna.gets(1)], instalments: "optional" }, "splits cannot go with instalments"],
    [{ splits: [anna.gets(1)], amount: 0 }, "splits add up to 1, but the amount is 0"],
    [{ splits: null }, "splits must not be null; give it, or leave it out"],
  ])
    expect(await shop.api("POST /payments", { amount: 100_00, ...fields })).toMatchObject({ http: 422, detail });
  expect((await shop.api("GET /payments")).data).toEqual([]);
  const plain = await gateway.shop();
  const refused = { http: 422, code: "not_enabled", detail: expect.stringContaining("not a platform") };
  expect(await plain.api("POST /payments", { amount: 100_00, splits: [anna.gets(1)] })).toMatchObject(refused);
  expect(await plain.api("POST /sellers", ANNA)).toMatchObject(refused);
});

test("splits are refused on a merchant's own account at a bank", async () => {
  const shop = await shopWithOwnAccount(gateway, "tbank", { merchant: { platform: true } });
  const anna = await addSeller(shop, ANNA);
  expect(await shop.api("POST /payments", { amount: 100_00, splits: [anna.gets(50_00)] })).toMatchObject({
    http: 422,
    detail: expect.stringContaining("Splits need money that the operator receives"),
  });
});

test("a reference gets its first payment again only with the same splits", async () => {
  const shop = await marketplaceOf(gateway);
  const request = { amount: 100_00, reference: "basket", ...basketOf(shop) };
  const { id } = await shop.api("POST /payments", request);
  await suspendSeller(gateway.deps, shop.boris.key, "Under review");
  expect(await shop.api("POST /payments", request)).toMatchObject({ http: 200, id });
  expect(await shop.api("POST /payments", { ...request, splits: [shop.anna.gets(1)] })).toMatchObject({
    http: 409,
    code: "reference_in_use",
  });
});

test("a hold gives nothing until it is captured, in proportion or as the capture says", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.held(basketOf(shop));
  expect(await availableOf(shop)).toEqual([0, 0, 0]);
  await payment.do("capture", { amount: 50_00, final: false });
  expect(await availableOf(shop)).toEqual([27_00, 14_25, 7_75]);
  expect(await payment.do("capture", { amount: 10_00, splits: [shop.anna.gets(10_01)] })).toMatchObject({ http: 422 });
  const captured = await payment.do("capture", { amount: 20_00, splits: [shop.boris.gets(20_00, 4_00)] });
  expect(captured.splits).toMatchObject([shop.anna.gets(30_00, 3_00), shop.boris.gets(35_00, 4_75)]);
  // Its own commission of 20% goes back with it, not the payment's average.
  await payment.do(`captures/${captured.transactions.findLast(({ kind }) => kind === "capture").number}/cancel`);
  expect(await availableOf(shop)).toEqual([27_00, 14_25, 7_75]);
});

test("what is left of a hold that was partly given back is divided as the whole was", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.held(basketOf(shop));
  await payment.do("cancel", { amount: 50_00 });
  await payment.do("capture");
  expect(await availableOf(shop)).toEqual([27_00, 14_25, 7_75]);
});

test("later charges take splits, and a reauthorisation has what is left of its hold's", async () => {
  const shop = await marketplaceOf(gateway);
  const first = await shop.paid({ mandate: "recurring" });
  const splits = [shop.anna.gets(10_00, 1_00)];
  expect(await shop.api(`POST /mandates/${first.mandateId}/charges`, { amount: 10_00, splits })).toMatchObject({
    http: 201,
    splits,
  });
  expect(await first.do("charges", { kind: "delayed", amount: 10_00, splits })).toMatchObject({ http: 201, splits });
  expect((await shop.anna.balance()).amount).toBe(18_00);
  const hold = await shop.held(basketOf(shop));
  gateway.clock.advance(8 * 86_400_000);
  await expect.poll(async () => (await hold.get()).amountCapturable, { timeout: 10_000 }).toBe(0);
  expect(await hold.do("charges", { kind: "reauthorisation", amount: 100_00 })).toMatchObject({
    http: 201,
    ...basketOf(shop),
  });
});

test("a refund comes from the seller that it names, and never beyond that share", async () => {
  const shop = await marketplaceOf(gateway);
  const { anna, boris } = shop;
  const payment = await shop.paid(basketOf(shop));
  const refund = await payment.do("refunds", { splits: [anna.returns(20_00)], reference: "mug" });
  expect(refund).toMatchObject({ http: 201, amount: 20_00, splits: [anna.gets(20_00, 2_00)] });
  expect(await availableOf(shop)).toEqual([36_00, 28_50, 13_50]);
  expect((await anna.transactions()).at(-1)).toMatchObject({
    type: "share_refund",
    amount: -20_00,
    fee: -2_00,
    refundId: refund.id,
  });
  expect(await payment.do("refunds", { splits: [anna.returns(20_00)], reference: "mug" })).toMatchObject({
    http: 200,
    id: refund.id,
  });
  expect(await payment.do("refunds", { splits: [boris.returns(20_00)], reference: "mug" })).toMatchObject({
    http: 409,
  });
  const stranger = await addSeller(shop, { name: "Clara" });
  for (const [body, detail] of [
    [{ splits: [anna.returns(40_01)] }, "splits[0].amount is more than the 4000 that is left of the seller's share"],
    [{ splits: [stranger.returns(1)] }, "splits[0].sellerId has no share in this payment"],
    [{ splits: [anna.returns(30_00), anna.returns(30_00)] }, "splits[1].sellerId is in an earlier split too"],
    [{ amount: 1_00, splits: [anna.returns(1_01)] }, "splits add up to 101, but the amount is 100"],
    [
      { amount: 20_01, splits: [anna.returns(10_00)] },
      "splits leave 1001 of the amount to the platform, whose own part has 1000 left",
    ],
  ])
    expect(await payment.do("refunds", body)).toMatchObject({ http: 422, detail });
  expect(await availableOf(shop)).toEqual([36_00, 28_50, 13_50]);

  await payment.do("refunds", { splits: [boris.returns(10_00, { keepCommission: true })] });
  expect(await availableOf(shop)).toEqual([36_00, 18_50, 13_50]);
  await payment.do(`refunds/${refund.id}/cancel`);
  await payment.do("refunds");
  // Boris has paid the commission on 10.00, and the platform our fee.
  expect(await availableOf(shop)).toEqual([0, -50, -1_50]);
});

test("of refunds that race for one share, only those that fit are made", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid(basketOf(shop));
  const answers = await Promise.all(
    Array.from({ length: 6 }, () => payment.do("refunds", { splits: [shop.boris.returns(9_00)] })),
  );
  expect(answers.map(({ http }) => http).sort()).toEqual([201, 201, 201, 422, 422, 422]);
  expect((await shop.boris.balance()).amount).toBe(2_85);
});

test("a refund that the bank declines leaves the seller whole", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid(basketOf(shop), CARDS.noRefunds);
  expect(await payment.do("refunds", { amount: 33_33 })).toMatchObject({ http: 402 });
  expect(await availableOf(shop)).toEqual([54_00, 28_50, 15_50]);
});

test("a held share is the seller's only once it is released, and a refund takes what is held first", async () => {
  const shop = await marketplaceOf(gateway);
  const { anna, boris } = shop;
  const payment = await shop.paid({
    splits: [anna.gets(60_00, 6_00, { hold: true }), boris.gets(30_00, 0, { hold: true })],
  });
  expect(await anna.balance()).toMatchObject({ amount: 0, total: 0, held: 54_00 });
  await payment.do("refunds", { splits: [anna.returns(10_00)] });
  expect(await anna.balance()).toMatchObject({ amount: 0, held: 45_00 });
  const releases = await Promise.all([1, 2, 3].map(() => payment.do("release", { sellerId: anna.id })));
  for (const { data } of releases)
    expect(data).toEqual([
      { ...anna.gets(60_00, 6_00), amountRefundable: 50_00, net: 45_00, held: 0 },
      { ...boris.gets(30_00, 0), amountRefundable: 30_00, net: 30_00, held: 30_00 },
    ]);
  expect(await anna.transactions()).toMatchObject([{ type: "share_release", net: 45_00, paymentId: payment.id }]);
  expect(await (await shop.held(basketOf(shop))).do("release")).toMatchObject({ http: 409, code: "no_share" });
});

test("a refund of a held share that the bank approves after all is taken from what has been released since", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid({ splits: [shop.anna.gets(100_00, 10_00, { hold: true })] }, CARDS.noRefunds);
  await payment.do("refunds", { amount: 50_00 });
  await payment.do("release");
  const [refund] = (await payment.get()).refunds;
  await decide(
    gateway.deps,
    { partyId: shop.partyId, orderId: readPublicId("pay", payment.id), id: readPublicId("rfd", refund.id) },
    { outcome: "approved", by: "operator" },
  );
  expect(await shop.anna.balance()).toMatchObject({ amount: 45_00, held: 0 });
});

test("a chargeback is divided in proportion, and what is won goes back to the same sellers", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid(basketOf(shop));
  const dispute = await office.dispute(shop, payment, { amount: 50_00 });
  expect(await availableOf(shop)).toEqual([27_00, 14_25, 6_75]);
  expect((await shop.anna.transactions()).at(-1)).toMatchObject({ type: "share_chargeback", disputeId: dispute.id });
  await dispute.attach();
  await dispute.answer("contest", "It was delivered");
  await office.exchange();
  await expect.poll(() => availableOf(shop)).toEqual([54_00, 28_50, 15_50]);
});

const receiptsOf = async (shop, { id }) => (await shop.api(`GET /fiscal-receipts?paymentId=${id}`)).data.reverse();
const supplierOf = ({ legalName: name, inn, phone }) => ({
  agent: { type: "commission-agent" },
  supplier: { name, inn, phones: [phone] },
});

test("receipts name each line's supplier, and a refund's lines and sellers follow from each other", async () => {
  const shop = await marketplaceOf(gateway, { terminal: FISCAL });
  const { anna, boris } = shop;
  const lines = [
    { name: "Mug", price: 30_00, quantity: 2, vat: "none", sellerId: anna.id },
    { name: "Book", price: 30_00, vat: "10", sellerId: boris.id },
    { name: "Delivery", price: 10_00, vat: "22" },
  ];
  const sale = { amount: 100_00, email: "payer@example.com", ...basketOf(shop) };
  const unnamed = lines.map(({ sellerId: _, ...line }) => line);
  expect((await shop.api("POST /payments", { ...sale, receipt: { lines: unnamed } })).detail).toContain(
    "must each name their seller",
  );
  const nameless = await addSeller(shop, { name: "Clara" });
  const foreign = { lines: [{ ...lines[0], sellerId: nameless.id }, ...lines.slice(1)] };
  expect((await shop.api("POST /payments", { ...sale, receipt: foreign })).detail).toContain(
    "receipt.lines[0].sellerId is a seller with no inn",
  );

  const payment = await shop.paid({ ...sale, receipt: { lines } });
  await payment.do("refunds", { splits: [anna.returns(30_00)] });
  expect((await payment.do("refunds", { amount: 30_00, receipt: { lines: [unnamed[1]] } })).splits).toEqual([
    boris.gets(30_00, 1_50),
  ]);
  await expect
    .poll(() => receiptsOf(shop, payment))
    .toMatchObject([
      {
        status: "registered",
        lines: [supplierOf(ANNA), supplierOf(BORIS), expect.not.objectContaining({ supplier: expect.anything() })],
      },
      { status: "registered", lines: [{ name: "Mug", quantity: 1, ...supplierOf(ANNA) }] },
      { status: "registered", lines: [{ name: "Book", ...supplierOf(BORIS) }] },
    ]);
});

test("a refund whose lines cannot be told to be one seller's is refused, and not spread over the others", async () => {
  const shop = await marketplaceOf(gateway, { terminal: FISCAL });
  const sellers = [shop.anna, await addSeller(shop, ANNA), shop.boris];
  const lines = sellers.map(({ id }, index) => ({ name: `Item ${index}`, price: 30_00, vat: "none", sellerId: id }));
  const payment = await shop.paid({
    amount: 90_00,
    email: "payer@example.com",
    splits: sellers.map((each) => each.gets(30_00)),
    receipt: { lines },
  });
  const returned = { amount: 30_00, receipt: { lines: [lines[0]] } };
  expect(await payment.do("refunds", returned)).toMatchObject({
    http: 422,
    detail: expect.stringContaining("splits are required"),
  });
  expect(await payment.do("refunds", { ...returned, splits: [shop.anna.returns(30_00)] })).toMatchObject({ http: 201 });
});

test("a terminal's default line is made once for each seller", async () => {
  const cashRegister = { ...FISCAL.cashRegister, defaultLine: { name: "Order", vat: "none" } };
  const shop = await marketplaceOf(gateway, { terminal: { cashRegister } });
  const payment = await shop.paid({ email: "payer@example.com", ...basketOf(shop) });
  await payment.do("refunds", { splits: [shop.boris.returns(5_00)] });
  expect(await receiptsOf(shop, payment)).toMatchObject([
    { lines: [{ amount: 60_00, ...supplierOf(ANNA) }, { amount: 30_00, ...supplierOf(BORIS) }, { amount: 10_00 }] },
    { lines: [{ amount: 5_00, ...supplierOf(BORIS) }] },
  ]);
});
