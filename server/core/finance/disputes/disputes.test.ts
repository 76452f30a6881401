import { expect, test } from "vitest";
import { actionsOn, backOfficeOf, PDF } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { writeOff } from "../clearing/index.ts";
import { expireDisputes, takeNotice } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const DAY_MS = 86_400_000;

async function disputed(given, options) {
  const shop = await gateway.shop(options);
  const payment = await shop.paid();
  const dispute = await office.dispute(shop, payment, given);
  async function answered(action) {
    expect(await dispute.answer(action)).toMatchObject({ http: 200 });
    await office.exchange();
    const { stage, status, amountWithdrawn } = await dispute.get();
    return [stage, status, amountWithdrawn];
  }
  return { shop, payment, dispute, answered };
}

test("the sandbox's card is charged back after the close, and evidence wins the money back but not the fee", async () => {
  const shop = await gateway.shop({ product: { chargebackFee: "15.00" } });
  const payment = await shop.paid({}, CARDS.chargedBack);
  await office.faults({ repeatNotices: true });
  await office.close();
  await office.exchange();
  const [found] = (await shop.api("GET /disputes?status=needs-response")).data;
  expect(found).toMatchObject({
    paymentId: payment.id,
    stage: "chargeback",
    reasonCode: "13.1",
    amountWithdrawn: 100_00,
  });
  expect(await shop.balance()).toMatchObject({ amount: 98_00 - 100_00 - 15_00 });
  await shop.paid({ amount: 500_00 });
  expect(await payment.get()).toMatchObject({ amountDisputed: 100_00, amountRefundable: 0 });
  for (const step of ["refunds", "cancel"])
    expect(await payment.do(step, { amount: 1 })).toMatchObject({ code: "exceeds_remaining" });

  const dispute = actionsOn(shop, found);
  const scan = Buffer.concat([Buffer.from("ffd8ff", "hex"), Buffer.alloc(5 * 1024 * 1024 - 3)]);
  expect(await dispute.attach(scan.toString("base64"))).toMatchObject({
    http: 201,
    mediaType: "image/jpeg",
    size: scan.length,
  });
  const answer = () => dispute.answer("contest", "Paid by 4111111111111111", { "idempotency-key": "once" });
  expect([await answer(), await answer()]).toMatchObject([
    { stage: "representment", status: "under-review" },
    { http: 200 },
  ]);
  await office.exchange();
  const { messages, ...won } = await dispute.get();
  expect(won).toMatchObject({ status: "won", amountWithdrawn: 0, actions: [], respondBy: null });
  expect(messages.map(({ type, status }) => `${type} ${status}`)).toEqual([
    ...["chargeback received", "financial-chargeback received", "representment sent"],
    ...["financial-representment received", "accepted received"],
  ]);
  expect(Object.values((await office.house("book")).evidence)).toEqual([
    { name: "чек.pdf", mediaType: "image/jpeg", size: scan.length },
  ]);
  expect(await shop.balance()).toMatchObject({ amount: 98_00 + 490_00 - 15_00 });
  expect((await shop.eventTypes(payment.id)).slice(1).join(" ").replaceAll("dispute.", "")).toBe(
    "opened debited changed credited closed",
  );
  expect(JSON.stringify(await gateway.sql`select m::text from dispute_messages m`)).not.toMatch(
    /4111111111111111|34313131313131/,
  );
  await office.close();
  await office.exchange();
  expect(await office.mismatches()).toEqual([]);
  expect(await office.balances()).not.toHaveProperty("outgoing-suspense/visa");
});

test("with no evidence a case goes through pre-arbitration and arbitration, and is lost", async () => {
  const { shop, dispute, answered } = await disputed({ amount: 40_00 });
  expect(await answered("contest")).toEqual(["pre-arbitration", "needs-response", 0]);
  expect(await answered("contest")).toEqual(["arbitration", "needs-response", 0]);
  expect(await answered("contest")).toEqual(["arbitration", "lost", 40_00]);
  expect(await shop.balance()).toMatchObject({ amount: 58_00 });
  expect([await dispute.answer("contest"), await dispute.attach()]).toMatchObject([
    { code: "answer_not_allowed" },
    { http: 409 },
  ]);
});

test.each([
  ["retrieval", ["contest"], ["retrieval", "closed", 0]],
  ["retrieval", ["accept"], ["retrieval", "closed", 0]],
  ["chargeback", ["accept"], ["chargeback", "lost", 100_00]],
  ["chargeback", ["evidence", "file-compliance"], ["compliance", "won", 0]],
  ["chargeback", ["contest", "evidence", "file-arbitration"], ["arbitration", "won", 0]],
  ["pre-compliance", ["contest", "accept"], ["compliance", "lost", 100_00]],
  ["pre-compliance", ["evidence", "contest"], ["pre-compliance", "won", 0]],
])("a %s answered with %j ends as %j", async (stage, actions, end) => {
  const { dispute, answered } = await disputed({ stage });
  let last;
  for (const action of actions) last = action === "evidence" ? await dispute.attach() : await answered(action);
  expect(last).toEqual(end);
});

