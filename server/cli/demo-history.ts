import { playDay } from "../../sandbox/demo/history.ts";
import { DEMO_RATES } from "../../sandbox/index.ts";
import { closeDueDay, exchangeFiles, openDay, pollNotices } from "../core/finance/index.ts";
import { hasEntries, lastCutDay } from "../core/ledger/index.ts";
import { loadRates } from "../core/merchants/index.ts";
import { deliverTransfers, queryInvoices } from "../core/payments/index.ts";
import { runSchedules, SUBSCRIPTIONS } from "../core/recurring/index.ts";
import { DAY_MS, HOUR_MS, SECOND_MS, todayOf } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { playOfficeDay } from "./demo-office.ts";
import { serveWithSandbox } from "./serve-sandbox.ts";

const DAYS = 30;

/** Runs a gateway whose clock starts a month ago, and lives through that month with it as its customers would. */
export async function fillHistory(
  settings: Settings,
  { days = DAYS, signal }: { days?: number; signal?: AbortSignal },
): Promise<void> {
  let offsetMs = -days * DAY_MS;
  const clock = { now: () => new Date(Date.now() + offsetMs) };
  const gateway = await serveWithSandbox(
    { ...settings, PORT: 0, SLUICE_PUBLIC_URL: undefined, SLUICE_DAY_CLOSE: "manual", SLUICE_LOG_LEVEL: "warn" },
    { clock, signal },
  );
  const { deps, setup, url } = gateway;
  try {
    if ((await hasEntries(deps.db)) || (await lastCutDay(deps.db)))
      return console.log("This data folder has payments already, so no history was added.");
    console.log("Filling a month of history…");
    for (let number = 0; number <= days; number++) {
      signal?.throwIfAborted();
      const { endsAt } = await openDay(deps);
      const rate = (base: number): string => (base * (1 + Math.sin(number / 4) / 50)).toFixed(4);
      const date = todayOf(deps);
      const rates = Object.entries(DEMO_RATES).map(([currency, base]) => ({
        place: currency,
        date,
        currency,
        central: rate(base),
      }));
      await loadRates(deps, rates, { author: "sandbox" });
      // From nine in the morning to nine at night, and never back or past the real time.
      const passTo = (instantMs: number): void => {
        offsetMs = Math.min(0, Math.max(offsetMs, instantMs - Date.now()));
      };
      await playDay({
        url,
        setup,
        number,
        now: clock.now,
        passTo: (share) => passTo(Number(endsAt) - (15 - 12 * share) * HOUR_MS),
        async askBanks() {
          passTo(Number(clock.now()) + 10 * SECOND_MS);
          await queryInvoices(deps);
        },
      });
      await deliverTransfers(deps);
      while (await runSchedules(deps, SUBSCRIPTIONS)) await deps.lanes.ended();
      await playOfficeDay(gateway, number, number === days);
      passTo(Number(endsAt) + 1000);
      await closeDueDay(deps, new AbortController().signal);
      for (const link of deps.clearingLinks) await exchangeFiles(deps, link).then(() => pollNotices(deps, link));
    }
  } finally {
    await gateway.close();
  }
}
