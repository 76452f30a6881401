import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { batchesOfDays, findPayout, issueDemand, returnPayout } from "../../../core/finance/index.ts";
import { contractOf } from "../../../core/merchants/index.ts";
import { addDays } from "../../../core/money/index.ts";
import { approveSeller, findSeller, payeeDigestOf, suspendSeller } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { BANK_ACCOUNT, backOfficeOf, PAID_DAILY } from "../../../testing/back-office.ts";
import { expectBooksToAddUp, sumOf } from "../../../testing/books.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { ANNA, addSeller, availableOf, marketplaceOf } from "../../../testing/marketplace.ts";
import { CARDS, openPage } from "../../../testing/payer.ts";

// A Monday, so that the first closes each open a working day.
const gateway = useGateway({}, { startAt: new Date("2035-03-12T09:00:00Z") });
const office = backOfficeOf(gateway);
const IBAN = { iban: "DE89370400440532013000", name: "Anna" };

/** So that a daily schedule has been due, whichever day it is. */
async function closeThreeDays() {
  for (let days = 0; days < 3; days++) await office.night();
}

const eventsOf = async (shop, { id }) =>
  (await shop.api(`GET /events?sellerId=${id}`)).data
    .filter(({ channel }) => channel === "api")
    .map(({ type }) => type)
    .reverse();

test("a weekly schedule waits for its day, a minimum for enough money, and a manual one for ever", async () => {
  const shop = await marketplaceOf(gateway);
  const schedules = [
    { interval: "daily" },
    { interval: "weekly", day: 3 },
    { interval: "daily", minimum: 20_01 },
    { interval: "manual" },
  ];
  const sellers = [];
  for (const payoutSchedule of schedules)
    sellers.push(await addSeller(shop, { ...ANNA, bankAccount: BANK_ACCOUNT, payoutSchedule }));
  await shop.paid({ splits: sellers.map((seller) => seller.gets(20_00)) });
  const paidOn = () => Promise.all(sellers.map(async (seller) => (await seller.payouts()).map(({ payOn }) => payOn)));
  const day = await office.night();
  expect(await paidOn()).toEqual([["2035-03-13"], [], [], []]);
  const [{ payouts }] = await batchesOfDays(gateway.deps, [day]);
  expect(payouts).toMatchObject([
    { amountMinor: 20_00n, payee: { name: ANNA.legalName, account: BANK_ACCOUNT.account } },
  ]);
  await office.night();
  expect(await paidOn()).toEqual([["2035-03-13"], ["2035-03-14"], [], []]);
  expect((await shop.api("GET /bank-payouts")).data).toEqual([]);
});

test("a seller is made once for a reference, found by a part of its name, and changed field by field", async () => {
  const shop = await marketplaceOf(gateway);
  const made = await Promise.all(
    [1, 2, 3].map(() => shop.api("POST /sellers", { name: "Ёлки", reference: "s-1", ogrn: "1027700132195" })),
  );
  expect(made.map(({ http }) => http).sort()).toEqual([200, 200, 201]);
  expect(new Set(made.map(({ id }) => id)).size).toBe(1);
  expect((await shop.api("GET /sellers?search=ЕЛК")).data).toMatchObject([{ reference: "s-1", status: "active" }]);
  expect(await shop.anna.change({ phone: null, address: "Томск" })).toMatchObject({
    phone: null,
    address: "Томск",
    inn: ANNA.inn,
  });
});

test("numbers with wrong check digits are refused by their field", async () => {
  const shop = await marketplaceOf(gateway);
  for (const [fields, path] of [
    [{ inn: "7707083894" }, "inn"],
    [{ ogrn: "1027700132196" }, "ogrn"],
    [{ bankAccount: { ...BANK_ACCOUNT, account: "40702810938000000002" } }, "bankAccount.account"],
    [{ bankAccount: { iban: "DE89370400440532013001" } }, "bankAccount.iban"],
    [{ bankAccount: { account: BANK_ACCOUNT.account } }, "bankAccount"],
    [{ payoutSchedule: { interval: "weekly", day: 8 } }, "payoutSchedule.day"],
    [{ name: " " }, "name"],
  ]) {
    const refused = { http: 422, errors: [expect.objectContaining({ path })] };
    expect(await shop.api("POST /sellers", { name: "Clara", ...fields })).toMatchObject(refused);
    expect(await shop.anna.change(fields)).toMatchObject(refused);
  }
});

