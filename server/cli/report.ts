import {
  generalLedgerFile,
  markExported,
  statementFile,
  trialBalanceFile,
  unexportedDays,
} from "../core/finance/index.ts";
import { lastCutDay } from "../core/ledger/index.ts";
import { addDays, dayOfMonth, type Period } from "../core/money/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { saveFile } from "../platform/files/disk.ts";
import type { Platform } from "../platform/platform.ts";
import { contractNamed, type PartyOptions } from "./named.ts";
import { withDatabase } from "./offline.ts";
import { print } from "./output.ts";

export type PeriodOptions = Partial<Period>;

async function closedPeriodOf({ db }: Platform, given: PeriodOptions): Promise<Period> {
  const last = await lastCutDay(db);
  if (!last) throw new OperatorError("no banking day has closed yet");
  const closed = last.closedAt ? last.day : addDays(last.day, -1);
  const to = given.to && given.to < closed ? given.to : closed;
  const { from = dayOfMonth(to, 1) } = given;
  if (from > to) throw new OperatorError(`--from is after ${to}, the period's last closed day`);
  if (given.to && given.to > to) console.error(`This covers ${from} to ${to}, since no later day has closed.`);
  return { from, to };
}

/** Unlike the books, a statement may reach into the open day. */
async function statementPeriodOf(platform: Platform, given: PeriodOptions): Promise<Period> {
  if (!given.to) return closedPeriodOf(platform, given);
  const { from = dayOfMonth(given.to, 1), to } = given;
  if (from > to) throw new OperatorError("--from is after --to");
  return { from, to };
}

export function printStatement(settings: Settings, options: PartyOptions & PeriodOptions): Promise<void> {
  return withDatabase(settings, async (deps) =>
    print(statementFile(deps, await contractNamed(deps, options), await statementPeriodOf(deps, options))),
  );
}

export function printTrialBalance(settings: Settings, options: PeriodOptions): Promise<void> {
  return withDatabase(settings, async (deps) => print(trialBalanceFile(deps, await closedPeriodOf(deps, options))));
}

/** A day is marked only once its file is whole. A crash between the two writes the same file again. */
export function exportLedger(settings: Settings, folder: string): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const days = await unexportedDays(deps);
    for (const day of days) {
      console.log(await saveFile(folder, generalLedgerFile(deps, day)));
      await markExported(deps, day);
    }
    if (days.length === 0) console.log("Every closed day has been exported.");
  });
}
