import { DAY_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
/** The RRN is the year's last digit, the day of the year and eight digits of the link's counter. */
export async function nextTrace(
  { counters }: Pick<Platform, "counters">,
  link: string,
  now: Date,
): Promise<{ rrn: string; stan: string }> {
  const count = await counters.next(`trace:${link}`);
  const day = Math.floor((now.getTime() - Date.UTC(now.getUTCFullYear(), 0, 0)) / DAY_MS);
  const padded = (value: bigint | number, width: number): string => value.toString().padStart(width, "0");
  return {
    rrn: `${now.getUTCFullYear() % 10}${padded(day, 3)}${padded(count % 100_000_000n, 8)}`,
    stan: padded(((count - 1n) % 999_999n) + 1n, 6),
  };
}
