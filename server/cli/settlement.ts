import { setAsideFile } from "../core/events/index.ts";
import {
  loadSettlementFile,
  matchSuspense,
  mismatches,
  payoutNumbered,
  reconciliationFile,
  returnPayout,
  writeOff,
} from "../core/finance/index.ts";
import { formatMoney } from "../core/money/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { chunksOf } from "../platform/files/disk.ts";
import type { Platform } from "../platform/platform.ts";
import { withDatabase, withWebhookFormats } from "./offline.ts";
import { print, refusing, textOption } from "./output.ts";

async function countMismatches(platform: Platform): Promise<number> {
  let count = 0;
  for await (const page of mismatches(platform)) count += page.length;
  return count;
}

export function load(settings: Settings, file: string): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const { outcome, name, counterparty, settlementDate, lines } = await loadSettlementFile(deps, chunksOf(file)).catch(
      refusing(file),
    );
    const what = `File ${name} of ${counterparty}, for ${settlementDate}, with ${lines} records`;
    console.log(outcome === "posted" ? `${what}, is posted.` : `${what}, was posted before.`);
    console.log(`Details matched: ${await matchSuspense(deps)}. Mismatches in all: ${await countMismatches(deps)}.`);
  });
}

export function reconcile(settings: Settings): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    await matchSuspense(deps);
    await print(reconciliationFile(deps));
    const count = await countMismatches(deps);
    if (count > 0) throw new OperatorError(`mismatches: ${count}`);
  });
}

export function writeOffMismatch(
  settings: Settings,
  counterparty: string,
  reference: string,
  reason: string,
): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    await matchSuspense(deps);
    const count = await writeOff(deps, counterparty, reference.toLowerCase(), textOption("reason", reason));
    if (count === 0) throw new OperatorError(`${counterparty} has nothing open under ${reference}`);
    console.log(`Items and details written off: ${count}.`);
  });
}

export function printMessage(settings: Settings, counterparty: string, reference: string): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const file = await setAsideFile(deps, { counterparty, reference });
    if (!file) throw new OperatorError(`nothing of ${counterparty} has been set aside under ${reference}`);
    await print(file);
  });
}

export function takeBackPayout(settings: Settings, number: string, reason: string): Promise<void> {
  return withWebhookFormats(settings, async (deps) => {
    const payout = /^\d{1,18}$/.test(number) ? await payoutNumbered(deps, BigInt(number)) : undefined;
    if (!payout) throw new OperatorError(`there is no payout ${JSON.stringify(number)}`);
    const isNews = await returnPayout(deps, payout, textOption("reason", reason));
    const what = `Payout ${number}, ${formatMoney(payout.amountMinor, payout.currency)} to ${JSON.stringify(payout.payee.name)},`;
    console.log(isNews ? `${what} is back in the balance.` : `${what} had come back already.`);
  });
}
