import { expect, test } from "vitest";
import { SECOND_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { createGate } from "../../../testing/provider.ts";
import { enqueue } from "./index.ts";

const gateway = useGateway();

/** A shop whose server answers nothing until the gate opens. */
async function slowShop(count) {
  const [shop, gate] = [await gateway.shop(), createGate()];
  shop.receiver.respond = () => gate.opened.then(() => 200);
  const { db, outbox, clock } = gateway.deps;
  const about = { partyId: shop.partyId, terminalId: 1, orderId: null };
  const notice = (index) => ({
    channel: "vseplatezhi",
    type: "paid",
    payload: { orderId: `${index}` },
    addressed: true,
  });
  const send = (length) =>
    db.commit(Array.from({ length }, (_, index) => enqueue(outbox, about, notice(index), clock.now())));
  await send(count);
  await expect.poll(() => shop.receiver.requests).toHaveLength(Math.min(count, 16));
  const stored = () => gateway.sql`select state, tries, count(*)::int from notifications
    where party_id = ${shop.partyId} group by 1, 2 order by 2`;
  return { gate, send, stored, bodies: () => shop.receiver.requests.map(({ body }) => body) };
}

test("a receiver is sent sixteen at once, and each notification once", async () => {
  const { gate, stored, bodies } = await slowShop(100);
  expect([await stored(), bodies().length]).toEqual([[{ state: "pending", tries: 0, count: 100 }], 16]);
  gate.open();
  await expect.poll(stored).toEqual([{ state: "delivered", tries: 1, count: 100 }]);
  expect([bodies().length, new Set(bodies()).size]).toEqual([100, 100]);
});

test("news waits for the answer to what is still on its way", async () => {
  const { gate, send, bodies } = await slowShop(1);
  await send(1);
  // A whole payment gives the second more than time enough to arrive.
  await (await gateway.shop()).paid();
  expect(bodies()).toHaveLength(1);
  gate.open();
  await expect.poll(bodies).toHaveLength(2);
});

test("one that has waited long in a node's queue is leased anew, at no cost of a try", async () => {
  const { gate, stored, bodies } = await slowShop(20);
  gateway.clock.advance(10 * SECOND_MS);
  gate.open();
  await expect.poll(stored).toEqual([{ state: "delivered", tries: 1, count: 20 }]);
  expect(bodies()).toHaveLength(20);
});

test("a node that stops gives back those that it had not sent", async () => {
  const { gate, stored, bodies } = await slowShop(20);
  await gateway.restart(async () => {
    expect(await stored()).toEqual([
      { state: "pending", tries: 0, count: 4 },
      { state: "pending", tries: 1, count: 16 },
    ]);
    gate.open();
  });
  await expect.poll(() => new Set(bodies()).size).toBe(20);
});

test("a first try, which is sent from memory, has the same bytes as one from the database", async () => {
  const shop = await gateway.shop();
  await shop.configure({ api: { webhookUrl: `${shop.receiver.url}/hook` } });
  const { id } = await shop.paid({ description: "Кофе", metadata: { zzz: "1", bb: "2", a: "3", 10: "4" } });
  await expect.poll(() => shop.receiver.requests).toHaveLength(1);
  await expect
    .poll(async () => (await shop.api(`GET /events?paymentId=${id}`)).data)
    .toMatchObject([{ delivery: { status: "delivered" } }]);
  await gateway.sql`update notifications set state = 'pending', due_at = created_at where party_id = ${shop.partyId}`;
  await expect.poll(() => shop.receiver.requests).toHaveLength(2);
  expect(shop.receiver.requests[1].body).toBe(shop.receiver.requests[0].body);
});
