import { expect, test } from "vitest";
import { notifications } from "../../drizzle/schema/index.ts";
import { enqueue, NO_OUTBOX } from "../core/events/notifications/index.ts";
import { useGateway } from "../testing/gateway.ts";
import { createGate } from "../testing/provider.ts";
import { MINUTE_MS, SECOND_MS } from "./clock.ts";
import { workOnDue } from "./jobs/due.ts";

const gateway = useGateway();

test("due work that renews its lease is not claimed again while it runs", async () => {
  const [{ partyId }, gate, { db, clock }] = [await gateway.shop(), createGate(), gateway.deps];
  const notice = { channel: "served by nobody", type: "test", payload: {}, addressed: true };
  await db.commit([enqueue(NO_OUTBOX, { partyId, terminalId: 1, orderId: null }, notice, clock.now())]);
  const claim = { table: notifications, key: notifications.id, batchSize: 1, leaseMs: MINUTE_MS, isRenewed: true };
  const look = () => workOnDue(gateway.deps, claim, () => gate.opened);
  const leftMs = async () => (await db.orm.select().from(notifications))[0].dueAt - clock.now();
  expect(await look()).toBe(true);
  for (let step = 0; step < 3; step++) {
    await expect.poll(leftMs).toBeGreaterThan(40 * SECOND_MS);
    gateway.clock.advance(30 * SECOND_MS);
  }
  expect(await look()).toBe(false);
  gate.open();
});
