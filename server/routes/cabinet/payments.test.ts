import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { DAY_MS } from "../../platform/clock.ts";
import { ACCOUNTS, createAgent } from "../../testing/agent.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { endpointOf } from "../../testing/endpoints.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { subscribe, waitsOn } from "../../testing/schedules.ts";

const gateway = useGateway();
const rowsOf = ({ text }) => parse(text, { columns: true, bom: true });
const today = () => gateway.clock.now().toLocaleDateString("sv", { timeZone: "Europe/Moscow" });

async function shopWithUser(options) {
  const shop = await gateway.shop(options);
  return { shop, user: await signedIn(gateway, "finance", shop) };
}

test("payments are found by order, id, email, card, status and day, and exported as text", async () => {
  const { shop, user } = await shopWithUser();
  const first = await shop.paid({ reference: "A-1", email: "Payer@example.com", description: "=1+1" });
  const day = today();
  gateway.clock.advance(DAY_MS);
  await user.signIn();
  await shop.held({ reference: "A-2" }, CARDS.mir);
  const found = async (query) => (await user(`GET ~/payments?${query}`)).data.map(({ reference }) => reference);
  for (const query of [
    "search=A-1",
    `search=${first.id}`,
    "search=payer@example.com",
    "search=1111",
    "status=succeeded",
    `to=${day}`,
  ])
    expect(await found(query), query).toEqual(["A-1"]);
  expect([await found(""), await found(`from=${today()}`), await found("search=%25")]).toEqual([
    ["A-2", "A-1"],
    ["A-2"],
    [],
  ]);
  expect(rowsOf(await user("GET ~/payments.csv?status=succeeded"))).toMatchObject([
    { id: first.id, description: "'=1+1", amount: "100.00", card: "411111******1111" },
  ]);
  for (const date of ["yesterday", "0000-01-01", "9999-12-31"])
    for (const path of ["payments?to=", "payments.csv?from=", "registers?cursor=", `statement.csv?from=${day}&to=`])
      expect(await user(`GET ~/${path}${date}`), path + date).toMatchObject({ http: 422 });
});

test("a payment's history does not give a reader the link that cancels its subscription", async () => {
  const { reaches, inDays } = waitsOn(gateway);
  const { shop, user } = await shopWithUser({ terminal: { emailReceipts: true } });
  const subscription = await subscribe(shop, { startDate: inDays(0) }, CARDS.visa, { email: "anna@example.com" });
  await reaches(subscription, { paidCharges: 1 });
  await subscription.do("cancel");
  const shown = JSON.stringify(await user(`GET ~/payments/${(await subscription.payments())[0].id}`));
  expect([shown.includes("/subscription/"), shown.includes(subscription.payerUrl)]).toEqual([true, false]);
});

test("the overview counts turnover, approvals and the reasons for declines", async () => {
  const { shop, user } = await shopWithUser();
  for (const card of [CARDS.visa, CARDS.mir, CARDS.noFunds, CARDS.noFunds, CARDS.rejected]) await shop.paid({}, card);
  const { days, declines } = await user("GET ~/overview?days=7");
  expect([days.length, days.at(-1)]).toEqual([7, { date: today(), amount: 200_00, approved: 2, declined: 3 }]);
  expect(declines).toEqual([
    { reason: "insufficient-funds", count: 2 },
    { reason: "authentication-rejected", count: 1 },
  ]);
});

test("a payment's timeline has its attempt, documents, entries and notifications, and a repeated refund is one", async () => {
  const { shop, user } = await shopWithUser();
  await shop.configure({ api: { webhookUrl: shop.receiver.url } });
  const { id } = await shop.held();
  await user(`POST ~/payments/${id}/capture`, { amount: 80_00 });
  for (const _ of [1, 2]) await user(`POST ~/payments/${id}/refunds`, { amount: 30_00 }, { "idempotency-key": "once" });
  const page = () => user(`GET ~/payments/${id}`);
  const ofType = async (type) => (await page()).timeline.filter((each) => each.type === type);
  await expect
    .poll(async () => (await ofType("notification")).map(({ result }) => result))
    .toEqual(Array(3).fill("HTTP 200"));
  expect((await page()).payment).toMatchObject({ amountCaptured: 80_00, amountRefunded: 30_00, checkoutUrl: null });
  expect(await ofType("attempt")).toMatchObject([{ card: "411111******1111", transStatus: "Y" }]);
  const capture = (await ofType("document")).find(({ kind }) => kind === "capture");
  expect(capture.entries).toMatchObject([
    { credit: "merchant-receivable", amount: 80_00 },
    { credit: "fee-income", amount: 1_60 },
  ]);
  expect(await user("GET ~/funds")).toMatchObject({ available: 48_40 });
  expect((await user("GET ~/movements")).data.map(({ amount }) => amount)).toEqual([-30_00, -1_60, 80_00]);
});

