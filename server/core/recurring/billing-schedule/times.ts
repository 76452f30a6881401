import { after, instantAt, MINUTE_MS, todayOf, wallClock } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";
import { addDays, isWithinHours } from "../../money/index.ts";
import { isTechnical } from "../../payments/index.ts";
import type { BillingSchedule } from "./schedule.ts";

const CHARGE_TIME = "10:00";
/** After these, an issuer that cannot be asked counts as one that declined. */
const OUTAGE_DELAYS_MS = [5, 30, 120, 240].map((minutes) => minutes * MINUTE_MS);

/** By day, so that the bank's message wakes nobody, or else when the terminal opens. */
export function chargeTimeOn({ timeZone }: Platform, { workingHours }: Terminal, date: string): Date {
  const at = (time: string): Date | undefined => instantAt(date, `${time}:00`, timeZone);
  return at(workingHours?.from ?? CHARGE_TIME) ?? at(CHARGE_TIME) ?? new Date(date);
}

/** When a terminal that is closed now will open. Nothing if it is open. */
export function nextOpeningOf(platform: Platform, terminal: Terminal): Date | undefined {
  const hours = terminal.workingHours;
  const { date, time } = wallClock(platform.clock.now(), platform.timeZone);
  if (!hours || isWithinHours(hours, time)) return undefined;
  return chargeTimeOn(platform, terminal, time < hours.from ? date : addDays(date, 1));
}

type Tries = Pick<BillingSchedule, "declines" | "outages" | "declineCode">;

export const NO_TRIES: Tries = { declines: 0, outages: 0, declineCode: null };

/** When to try a failed charge again: never, if the retries are used up. An outage is not the payer's fault. */
export function afterFailure(
  platform: Platform,
  terminal: Terminal,
  { declines, outages }: Tries,
  retryDays: readonly number[],
  declineCode: string | null,
): Tries & Pick<BillingSchedule, "nextChargeAt"> {
  const delayMs = isTechnical(declineCode) ? OUTAGE_DELAYS_MS[outages] : undefined;
  if (delayMs)
    return { declines, outages: outages + 1, declineCode, nextChargeAt: after(platform.clock.now(), delayMs) };
  const days = retryDays[declines];
  const nextChargeAt = days ? chargeTimeOn(platform, terminal, addDays(todayOf(platform), days)) : null;
  return { declines: declines + 1, outages: 0, declineCode, nextChargeAt };
}