test("a change of bank details is audited, announced, and mailed to the seller's old address too", async () => {
  const shop = await marketplaceOf(gateway);
  const seller = await addSeller(shop, { ...ANNA, email: "old@seller.example", bankAccount: BANK_ACCOUNT });
  await seller.change({ bankAccount: BANK_ACCOUNT });
  expect(await seller.change({ bankAccount: IBAN, email: "new@seller.example" })).toMatchObject({
    bankAccount: { account: "3000" },
  });
  expect(await eventsOf(shop, seller)).toEqual(["seller.created", "seller.updated", "seller.bank_details_changed"]);
  await expect
    .poll(() => gateway.mailbox.to("old@seller.example"))
    .toMatchObject([{ text: expect.stringContaining("…3000") }]);
  const logged =
    await gateway.sql`select detail from audit_log where party_id = ${shop.partyId} and action = 'change seller'`;
  expect(logged.map(({ detail }) => detail).join()).toMatch(new RegExp(`${seller.id}.*bankAccount.*iban`));
});

test("where the operator asks for it, nothing is paid to details that it has not approved, or to a suspended seller", async () => {
  const shop = await marketplaceOf(gateway, { merchant: { sellerApproval: true } });
  const { anna } = shop;
  await anna.change({ bankAccount: BANK_ACCOUNT });
  await shop.paid({ splits: [anna.gets(50_00)] });
  const payOut = () => shop.api("POST /bank-payouts", { sellerId: anna.id, amount: 1_00 });
  expect(await payOut()).toMatchObject({ http: 409, code: "seller_not_payable" });
  await closeThreeDays();
  expect(await anna.payouts()).toEqual([]);

  const shown = payeeDigestOf(await findSeller(gateway.deps, anna.key));
  await approveSeller(gateway.deps, anna.key, shown);
  expect(await payOut()).toMatchObject({ http: 201 });
  expect(await anna.change({ bankAccount: IBAN })).toMatchObject({ status: "awaiting_approval" });
  await approveSeller(gateway.deps, anna.key, shown);
  expect(await payOut()).toMatchObject({ http: 409 });

  await anna.change({ bankAccount: { iban: IBAN.iban } });
  await approveSeller(gateway.deps, anna.key);
  expect(await anna.change({ name: "Anna's Mugs" })).toMatchObject({ status: "active" });
  expect(await anna.change({ legalName: "ИП Сидорова Анна" })).toMatchObject({ status: "awaiting_approval" });

  await approveSeller(gateway.deps, anna.key);
  await suspendSeller(gateway.deps, anna.key, "Complaints");
  expect(await anna.get()).toMatchObject({ status: "suspended", suspensionReason: "Complaints" });
  await closeThreeDays();
  expect((await anna.balance()).amount).toBe(49_00);
  await suspendSeller(gateway.deps, anna.key, null);
  await closeThreeDays();
  expect((await anna.balance()).amount).toBe(0);
});

test("a share waits and is kept back as the platform's own takings are", async () => {
  const shop = await marketplaceOf(gateway, { product: { enrolmentDays: 1, reserve: { percent: "10", days: 5 } } });
  const { anna } = shop;
  await anna.change({ bankAccount: BANK_ACCOUNT });
  await (await shop.paid({ splits: [anna.gets(50_00, 5_00)] })).do("cancel");
  expect(await anna.balance()).toMatchObject({ amount: 0, awaitingEnrolment: 0, rollingReserve: 0 });
  await shop.paid({ splits: [anna.gets(60_00, 10_00)] });
  expect(await anna.balance()).toMatchObject({ amount: 0, awaitingEnrolment: 45_00, rollingReserve: 5_00 });
  expect(await shop.balance()).toMatchObject({ amount: 0, awaitingEnrolment: 43_00, rollingReserve: 5_00 });
  await closeThreeDays();
  expect(await anna.balance()).toMatchObject({ amount: 0, awaitingEnrolment: 0, rollingReserve: 5_00 });
  await closeThreeDays();
  await closeThreeDays();
  const payouts = await anna.payouts();
  expect(payouts.map(({ amount }) => amount)).toEqual([5_00, 45_00]);
  for (const { id, amount } of payouts) expect(sumOf(await anna.transactions(`payoutId=${id}&`))).toBe(amount);
});

