import { sql } from "drizzle-orm";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import { guarded, write } from "../../../platform/db/writes.ts";
import type { Platform } from "../../../platform/platform.ts";
import { networkOf } from "../../payments/index.ts";

const WINDOW_MS = 30 * MINUTE_MS;

/** The first is low, so one guesser is soon stopped. The second is high, so one guesser cannot lock a user out. */
function limitsFor({ keys }: Platform, email: string, address: string): [key: string, most: number][] {
  // What was typed as the email may be a password.
  const [who, where] = [keys.mac("fingerprints", `login:${email}`).toString("hex"), networkOf(address)];
  return [
    [`${who} ${where}`, 5],
    [who, 50],
    [where, 50],
  ];
}

/** A try is counted before it is judged, on every node alike, so a burst of them gets no more hearings than a trickle. */
export async function withinLimits(
  platform: Platform,
  email: string,
  address: string,
  isRight: () => Promise<boolean>,
): Promise<boolean | "locked"> {
  const [{ db, clock }, limits] = [platform, limitsFor(platform, email, address)];
  const [now, until] = [clock.now(), after(clock.now(), WINDOW_MS)].map((at) => sql`${at.toISOString()}::timestamptz`);
  const counts = limits.map(([key, most]) =>
    guarded(
      "tries",
      sql`insert into login_tries as t values (${key}, 1, ${until}) on conflict (key) do update
        set count = case when t.until <= ${now} then 1 else t.count + 1 end, until = case when t.until <= ${now} then ${until} else t.until end
        where t.until <= ${now} or t.count < ${most}`,
    ),
  );
  if (!(await db.tryCommit(counts)).committed) return "locked";
  if (!(await isRight())) return false;
  await db.commit(
    limits.map(([key]) => write(sql`update login_tries set count = greatest(0, count - 1) where key = ${key}`)),
  );
  return true;
}
