import { expect, test } from "vitest";
import { attributes, createAgent, tag } from "../../testing/agent.ts";
import { backOfficeOf } from "../../testing/back-office.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { ownProvider } from "../../testing/provider.ts";
import { createPoint, keygen } from "../../testing/psp.ts";
import { createVseAgent } from "../../testing/vseplatezhi-agent.ts";
import { ENCRYPTED_COLUMNS } from "../admin/key-rotation/encrypted-columns.ts";
import { listRequests } from "../admin/logs/index.ts";
import { findPaymentByNumber, particularsOf } from "../billpay/bills/index.ts";

const gateway = useGateway();
const [NUMBER, MASK, TEXT] = [CARDS.mastercard, "555555******4444", `карта ${CARDS.mastercard} cvv 7391`];
const KEPT_TEXT = `карта ${MASK} cvv ***`;

/** Every row, and what is encrypted in the columns that are named. */
async function expectNothingKept(...columns) {
  const { db, keys } = gateway.deps;
  const opened = [];
  for (const { table, column, bytes, context, purpose } of ENCRYPTED_COLUMNS) {
    const rows = columns.includes(column.name) ? await db.orm.select({ bytes, context }).from(table) : [];
    for (const row of rows) if (row.bytes) opened.push(keys.decrypt(purpose, row.bytes, row.context));
  }
  expect(opened.length > 0).toBe(columns.length > 0);
  const everything = [await gateway.everyRow(), ...opened, ...gateway.logLines].join("\n");
  expect(everything.match(new RegExp(`.{0,80}(${NUMBER}|cvv 7391|"7391\\\\*").{0,20}`))?.[0]).toBeUndefined();
}

test("the native API masks text, and gives an id that looks like a card back as it was given", async () => {
  const shop = await gateway.shop();
  await shop.configure({ api: { webhookUrl: `${shop.receiver.url}/events` } });
  const given = {
    reference: NUMBER,
    userId: `u-${NUMBER}`,
    description: TEXT,
    metadata: { note: TEXT, card_cvv: "7391" },
  };
  const create = (headers) => shop.api("POST /payments", { amount: 100_00, ...given }, headers);
  const made = await create({ "idempotency-key": NUMBER });
  expect(made).toMatchObject({ ...given, description: KEPT_TEXT, metadata: { note: KEPT_TEXT, card_cvv: "***" } });
  expect([await create(), (await shop.api(`GET /payments?reference=${NUMBER}`)).data]).toMatchObject([
    { id: made.id },
    [{ id: made.id }],
  ]);
  await shop.api(`POST /payments/${made.id}/cancel`);
  await expect.poll(() => shop.receiver.requests.map(({ body }) => body).join()).toContain(`"reference":"${NUMBER}"`);
  await shop.api("POST /payment-links", { amount: 100_00, description: TEXT });
  const dispute = await backOfficeOf(gateway).dispute(shop, await shop.paid());
  await dispute.attach();
  await dispute.answer(dispute.actions.at(-1), TEXT);
  await expectNothingKept("sealedText");
});

test("a reference that is stored in the clear is still found by its repeat", async () => {
  const shop = await gateway.shop();
  const { id } = await shop.api("POST /payments", { amount: 100_00, reference: "old" });
  await gateway.sql`update orders set reference = ${CARDS.mir} where party_id = ${shop.partyId}`;
  expect(await shop.api("POST /payments", { amount: 100_00, reference: CARDS.mir })).toMatchObject({ id });
});

test("a VsePlatezhi merchant's order keeps no card, and is notified under its own id", async () => {
  const shop = await gateway.shop();
  const order = await shop.order({ orderId: NUMBER, userid: NUMBER, description: TEXT });
  await order.enter(CARDS.visa);
  expect(await shop.status(order)).toMatchObject({ orderId: NUMBER, userId: NUMBER });
  await expect.poll(shop.notifications).toMatchObject([{ orderId: NUMBER }]);
  await expectNothingKept();
});

test("a Pay-logic widget's order and its line in the request log keep no card", async () => {
  const point = await createPoint(gateway, await keygen(gateway, "keys"));
  const params = [
    { code: "cvv", value: "7391" },
    { code: "note", value: TEXT },
  ];
  const order = await point.register({ id: NUMBER, client: NUMBER, product: TEXT, description: TEXT, params });
  expect([order, await order.again()]).toMatchObject([{ id: NUMBER }, { orderId: order.orderId }]);
  const logged = async () => (await listRequests(gateway.deps, { partyId: point.shop.partyId, limit: 5 }, false)).rows;
  await expect.poll(logged).not.toEqual([]);
  await expectNothingKept("sealed");
});

test("an agent's payment, check, gap and cancellation keep no card, and send none on", async () => {
  const { id, agent, seen } = await ownProvider(gateway, async ({ method, path }) => [
    200,
    method === "POST" ? { outcome: "ok" } : { status: /data|cancellation/.test(path) ? "succeeded" : "needs-data" },
  ]);
  const inner = attributes({ cvv: "7391", note: TEXT, pan: NUMBER, invoice: "1234567812345670" });
  await agent.one(tag("verify", { service: id, account: "17" }, inner));
  const gap = await agent.reaches(await agent.pay({ service: id, inner }), { substate: "10" });
  await agent.one(tag("payment-gap", { id: gap.id }, attributes({ CVC2: "7391", note: TEXT })));
  await agent.reaches(gap, { state: "60" });
  await agent.one(tag("cancel", { id: gap.id, comment: TEXT }));
  await agent.pay({ service: 999, account: NUMBER, inner });

  const note = { name: "note", value: KEPT_TEXT };
  const fields = [note, { name: "pan", value: MASK }, { name: "invoice", value: "1234567812345670" }];
  expect(seen.requests.slice(0, 3).map(({ body }) => body.fields)).toEqual([fields, fields, [note]]);
  await (await createVseAgent(gateway, { funding: "deposit" })).accepted([{ more: { cvv: "7391", note: TEXT } }]);
  await expectNothingKept("sealedRequest");
});

test("a number in a field that the service declares reaches its provider whole, and is stored only encrypted", async () => {
  const agent = await createAgent(gateway);
  const paid = await agent.paid({ service: 5, inner: attributes({ card: CARDS.longMir }) });
  const stored = await findPaymentByNumber(gateway.deps, agent.partyId, 1);
  expect([paid.state, particularsOf(gateway.deps, stored).fields]).toEqual([
    "60",
    [{ name: "card", value: CARDS.longMir }],
  ]);
  expect(await gateway.everyRow()).not.toContain(CARDS.longMir);
});
