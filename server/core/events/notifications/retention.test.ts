import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { forgetOldNotifications } from "./index.ts";

const gateway = useGateway({ SLUICE_NOTIFICATION_DAYS: "30" });

test("ended notifications go once they are old; those still due or lately tried stay, and so does the payment", async () => {
  const shop = await gateway.shop();
  const payments = [await shop.paid(), await shop.paid(), await shop.paid()];
  const kept = () => gateway.sql`select id from notifications where party_id = ${shop.partyId} order by id`;
  await expect.poll(() => gateway.sql`select from notifications where due_at is not null`).toHaveLength(0);
  const all = [...(await kept())];
  const [due, resent] = all;
  expect(all.length).toBeGreaterThan(2);
  await gateway.sql`update notifications set state = 'pending', due_at = now() + interval '1 year' where id = ${due.id}`;
  await gateway.sql`update notifications set last_tried_at = now() + interval '20 days' where id = ${resent.id}`;

  gateway.clock.advance(29 * DAY_MS);
  await forgetOldNotifications(gateway.deps, 30);
  expect(await kept()).toEqual(all);
  gateway.clock.advance(2 * DAY_MS);
  await gateway.restart();
  await expect.poll(kept).toEqual([due, resent]);
  for (const payment of payments) expect(await payment.get()).toMatchObject({ status: "succeeded" });
});