test("an agent finds its payments, and its reconciliation adds up", async () => {
  const agent = await createAgent(gateway);
  const user = await signedIn(gateway, "read-only", agent);
  const payments = [{ id: 71 }, { id: 72, sum: 50_00 }, { id: 73, account: ACCOUNTS.unknown }];
  await Promise.all(payments.map((payment) => agent.paid({ ...payment, date: `${today()}T00:00:00+0300` })));
  const [found, ...others] = (await user(`GET ~/bill-payments?search=${ACCOUNTS.unknown}`)).data;
  expect([await user(`GET ~/bill-payments/${found.id}`), others]).toMatchObject([
    { reference: "73", failure: "account-not-found" },
    [],
  ]);
  expect((await user("GET ~/bill-payments?search=72")).data).toMatchObject([{ amount: 50_00 }]);
  const period = `?from=${today()}&to=${today()}`;
  expect((await user(`GET ~/reconciliation${period}`)).data).toMatchObject([
    { outcome: "failed", count: 1 },
    { outcome: "succeeded", count: 2, amount: 150_00 },
  ]);
  expect(rowsOf(await user(`GET ~/reconciliation.csv${period}`))).toHaveLength(3);
  expect((await user("GET ~/funds")).deposit).toEqual({ available: 850_00, reserved: 0, overdraft: 0 });
});

test("the timeline tells a challenge from none, and our own decline from the bank's", async () => {
  const shop = await gateway.shop();
  const [owner, operator] = [await signedIn(gateway, "owner", shop), await signedIn(gateway, "operator")];
  const timelineOf = async ({ id }) => (await owner(`GET ~/payments/${id}`)).timeline.slice(1, 3);
  const challenged = await shop.api("POST /payments", { amount: 100_00 });
  const page = openPage(challenged.checkoutUrl);
  await page.reachChallenge();
  await page.answerChallenge("123456");
  await page.poll();
  expect(await timelineOf(challenged)).toMatchObject([{ transStatus: "Y", wasChallenged: true }, {}]);
  expect(await timelineOf(await shop.paid({}, CARDS.visa))).toMatchObject([
    { transStatus: "Y", wasChallenged: false },
    {},
  ]);

  await operator("POST /stop-list", { kind: "card", subject: CARDS.longMir });
  const order = await shop.api("POST /payments", { amount: 100_00 });
  expect(await openPage(order.checkoutUrl).enter(CARDS.longMir)).toMatchObject({ failure: "card-not-supported" });
  expect(await timelineOf(order)).toMatchObject([
    { type: "attempt", state: "not-sent" },
    { type: "document", reason: "stop-listed" },
  ]);
});

test("a mistyped capture or refund is refused, and leaves nothing in the timeline", async () => {
  const { shop, user } = await shopWithUser();
  const { id } = await shop.held();
  const asked = [
    ["capture", 1000_00],
    ["capture", 100_00],
    ["refunds", 300_00],
    ["refunds", 30_00],
  ];
  const isDone = [];
  for (const [step, amount] of asked) isDone.push((await user(`POST ~/payments/${id}/${step}`, { amount })).http < 300);
  expect(isDone).toEqual([false, true, false, true]);
  const documents = (await user(`GET ~/payments/${id}`)).timeline.filter(({ type }) => type === "document");
  expect(documents.map(({ amount, state }) => [amount, state])).toEqual(
    [100_00, 100_00, 30_00].map((amount) => [amount, "approved"]),
  );
});

test("a notification's tries are counted on through each resend, and having no address is no try", async () => {
  const { shop, user } = await shopWithUser();
  const { id } = await shop.paid();
  const told = async () => (await user(`GET ~/payments/${id}`)).timeline.find(({ type }) => type === "notification");
  await user(`POST ~/events/${(await told()).id}/resend`);
  await expect.poll(told).toMatchObject({ state: "unaddressed", totalTries: 0 });
  await shop.configure({ api: { webhookUrl: shop.receiver.url } });
  for (const totalTries of [1, 2, 3]) {
    await user(`POST ~/events/${(await told()).id}/resend`);
    await expect.poll(told).toMatchObject({ state: "delivered", totalTries });
  }
  expect((await shop.api(`GET /events/${(await told()).id}`)).delivery).toMatchObject({ tries: 1, totalTries: 3 });
});

test("a payment whose event went to an endpoint shows no copy that had no address", async () => {
  const { shop, user } = await shopWithUser();
  const channelsOf = async ({ id }) =>
    (await user(`GET ~/payments/${id}`)).timeline.flatMap((each) => (each.type === "notification" ? each.channel : []));
  expect(await channelsOf(await shop.paid())).toEqual(["api"]);
  await endpointOf(shop, ["payment.succeeded"]);
  expect(await channelsOf(await shop.paid())).toEqual(["endpoint"]);
});
