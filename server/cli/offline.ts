import { logChange } from "../core/admin/index.ts";
import type { AgentDeps } from "../core/billpay/index.ts";
import { type AccountDeps, NO_OUTBOX } from "../core/events/index.ts";
import { HOUSE } from "../core/ledger/index.ts";
import type { PartyDeps } from "../core/merchants/index.ts";
import type { AcquiringDeps } from "../core/payments/index.ts";
import { createAcquirerHealth } from "../core/payments/index.ts";
import type { ScheduleNotifyingDeps } from "../core/recurring/index.ts";
import { eventHandlers } from "../event-handlers.ts";
import type { Settings } from "../platform/config/settings.ts";
import { reportWaits } from "../platform/db/waits.ts";
import { openPlatform } from "../platform/platform.ts";
import {
  accountWebhookFormatsFor,
  agentWebhookFormatsFor,
  PROTOCOL_SETTINGS,
  scheduleWebhookFormatsFor,
  webhookFormatsFor,
} from "../protocols.ts";
import { acquirerCallbackUrl } from "../routes/sources/bank-callback.ts";
import { runningChange, systemUser } from "./running-command.ts";
import { closedOnInterrupt } from "./signals.ts";

function outcomeOf(result: unknown): string {
  const { changes = [], problems } = (result ?? {}) as { changes?: string[]; problems?: unknown };
  return problems ? "refused" : ["done", ...changes].join("; ");
}

/** For commands that need the database but no listener or link. They work beside a running server, or without one. */
export async function withDatabase<Result>(
  settings: Settings,
  work: (deps: PartyDeps) => Promise<Result>,
): Promise<Result> {
  const platform = await closedOnInterrupt((signal) => openPlatform(settings, { signal }));
  const stopReporting = reportWaits(platform.db.address.url, platform.log);
  try {
    const change = runningChange();
    const logOutcome =
      change &&
      (await logChange(platform, { ...change, partyId: HOUSE, actor: `${systemUser()}, by command`, address: null }));
    const result = await work({ ...platform, protocolSettings: PROTOCOL_SETTINGS }).catch(async (error: unknown) => {
      await logOutcome?.("refused").catch(() => {});
      throw error;
    });
    await logOutcome?.(outcomeOf(result));
    return result;
  } finally {
    await stopReporting();
    await platform.close();
  }
}

/** For a change that parties are told of. A running server finds what is queued here, and sends it. */
export function withWebhookFormats<Result>(
  settings: Settings,
  work: (deps: AcquiringDeps & AgentDeps & AccountDeps & ScheduleNotifyingDeps) => Promise<Result>,
): Promise<Result> {
  const publicUrl = settings.SLUICE_PUBLIC_URL ?? `http://${settings.HOST}:${settings.PORT}`;
  const nobody = { wake: (): void => {} };
  return withDatabase(settings, (deps) => {
    const site = { ...deps, publicUrl };
    const scheduleWebhookFormats = scheduleWebhookFormatsFor(site);
    return work({
      ...deps,
      ...eventHandlers({
        site,
        scheduleWebhookFormats,
        accountWebhookFormats: accountWebhookFormatsFor(site),
        dispatcher: nobody,
        askAboutCard: async () => [],
      }),
      webhookFormats: webhookFormatsFor(site),
      agentWebhookFormats: agentWebhookFormatsFor(site),
      accountWebhookFormats: accountWebhookFormatsFor(site),
      scheduleWebhookFormats,
      outbox: NO_OUTBOX,
      acquirers: [],
      ownAccounts: () => [],
      acquirerHealth: createAcquirerHealth(deps.clock),
      acquirerCallbackUrl: acquirerCallbackUrl(site, []),
      recovery: nobody,
    });
  });
}
