// For a command that asks banks about payments. It opens their accounts itself, beside any running server.
import { type BankSettings, openBank } from "../connectors/acquirers/banks.ts";
import { openOwnAccounts } from "../connectors/acquirers/own-accounts/index.ts";
import { readLinks } from "../connectors/links.ts";
import type { AccountDeps } from "../core/events/index.ts";
import type { AcquiringDeps } from "../core/payments/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { errorMessage } from "../platform/errors.ts";
import { LOOPBACK_RANGES } from "../platform/net/addresses.ts";
import { isSandbox } from "../platform/platform.ts";
import { sandboxLinksFileIn } from "./link-names.ts";
import { withWebhookFormats } from "./offline.ts";

async function banksOf({ SLUICE_LINKS, SLUICE_DATA_DIR }: Settings, inSandbox: boolean): Promise<BankSettings[]> {
  if (inSandbox) return (await readLinks(sandboxLinksFileIn(SLUICE_DATA_DIR))).acquirers;
  if (!SLUICE_LINKS) throw new Error("SLUICE_LINKS is not set");
  return (await readLinks(SLUICE_LINKS)).acquirers;
}

/** The user of a command need not have the right to read the links file. `work` then gets a warning in place of those banks. */
export function withBanks<Result>(
  settings: Settings,
  work: (deps: AcquiringDeps & AccountDeps, warning?: string) => Promise<Result>,
): Promise<Result> {
  return withWebhookFormats(settings, async (deps) => {
    const inSandbox = await isSandbox(deps.db);
    let warning: string | undefined;
    const listed = await banksOf(settings, inSandbox).catch((error: unknown) => {
      warning = `this command cannot ask the banks of the links file (${errorMessage(error).split("\n")[0]})`;
      return [];
    });
    const own = await openOwnAccounts(deps, [...settings.SLUICE_NOTIFY_ALLOW, ...(inSandbox ? LOOPBACK_RANGES : [])]);
    const acquirers = listed.map((bank) => openBank(deps, bank));
    try {
      return await work({ ...deps, acquirers, ownAccounts: own.of }, warning);
    } finally {
      await Promise.all([deps.lanes.stop(), own.close(), ...acquirers.map((bank) => bank.close())]);
    }
  });
}
