import { readRateFile } from "../connectors/settlement/rate-files/index.ts";
import { institutionsOf, listRates, loadRates, PRICES } from "../core/merchants/index.ts";
import { wallClock } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { readBytes } from "../platform/files/disk.ts";
import { refuseFile } from "../platform/files/json-file.ts";
import { csvLines } from "../platform/files/table-file/index.ts";
import { readCurrency } from "../platform/readers/index.ts";
import { withDatabase } from "./offline.ts";
import { refusing, textOption } from "./output.ts";
import { systemUser } from "./running-command.ts";

export async function importRates(
  settings: Settings,
  file: string,
  { acceptLeaps, author = systemUser() }: { acceptLeaps?: boolean; author?: string },
): Promise<void> {
  const { rates, skipped } = await readRateFile(await readBytes(file)).catch(refusing(file));
  const result = await withDatabase(settings, (deps) =>
    loadRates(deps, rates, { acceptLeaps, author: textOption("author", author) }),
  );
  if ("problems" in result) throw refuseFile(file, result.problems);
  if (skipped.length > 0) console.log(`Skipped, as not in ISO 4217: ${JSON.stringify(skipped)}.`);
  console.log(`Rates loaded: ${result.loaded}. There already: ${result.unchanged}.`);
  if (!result.leaps) return;
  const lines = result.leaps.map(({ path, message }) => `\n  ${path}: ${message}`);
  throw new OperatorError(`these were left out; if they are right, add --accept-leaps:${lines.join("")}`);
}

export function showRates(settings: Settings, currency: string | undefined): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const { timeZone } = (await institutionsOf(deps)).head;
    const rows = (await listRates(deps, currency && readCurrency(currency))).map((rate) => [
      ...[Object.values(wallClock(rate.effectiveFrom, timeZone)).join(" "), rate.currency, rate.against],
      ...[rate.units, ...PRICES.map((name) => rate[name])].map((number) => ({ number })),
      `loaded by ${rate.author}`,
    ]);
    process.stdout.write(csvLines([["date", "currency", "against", "units", ...PRICES, "note"], ...rows]));
  });
}