test("a seller's debt is carried, and the platform can neither take out nor spend that much", async () => {
  const shop = await marketplaceOf(gateway, { merchant: PAID_DAILY });
  const { anna, boris } = shop;
  await anna.change({ bankAccount: BANK_ACCOUNT });
  const payment = await shop.paid({ splits: [anna.gets(100_00, 10_00)] });
  await closeThreeDays();
  expect(await payment.do("refunds", { amount: 50_00 })).toMatchObject({ http: 422, code: "insufficient_funds" });

  await shop.paid();
  expect(await payment.do("refunds", { amount: 50_00 })).toMatchObject({ http: 201 });
  expect(await availableOf(shop)).toEqual([-45_00, 0, 93_00]);
  expect((await shop.balance()).sellersDebt).toBe(45_00);
  expect((await shop.api("GET /sellers?inDebt=true")).data).toMatchObject([{ id: anna.id }]);
  for (const [route, more] of [["/payouts"], ["/bank-payouts"], ["/transfers", { sellerId: boris.id }]])
    expect(await shop.api(`POST ${route}`, { amount: 48_01, ...more })).toMatchObject({ code: "insufficient_funds" });
  await closeThreeDays();
  expect(await availableOf(shop)).toEqual([-45_00, 0, 45_00]);

  await shop.paid({ splits: [anna.gets(40_00)] });
  await expect.poll(async () => (await shop.balance()).sellersDebt).toBe(5_00);
  await shop.api("POST /transfers", { sellerId: anna.id, amount: 5_00 });
  expect((await shop.balance()).sellersDebt).toBe(0);
  await closeThreeDays();
  expect(await availableOf(shop)).toEqual([0, 0, 0]);
  await expectBooksToAddUp(shop);
});

test("a platform that lets a demand run out has none of its sellers paid until it is covered", async () => {
  const shop = await marketplaceOf(gateway);
  const { anna } = shop;
  await anna.change({ bankAccount: BANK_ACCOUNT, payoutSchedule: { interval: "manual" } });
  await shop.paid({ splits: [anna.gets(100_00)] });
  const { demand } = await issueDemand(gateway.deps, await contractOf(gateway.deps, shop.partyId));
  expect(demand.amountMinor).toBe(2_00n);
  const payOut = () => shop.api("POST /bank-payouts", { sellerId: anna.id, amount: 1_00 });
  expect(await payOut()).toMatchObject({ http: 201 });
  office.goTo(`${addDays(demand.dueOn, 1)}T12:00`);
  expect(await payOut()).toMatchObject({ http: 409, detail: expect.stringContaining("demand") });
  await anna.change({ payoutSchedule: { interval: "daily" } });
  while ((await office.night()) <= demand.dueOn);
  expect((await anna.balance()).amount).toBe(99_00);
  await shop.paid();
  expect(await payOut()).toMatchObject({ http: 201 });
});

test("fees that were kept before a transfer to a seller do not cover a refund, as those before a payout do not", async () => {
  const shop = await marketplaceOf(gateway);
  const payment = await shop.paid();
  await shop.api("POST /transfers", { sellerId: shop.anna.id, amount: 98_00 });
  expect(await payment.do("refunds", { amount: 1_00 })).toMatchObject({ code: "insufficient_funds" });
});

test("transfers go either way, once for a reference, and are reversed by no more than their amount", async () => {
  const shop = await marketplaceOf(gateway);
  const { anna } = shop;
  await shop.api("POST /webhook-endpoints", { url: shop.receiver.url, events: ["transfer.created"] });
  await shop.paid();
  const bonus = { sellerId: anna.id, amount: 30_00, reference: "bonus" };
  const made = await Promise.all([1, 2, 3].map(() => shop.api("POST /transfers", bonus)));
  expect(made.map(({ http }) => http).sort()).toEqual([200, 200, 201]);
  expect(await shop.api("POST /transfers", { ...bonus, amount: 1 })).toMatchObject({ code: "reference_in_use" });
  const fine = { sellerId: anna.id, direction: "from_seller" };
  expect(await shop.api("POST /transfers", { ...fine, amount: 30_01 })).toMatchObject({ code: "insufficient_funds" });
  const fined = await shop.api("POST /transfers", { ...fine, amount: 5_00 });
  const reverse = ({ id }, body) => shop.api(`POST /transfers/${id}/reversals`, body);
  expect(await reverse(made[0])).toMatchObject({ code: "insufficient_funds" });
  const forgiven = await reverse(fined);
  expect(forgiven).toMatchObject({ http: 201, amount: 5_00, direction: "to_seller", reversesId: fined.id });
  expect(await reverse(forgiven)).toMatchObject({ code: "not_reversible" });
  await shop.paid({ splits: [anna.gets(100_00)] });
  const raced = await Promise.all([1, 2, 3].map(() => reverse(made[0], { amount: 12_00 })));
  expect(raced.map(({ code }) => code).sort()).toEqual(["exceeds_remaining", undefined, undefined]);
  expect(await availableOf(shop)).toEqual([106_00, 0, 90_00]);
  const told = () => shop.receiver.requests.filter(({ body }) => body.includes("transfer.created")).length;
  await expect.poll(told).toBe(6);
});

