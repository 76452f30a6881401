import { beforeAll, expect, test } from "vitest";
import { BANK_ACCOUNT, backOfficeOf } from "../../testing/back-office.ts";
import { browserAt, secretsOf, signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { marketplaceOf } from "../../testing/marketplace.ts";
import { CARDS, openPage } from "../../testing/payer.ts";

const gateway = useGateway();
const OTHER_ACCOUNT = { inn: "7700000023", bik: "044500002", account: "40702810600000000004" };
const PAYER = { email: "payer@example.com", description: "A mug and a secret book", userId: "customer-7" };

let operator;

beforeAll(async () => {
  operator = await signedIn(gateway, "operator");
});

test("a platform lists its sellers with their money, releases, transfers, reverses and sees who is in debt", async () => {
  const shop = await marketplaceOf(gateway);
  const [{ anna, boris }, finance] = [shop, await signedIn(gateway, "finance", shop)];
  const paid = await shop.paid({
    amount: 2000_00,
    splits: [anna.gets(1000_00, 100_00, { hold: true }), boris.gets(500_00, 50_00)],
  });
  expect((await finance("GET ~/sellers")).data).toMatchObject([
    { id: boris.id, funds: { available: 450_00, held: 0 } },
    { id: anna.id, funds: { available: 0, held: 900_00 } },
  ]);
  expect((await finance("GET ~/sellers?search=петрова")).data).toMatchObject([{ id: anna.id }]);
  await finance(`POST ~/payments/${paid.id}/release`, { sellerId: anna.id });
  expect((await finance(`GET ~/payments/${paid.id}`)).division.shares).toMatchObject([
    { sellerName: "Anna's Pottery", net: 900_00, held: 0 },
    { sellerName: "Boris's Books", net: 450_00 },
  ]);

  const fine = await finance("POST ~/transfers", { sellerId: boris.id, amount: 400_00, direction: "from_seller" });
  await finance(`POST ~/transfers/${fine.id}/reversals`, { amount: 100_00 });
  expect((await finance(`GET ~/sellers/${boris.id}/transfers`)).data).toMatchObject([
    { amount: 400_00, reversed: 100_00 },
  ]);
  await finance(`POST ~/payments/${paid.id}/refunds`, { splits: [boris.returns(500_00)] });
  expect((await finance("GET ~/sellers?status=in_debt")).data).toMatchObject([
    { id: boris.id, funds: { debt: 300_00 } },
  ]);
  expect(await finance("GET ~/funds")).toMatchObject({ sellersDebt: 300_00 });
  expect((await finance("GET ~/balance-transactions")).data).toContainEqual(
    expect.objectContaining({ type: "share_refund", sellerName: "Boris's Books", paymentId: paid.id }),
  );
});

test("the operator approves only the details that it was shown, and every decision is in the platform's audit log", async () => {
  const shop = await marketplaceOf(gateway, { merchant: { sellerApproval: true } });
  const [{ anna }, owner] = [shop, await signedIn(gateway, "owner", shop)];
  const [path, queue] = [
    `/parties/${shop.partyId}/sellers/${anna.id}`,
    async () => (await operator("GET /awaiting-sellers")).data,
  ];
  expect(await queue()).toEqual([]);
  await owner(`POST ${path}`, { bankAccount: BANK_ACCOUNT });
  const [shown] = await queue();
  expect(shown).toMatchObject({ id: anna.id, party: { id: shop.partyId }, payee: { bankAccount: BANK_ACCOUNT } });
  expect(JSON.stringify(await owner(`GET ${path}`))).not.toContain(BANK_ACCOUNT.account);

  await owner(`POST ${path}`, { bankAccount: OTHER_ACCOUNT });
  expect(await operator(`POST ${path}/approve`, { digest: shown.payee.digest })).toMatchObject({
    code: "changed_meanwhile",
  });
  await operator(`POST ${path}/approve`, { digest: (await queue())[0].payee.digest });
  expect([(await anna.get()).status, await queue()]).toEqual(["active", []]);

  expect(await operator(`POST ${path}/suspend`, { reason: " " })).toMatchObject({ http: 422 });
  await operator(`POST ${path}/suspend`, { reason: "Complaints" });
  expect(await anna.get()).toMatchObject({ status: "suspended", suspensionReason: "Complaints" });
  await operator(`POST ${path}/resume`);
  expect((await anna.get()).status).toBe("active");
  const logged = (await owner("GET ~/changes")).data.filter(({ actor }) => actor === operator.email);
  expect(logged.map(({ action, outcome }) => `${action}: ${outcome}`).reverse()).toEqual([
    "approve seller: refused: changed_meanwhile",
    expect.stringContaining(`approve seller: done; Anna's Pottery, ${OTHER_ACCOUNT.account}`),
    "suspend seller: done; Anna's Pottery",
    "resume seller: done; Anna's Pottery",
  ]);
});

test("payouts to a seller are named as its own wherever they are shown, and their fees are the operator's income", async () => {
  const shop = await marketplaceOf(gateway, { tariff: { percent: "2.00", bankPayoutFee: "25.00" } });
  const [{ anna }, owner] = [shop, await signedIn(gateway, "owner", shop)];
  await anna.change({ bankAccount: OTHER_ACCOUNT });
  await shop.paid({ amount: 2000_00, splits: [anna.gets(1000_00, 100_00)] });
  await openPage((await owner(`POST ~/sellers/${anna.id}/card-links`)).url).enter(CARDS.visa);
  await expect.poll(async () => (await anna.get()).payoutCard).not.toBeNull();
  const toCard = await owner(`POST ~/sellers/${anna.id}/card-payouts`, { amount: 100_00 });
  expect((await owner(`GET ~/sellers/${anna.id}/card-payouts`)).data).toMatchObject([
    { id: toCard.id, amount: 100_00 },
  ]);
  expect(await owner(`GET ~/payments/${toCard.id}`)).toMatchObject({ division: { shares: [] } });

  const income = async () =>
    (await operator("GET /overview")).earnings.find(({ account }) => account === "fee-income").amount;
  const before = await income();
  const payout = await owner("POST ~/bank-payouts", { sellerId: anna.id });
  expect(await income()).toBe(before + 25_00);
  const own = await owner("POST ~/bank-payouts", { amount: 10_00 });
  expect((await owner("GET ~/bank-payouts")).data).toMatchObject([{ id: own.id, standingOrder: "on-request" }]);
  expect(await owner(`GET ~/bank-payouts/${payout.id}`)).toMatchObject({ sellerName: "Anna's Pottery" });
  const { sums } = await owner(`GET ~/bank-payouts/${payout.id}/sums`);
  expect(sums.reduce((total, { net }) => total + net, 0)).toBe(payout.amount);

  await backOfficeOf(gateway).close();
  expect(await income()).toBe(before + 50_00);
  const { batches, totals } = await operator(`GET /days/${payout.bankingDay}`);
  const [{ payouts }] = batches;
  expect(totals.find(({ kind }) => kind === "seller-payout")).toMatchObject({ count: 1, amount: 100_00 + toCard.fee });
  expect(
    payouts.filter(({ party }) => party.id === shop.partyId).map(({ payee, sellerName }) => [payee, sellerName]),
  ).toEqual([
    ["ИП Петрова Анна", "Anna's Pottery"],
    [expect.any(String), undefined],
  ]);
});

test("a seller's login sees its own money, and nothing of the payer, the other seller or the platform", async () => {
  const shop = await marketplaceOf(gateway);
  const [{ anna, boris }, owner] = [shop, await signedIn(gateway, "owner", shop)];
  await anna.change({ bankAccount: OTHER_ACCOUNT, metadata: { note: "a slow packer" } });
  await boris.change({ bankAccount: BANK_ACCOUNT });
  const both = await shop.paid({
    ...PAYER,
    amount: 2777_00,
    reference: "order-1",
    splits: [anna.gets(1000_00, 100_00), boris.gets(613_00, 0)],
  });
  const notHers = await shop.paid({ amount: 613_00, reference: "order-2", splits: [boris.gets(613_00, 0)] });
  const hisPayout = await shop.api("POST /bank-payouts", { sellerId: boris.id });
  const herPayout = await shop.api("POST /bank-payouts", { sellerId: anna.id, amount: 300_00 });

  const [seller, email] = [browserAt(gateway), "anna@example.com"];
  const password = secretsOf(await owner(`POST ~/sellers/${anna.id}/users`, { email })).temporaryPassword;
  const me = await seller("POST /login", { email, password });
  expect(me).toMatchObject({ role: "seller", sellerName: "Anna's Pottery", party: { terms: "" } });
  expect(await seller("GET /seller")).toMatchObject({ http: 403 });
  await seller("POST /me/password", { password, newPassword: "a password of her own" });

  const paths = [
    "",
    "/transactions",
    "/shares",
    "/bank-payouts",
    "/card-payouts",
    "/statement.csv?from=2020-01-01&to=2099-01-01",
  ];
  const seen = await Promise.all(paths.map((path) => seller(`GET /seller${path}`)));
  expect(seen).toMatchObject([
    { id: anna.id, funds: { available: 600_00 }, payee: { bankAccount: OTHER_ACCOUNT } },
    { data: [{ type: "bank_payout" }, { type: "share", amount: 1000_00, fee: 100_00, reference: "order-1" }] },
    { data: [{ paymentId: both.id, reference: "order-1", amount: 1000_00, net: 900_00 }] },
    { data: [{ id: herPayout.id }] },
    { data: [] },
    { text: expect.stringContaining("order-1") },
  ]);
  const hidden = [
    ...Object.values(PAYER),
    boris.id,
    "Boris",
    "order-2",
    "slow packer",
    '"amount":61300',
    "613.00",
    '"amount":277700',
  ];
  for (const text of hidden) expect(JSON.stringify(seen)).not.toContain(text);
  for (const query of [`paymentId=${notHers.id}`, `payoutId=${hisPayout.id}`])
    expect(await seller(`GET /seller/transactions?${query}`)).toMatchObject({ data: [] });
  expect(await seller(`GET /seller/transactions?sellerId=${boris.id}`)).toMatchObject({ http: 422 });

  const [{ id }] = (await owner(`GET ~/sellers/${anna.id}/users`)).data;
  expect([(await owner("GET ~/users")).data.length, (await owner(`GET ~/sellers/${boris.id}/users`)).data]).toEqual([
    1,
    [],
  ]);
  expect(await owner(`POST ~/users/${id}`, { role: "read-only", isActive: true })).toMatchObject({ http: 422 });
  // What a node of the release before sellers would do with that request.
  await expect(gateway.sql`update users set role = 'read-only' where id = ${id}`).rejects.toThrow("users_seller");
  await owner(`POST ~/users/${id}`, { isActive: false });
  expect(await seller("GET /seller")).toMatchObject({ code: "signed_out" });
});

test("the operator is told when the head office has no account to pay sellers from, and the seller is not blamed", async () => {
  const warned = async () => (await operator("GET /attention")).counts["no-paying-account"];
  const shop = await marketplaceOf(gateway, { merchant: { currency: "CHF", bankAccount: undefined } });
  expect(await warned()).toBe(0);
  await shop.anna.change({ bankAccount: { iban: "CH9300762011623852957" } });
  expect(await warned()).toBe(1);

  await shop.paid({ splits: [shop.anna.gets(50_00)] });
  expect(await shop.api("POST /bank-payouts", { sellerId: shop.anna.id })).toMatchObject({
    code: "not_enabled",
    detail: expect.stringMatching(/head office has no account in CHF.*Institutions/),
  });
});
