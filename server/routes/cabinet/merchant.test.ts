import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { DAY_MS } from "../../platform/clock.ts";
import { backOfficeOf, PAID_DAILY, PDF } from "../../testing/back-office.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { subscribe, waitsOn } from "../../testing/schedules.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const rowsOf = ({ text }) => parse(text, { columns: true, bom: true });

async function shopWithUser(options) {
  const shop = await gateway.shop(options);
  return { shop, user: await signedIn(gateway, "finance", shop) };
}

test("support finds a payment from what its payer says", async () => {
  const { shop, user } = await shopWithUser();
  const fields = { reference: "wanted", amount: 1490_50, email: "Vera.Popova@example.com", phone: "+79131234567" };
  const { id, checkoutUrl } = await shop.api("POST /payments", { ...fields, description: "Ёлка", userId: "buyer-17" });
  await openPage(checkoutUrl).enter(CARDS.noFunds);
  await openPage(checkoutUrl).enter(CARDS.mir);
  await (await shop.paid({ reference: "other" })).do("refunds");
  const { rrn, number } = (await shop.api(`GET /payments/${id}`)).transactions.at(-1);
  const found = async (query) =>
    (await user(`GET ~/payments?${new URLSearchParams(query)}`)).data.map(({ reference }) => reference);
  for (const search of ["popova", "ЕЛКА", "8 913 123-45-67", "1 490,50", "1490.5", "5100", "WANT", rrn, number])
    expect(await found({ search }), search).toEqual(["wanted"]);
  for (const search of ["№wanted", "# wanted", "*5100", "•••• 5100", "**** **** **** 5100", "buyer-17"])
    expect(await found({ search }), search).toEqual(["wanted"]);
  expect([await found({ status: "declined" }), await found({ status: "refunded" })]).toEqual([["wanted"], ["other"]]);
  expect(await found({ search: "popova", status: "refunded" })).toEqual([]);
});

test("pages of a search that is both a text and an amount lose and repeat nothing", async () => {
  const { shop, user } = await shopWithUser();
  const orders = Array.from({ length: 45 }, (_, n) => ({
    amount: n % 3 ? 77_00 : 1,
    reference: `${n % 3 === 1 ? "x" : "77"}-${n}`,
  }));
  await Promise.all(orders.map((order) => shop.api("POST /payments", order)));
  const first = await user("GET ~/payments?search=77");
  const second = await user(`GET ~/payments?search=77&cursor=${first.nextCursor}`);
  const references = [...first.data, ...second.data].map(({ reference }) => reference);
  expect([references.sort(), second.nextCursor]).toEqual([orders.map(({ reference }) => reference).sort(), null]);
});

test("Cancel is offered exactly when it would succeed", async () => {
  const { shop, user } = await shopWithUser();
  const [late, refunded, captured] = [await shop.paid(), await shop.paid(), await shop.held()];
  gateway.clock.advance(2 * DAY_MS);
  await user.signIn();
  await Promise.all([refunded.do("refunds", { amount: 1 }), captured.do("capture")]);
  const outcomes = [];
  for (const payment of [await shop.paid(), late, refunded, captured])
    outcomes.push([(await user(`GET ~/payments/${payment.id}`)).isReversible, (await payment.do("cancel")).http]);
  expect(outcomes).toEqual([[true, 200], ...Array(3).fill([false, 409])]);
});

test("a payout adds up, its export agrees, and a payment leads to it", async () => {
  const { shop, user } = await shopWithUser({ merchant: PAID_DAILY });
  const [paid] = [await shop.paid(), await shop.paid({ amount: 300_00 })];
  await paid.do("refunds", { amount: 25_00 });
  expect(await user(`GET ~/payments/${paid.id}/payout`)).toMatchObject({ payout: null, isPaidDirect: false });
  const [payout] = await office.closeUntilPaid(shop);
  await user.signIn();
  expect((await user(`GET ~/bank-payouts/${payout.id}/sums`)).sums).toEqual([
    { type: "payment", count: 2, amount: 400_00, fee: 8_00, net: 392_00 },
    { type: "refund", count: 1, amount: -25_00, fee: 0, net: -25_00 },
  ]);
  const exported = rowsOf(await user(`GET ~/bank-payouts/${payout.id}/lines.csv`));
  expect([payout.amount, exported.map(({ net }) => net)]).toEqual([367_00, ["-25.00", "294.00", "98.00"]]);
  expect((await user(`GET ~/payments/${paid.id}/payout`)).payout).toMatchObject({ id: payout.id });
});

