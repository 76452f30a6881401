import { after, SECOND_MS } from "./clock.ts";
import type { Platform } from "./platform.ts";

export interface Lease {
  endsAt: Date;
  lengthMs: number;
  /** Moves the end, if it is still `from`. Otherwise the row has been finished or taken, and must stay as it is. */
  move(from: Date, to: Date): Promise<unknown>;
}

/**
 * For work that may take longer than its lease. The lease is renewed each time a third of it has gone, so nobody takes the
 * row from a node that lives, and a row whose node has died is still free soon.
 */
export async function whileRenewing<Result>(
  { clock, log }: Pick<Platform, "clock" | "log">,
  { endsAt, lengthMs, move }: Lease,
  work: () => Promise<Result>,
): Promise<Result> {
  let end = endsAt;
  let renewal: Promise<void> | undefined;
  async function renew(): Promise<void> {
    const next = after(clock.now(), lengthMs);
    try {
      await move(end, next);
      end = next;
    } catch (err) {
      log.warn({ err }, "a lease could not be renewed");
    }
  }
  const timer = setInterval(() => {
    if (renewal || after(clock.now(), (2 * lengthMs) / 3) < end) return;
    renewal = renew().finally(() => {
      renewal = undefined;
    });
  }, SECOND_MS / 4);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await renewal;
  }
}