test("a message that is rejected, at once or late, keeps both answers and gives the merchant its turn back", async () => {
  const { dispute, answered } = await disputed();
  await office.faults({ rejectMessages: true });
  expect(await answered("contest")).toEqual(["chargeback", "needs-response", 100_00]);
  await office.faults({ rejectLate: true });
  expect(await answered("contest")).toEqual(["chargeback", "needs-response", 100_00]);
  expect((await dispute.get()).messages.filter(({ type }) => type === "representment")).toMatchObject([
    { status: "rejected", sentAt: null, rejection: "The message is incomplete." },
    { status: "rejected", sentAt: expect.any(String), rejection: "The evidence cannot be read." },
  ]);
  await office.faults({});
  await dispute.attach();
  expect(await answered("contest")).toEqual(["representment", "won", 0]);
});

test("a late reject counts although an outdated notice has come since the answer", async () => {
  const { payment, dispute } = await disputed();
  await office.faults({ offline: true });
  await dispute.answer("contest");
  const { counterparty, reference } = await office.referenceOf(payment);
  const about = { counterparty, reference, caseNumber: dispute.caseNumber };
  const [{ id: messageId }] = await gateway.sql`select id from dispute_messages where state = 'to-send'`;
  await takeNotice(gateway.deps, { ...about, type: "retrieval", changedAt: new Date(0) });
  await takeNotice(gateway.deps, { ...about, type: "rejected", messageId, changedAt: gateway.clock.now() });
  expect(await dispute.get()).toMatchObject({ stage: "chargeback", status: "needs-response" });
});

test("answers wait for a scheme that is down, and reach it in order", async () => {
  const { dispute } = await disputed();
  await office.faults({ offline: true });
  const both = await Promise.all([dispute.answer("contest"), dispute.answer("contest")]);
  expect(both.map(({ http }) => http).sort()).toEqual([200, 409]);
  expect(await dispute.answer("withdraw")).toMatchObject({ stage: "chargeback", status: "needs-response" });
  await office.round();
  await office.faults({});
  function later() {
    gateway.clock.advance(31_000);
    return office.round();
  }
  await expect.poll(later).toMatchObject({ unsent: 0 });
  const { messages } = (await office.house("book")).cases.find(({ caseNumber }) => caseNumber === dispute.caseNumber);
  expect(messages.map(({ type }) => type)).toEqual(["representment", "representment-withdrawal"]);
});

test("a notice alone moves no money, comes once, and an older one does not undo a newer", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  const { counterparty, reference } = await office.referenceOf(payment);
  const notice = (type, second, more) =>
    takeNotice(gateway.deps, {
      counterparty,
      reference,
      caseNumber: "c1",
      type,
      changedAt: new Date(second * 1000),
      ...more,
    });
  expect(
    (await Promise.all([notice("chargeback", 2), notice("chargeback", 2), notice("chargeback", 2)])).sort(),
  ).toEqual(["repeated", "repeated", "taken"]);
  expect(await shop.balance()).toMatchObject({ amount: 98_00 });
  await notice("recalled", 3);
  await notice("retrieval", 1);
  expect((await shop.api("GET /disputes")).data).toMatchObject([{ stage: "chargeback", status: "won" }]);
  await notice("chargeback", 4, { reference: "1.nothing", caseNumber: "c2" });
  expect(await office.mismatches()).toContainEqual(
    expect.objectContaining({ kind: "unknown-dispute", counterparty: "visa", reference: "c2" }),
  );
  const writeOffCase = () => writeOff(gateway.deps, "visa", "c2", "not ours");
  expect([await writeOffCase(), await writeOffCase()]).toEqual([1, 0]);
  expect((await office.mismatches()).map(({ kind }) => kind)).not.toContain("unknown-dispute");

  const document = { id: "f1", kind: "chargeback", amountMinor: 10_00n, currency: "RUB" };
  expect([
    await notice("financial", 5, document),
    await notice("financial", 6, { ...document, caseNumber: "c3" }),
  ]).toEqual(["taken", "repeated"]);
  expect(await shop.balance()).toMatchObject({ amount: 88_00 });
});

test("a recall gives the money back, and a case with no answer by its deadline is lost", async () => {
  const [recalled, ignored] = [await disputed(), await disputed()];
  await office.house(`cases/${recalled.dispute.caseNumber}/notices`, { type: "recalled" });
  await office.exchange();
  expect([await recalled.dispute.get(), await recalled.shop.balance()]).toMatchObject([
    { status: "won" },
    { amount: 98_00 },
  ]);
  expect(await ignored.dispute.attach(btoa("<html>"), "page.pdf")).toMatchObject({
    http: 422,
    detail: "content must be a PDF, JPEG, PNG or TIFF file",
  });
  expect(await ignored.dispute.attach(`${PDF}!`)).toMatchObject({ http: 422 });
  expect(await ignored.dispute.attach(PDF, "4111111111111111.pdf")).toMatchObject({ name: "411111******1111.pdf" });
  gateway.clock.advance(20 * DAY_MS);
  expect(await ignored.dispute.answer("contest")).toMatchObject({ code: "answer_not_allowed" });
  await expireDisputes(gateway.deps);
  expect(await ignored.dispute.get()).toMatchObject({ status: "lost", amountWithdrawn: 100_00 });
});
