import { and, eq, sql } from "drizzle-orm";
import { type Notification, notifications } from "../../../../drizzle/schema/index.ts";
import { ifGiven, type Page, type PageRequest, pageOf } from "../../../platform/db/paging.ts";
import { byKey, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { channelOfEndpoint } from "./endpoints.ts";
import { liftGone } from "./gone.ts";
import type { Outbox } from "./outbox.ts";

export type { Notification };

interface NotificationFilter {
  orderId?: string;
  sellerId?: string;
  type?: string;
  state?: Notification["state"];
  endpointId?: string;
}

export function listNotifications(
  { db }: Platform,
  page: PageRequest,
  { orderId, sellerId, type, state, endpointId }: NotificationFilter,
): Promise<Page<Notification>> {
  // The second condition is the index's own, which the planner cannot deduce from a parameter.
  const isToEndpoint = (id: string) =>
    and(eq(notifications.channel, channelOfEndpoint(id)), sql`${notifications.channel} like 'endpoint:%'`);
  const filter = and(
    endpointId === undefined ? undefined : isToEndpoint(endpointId),
    ifGiven(notifications.orderId, orderId),
    ifGiven(notifications.sellerId, sellerId),
    ifGiven(notifications.type, type),
    ifGiven(notifications.state, state),
  );
  return pageOf(db, notifications, notifications.id, page, filter);
}

export async function findNotification({ db }: Platform, key: RowKey): Promise<Notification | undefined> {
  return (await db.orm.select().from(notifications).where(byKey(notifications, key)))[0];
}

/** With those before each resend. The last claim of an `unaddressed` one found no address, so it was no try. */
export const totalTriesOf = ({ earlierTries, tries, state }: Notification): number =>
  earlierTries + (state === "unaddressed" ? Math.max(0, tries - 1) : tries);

/** The same in SQL. */
const TOTAL_TRIES = sql`earlier_tries + greatest(0, tries - (state = 'unaddressed')::int)`;

/** Sends it now, whatever became of it before, with its retries starting over. With `forgetsResult`, any result that it then has is new. */
export async function resend(
  deps: Platform & { outbox: Pick<Outbox, "wake"> },
  key: RowKey,
  { forgetsResult = false } = {},
): Promise<Notification | undefined> {
  const { db, clock, outbox } = deps;
  const before = await findNotification(deps, key);
  if (before) await liftGone(deps, before);
  const again = {
    state: "pending",
    dueAt: clock.now(),
    tries: 0,
    earlierTries: TOTAL_TRIES,
    ...(forgetsResult && { lastResult: null, sealedAnswer: null }),
  } as const;
  const [row] = await db.orm.update(notifications).set(again).where(byKey(notifications, key)).returning();
  if (row) outbox.wake(row);
  return row;
}