test("a payout that is asked for goes in the day's batch, and one that comes back is the seller's again", async () => {
  const shop = await marketplaceOf(gateway, { tariff: { percent: "2.00", bankPayoutFee: "1.00" } });
  const { anna, boris } = shop;
  await anna.change({ bankAccount: BANK_ACCOUNT, payoutSchedule: { interval: "manual" } });
  await shop.paid({ splits: [anna.gets(50_00), boris.gets(10_00)] });
  expect((await shop.api("POST /bank-payouts", { sellerId: boris.id })).detail).toContain("no bankAccount");
  const raced = await Promise.all(
    [1, 2, 3].map(() => shop.api("POST /bank-payouts", { sellerId: anna.id, amount: 20_00 })),
  );
  expect(raced.map(({ http }) => http).sort()).toEqual([201, 201, 422]);
  const own = await shop.api("POST /bank-payouts", { reference: "ours" });
  expect(own).toMatchObject({ http: 201, amount: 37_00, fee: 1_00, standingOrder: "on-request" });
  expect(await shop.api("POST /bank-payouts", { reference: "ours" })).toMatchObject({ http: 200, id: own.id });
  expect(await shop.api("POST /bank-payouts", { reference: "ours", sellerId: anna.id })).toMatchObject({ http: 409 });
  const batchesOfShop = async () =>
    (await batchesOfDays(gateway.deps, [own.bankingDay]))
      .map(({ payouts }) => payouts.filter(({ partyId }) => partyId === shop.partyId).length)
      .filter(Boolean);
  expect(await batchesOfShop()).toEqual([]);
  await office.night();
  expect(await batchesOfShop()).toEqual([3]);

  const [{ id }] = await anna.payouts();
  await returnPayout(
    gateway.deps,
    await findPayout(gateway.deps, { partyId: shop.partyId, id: readPublicId("bpo", id) }),
    "Closed",
  );
  expect(await availableOf(shop)).toEqual([29_00, 10_00, 0]);
  expect((await eventsOf(shop, anna)).slice(-3)).toEqual([
    "bank-payout.sent",
    "bank-payout.sent",
    "bank-payout.returned",
  ]);
  const day = own.bankingDay;
  const { csv } = await shop.api(`GET /sellers/${anna.id}/statement?from=${day}&to=${day}`);
  const rows = parse(csv, { columns: true, bom: true });
  expect(rows.map(({ type, net }) => `${type} ${net}`)).toEqual([
    ...[
      "opening-balance ",
      "share 50.00",
      "payout-fee -1.00",
      "bank-payout -20.00",
      "payout-fee -1.00",
      "bank-payout -20.00",
    ],
    "closing-balance 8.00",
  ]);
  expect(rows[1].reference).toMatch(/^pay_/);
});

test("a seller stores its card once, and is then paid to it with no page", async () => {
  const shop = await marketplaceOf(gateway);
  const { anna } = shop;
  await shop.paid({ splits: [anna.gets(50_00)] });
  const payOut = (fields) => shop.api("POST /payouts", { sellerId: anna.id, amount: 20_00, ...fields });
  expect(await payOut()).toMatchObject({ http: 409, code: "seller_not_payable" });
  const storeCard = async (card) => openPage((await shop.api(`POST /sellers/${anna.id}/card-links`)).url).enter(card);
  await storeCard(CARDS.mir);
  expect((await anna.get()).payoutCard.mask).toMatch(/^220000.*0004$/);
  expect(await eventsOf(shop, anna)).toContain("seller.bank_details_changed");

  const before = await shop.balance();
  const paid = await payOut({ reference: "first" });
  expect(paid).toMatchObject({ http: 201, status: "succeeded", url: "", sellerId: anna.id });
  expect(await payOut({ reference: "first" })).toMatchObject({ http: 200, id: paid.id });
  expect(await payOut({ amount: 30_01 })).toMatchObject({ code: "insufficient_funds" });
  await gateway.issuerFaults({ offline: true });
  await expect.poll(() => gateway.deps.acquirers[0].isUp()).toBe(false);
  expect(await payOut()).toMatchObject({ status: "failed" });
  await gateway.issuerFaults({});
  expect((await anna.balance()).amount).toBe(30_00 - paid.fee);
  expect(await shop.balance()).toEqual(before);
});