test("a dispute is on the overview with its deadline, in the export as it is on the screen, and its evidence opens", async () => {
  const { shop, user } = await shopWithUser();
  expect((await user("GET ~/to-do")).steps).toMatchObject({ terminal: true, keys: true, payment: false });
  const { id, respondBy } = await office.dispute(shop, await shop.paid());
  await user.signIn();
  expect(await user("GET ~/to-do")).toMatchObject({ disputes: [{ id, respondBy }], steps: { payment: true } });
  const [{ outcome }] = (await user("GET ~/payments?status=disputed")).data;
  expect(rowsOf(await user("GET ~/payments.csv"))).toMatchObject([{ outcome, fee: "2.00", net: "98.00" }]);
  const evidence = await user(`POST ~/disputes/${id}/evidence`, { name: "note.pdf", content: PDF });
  const file = await user(`GET ~/disputes/${id}/evidence/${evidence.id}`);
  expect([file.text, file.headers.get("content-disposition")]).toEqual([atob(PDF), 'attachment; filename="note.pdf"']);
  const russian = await user(`POST ~/disputes/${id}/evidence`, { name: "акт 1.pdf", content: btoa(`${atob(PDF)}\n`) });
  expect((await user(`GET ~/disputes/${id}/evidence/${russian.id}`)).headers.get("content-disposition")).toBe(
    `attachment; filename="____1.pdf"; filename*=UTF-8''%D0%B0%D0%BA%D1%82%201.pdf`,
  );
});

test("a link for one payment says that it is paid, and lists that payment", async () => {
  const { shop, user } = await shopWithUser();
  const link = await shop.api("POST /payment-links", { amount: 100, singleUse: true });
  await openPage((await fetch(link.url, { method: "POST", redirect: "manual" })).headers.get("location")).enter(
    CARDS.visa,
  );
  await shop.paid();
  expect([link.status, (await user(`GET ~/payment-links/${link.id}`)).status]).toEqual(["active", "paid"]);
  expect((await user(`GET ~/payments?paymentLinkId=${link.id}`)).data).toMatchObject([{ amount: 100 }]);
});

test("the export names each payment's payout, as its page and the payout's own export do", async () => {
  const { shop, user } = await shopWithUser({ merchant: PAID_DAILY });
  const early = await shop.paid();
  await office.closeUntilPaid(shop);
  const late = await shop.paid();
  await early.do("refunds", { amount: 10_00 });
  for (let days = 0; days < 4; days++) await office.close();
  const [waiting, declined] = [await shop.paid(), await shop.paid({}, CARDS.noFunds)];
  await user.signIn();
  const [second, first] = (await user("GET ~/bank-payouts")).data;
  const exported = rowsOf(await user("GET ~/payments.csv"));
  expect(Object.fromEntries(exported.map((row) => [row.id, [row.payout, row["payout date"]]]))).toEqual({
    [early.id]: [first.number, first.payOn],
    [late.id]: [second.number, second.payOn],
    [waiting.id]: ["", ""],
    [declined.id]: ["", ""],
  });
  expect((await user(`GET ~/payments/${late.id}/payout`)).payout.number).toBe(second.number);
  expect(rowsOf(await user(`GET ~/bank-payouts/${second.id}/lines.csv`))).toMatchObject([
    { type: "refund", payment: early.id },
    { type: "payment", payment: late.id },
  ]);
});

test("a refund, a dispute and a payout's lines name their order, and a subscription its payer", async () => {
  const { shop, user } = await shopWithUser({ merchant: PAID_DAILY });
  const order = { reference: "A-7", description: "Ёлка", email: "vera@example.com" };
  const paid = await shop.paid(order);
  await paid.do("refunds", { amount: 25_00 });
  const [payout] = await office.closeUntilPaid(shop);
  const dispute = await office.dispute(shop, await shop.paid({ reference: "A-8" }));
  const subscription = await subscribe(shop, { startDate: waitsOn(gateway).inDays(9) });
  await user.signIn();
  expect((await user("GET ~/refunds")).data).toMatchObject([{ order }]);
  expect((await user(`GET ~/balance-transactions?payoutId=${payout.id}`)).data).toMatchObject([{ order }, { order }]);
  const exported = rowsOf(await user(`GET ~/bank-payouts/${payout.id}/lines.csv`));
  expect(exported.map(({ reference }) => reference)).toEqual(["A-7", "A-7"]);
  for (const row of [(await user("GET ~/disputes")).data[0], await user(`GET ~/disputes/${dispute.id}`)])
    expect(row.order.reference).toBe("A-8");
  for (const row of [(await user("GET ~/subscriptions")).data[0], await user(`GET ~/subscriptions/${subscription.id}`)])
    expect(row.payer.card).toBe("411111******1111");
});

test("a payment that nobody paid shows the card that was tried last, on the screen and in the export", async () => {
  const { shop, user } = await shopWithUser();
  const { checkoutUrl } = await shop.api("POST /payments", { amount: 100_00 });
  for (const card of [CARDS.rejected, CARDS.noFunds]) await openPage(checkoutUrl).enter(card);
  await shop.paid();
  const mask = `${CARDS.noFunds.slice(0, 6)}******${CARDS.noFunds.slice(-4)}`;
  expect((await user("GET ~/payments")).data.map(({ cardTried }) => cardTried)).toEqual([null, mask]);
  expect(rowsOf(await user("GET ~/payments.csv")).map((row) => row["card tried"])).toEqual(["", mask]);
});
