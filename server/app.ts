import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { createGostWorkers } from "../agent-protocol/signing/index.ts";
import { startBackground } from "./background.ts";
import { openOwnAccounts } from "./connectors/acquirers/own-accounts/index.ts";
import { way4Applications } from "./connectors/applications/index.ts";
import { openOwnLogins } from "./connectors/fiscal/index.ts";
import { type Links, namesIn, plainOriginsIn } from "./connectors/links.ts";
import { openConnectors } from "./connectors/open.ts";
import { payoutFiles } from "./connectors/settlement/bank-files/index.ts";
import { readBankStatement } from "./connectors/settlement/bank-statements/index.ts";
import { filesOfDay } from "./connectors/settlement/day-files.ts";
import { readRateFile } from "./connectors/settlement/rate-files/index.ts";
import { createTestBank, createTestDirectoryServer, createTestRegister } from "./connectors/test-mode/index.ts";
import { endpointReportChannel, startRequestLog } from "./core/admin/index.ts";
import { agentMailChannel } from "./core/billpay/index.ts";
import { smsChannel, startOutbox } from "./core/events/index.ts";
import { demandChannel, registerChannel } from "./core/finance/index.ts";
import { startSnapshots } from "./core/ledger/index.ts";
import { acquirersFor, CARD, createAcquirerHealth, sellerMailChannel } from "./core/payments/index.ts";
import { askAfterDecline } from "./core/recurring/index.ts";
import { eventHandlers } from "./event-handlers.ts";
import { serveMetrics } from "./metrics/index.ts";
import type { Settings } from "./platform/config/settings.ts";
import { type Teardown, withTeardown } from "./platform/jobs/teardown.ts";
import { inRanges } from "./platform/net/addresses.ts";
import { createOutbound } from "./platform/net/outbound.ts";
import type { Platform } from "./platform/platform.ts";
import { VERSION } from "./platform/version.ts";
import type { AppDeps } from "./protocols.ts";
import {
  accountWebhookFormatsFor,
  agentWebhookFormatsFor,
  PROTOCOL_SETTINGS,
  PROTOCOLS,
  scheduleWebhookFormatsFor,
  webhookFormatsFor,
} from "./protocols.ts";
import { patience, readiness } from "./readiness.ts";
import { cabinetRoutes } from "./routes/cabinet/index.ts";
import { createAdmission } from "./routes/http/admission.ts";
import { loadAssets } from "./routes/http/assets.ts";
import { createShell } from "./routes/http/shell.ts";
import { acquirerCallbackUrl, invoiceCallbackUrl } from "./routes/sources/index.ts";
import { testBankUrl } from "./routes/test-mode/index.ts";
import { threeDsUrls } from "./routes/three-ds/index.ts";
import { apiBusy } from "./routes/v1/index.ts";

export interface AppOptions {
  settings: Settings;
  links: Links;
  publicUrl: string;
  /** Where directory servers reach us with a client certificate. */
  tlsUrl: string;
  plainBankOrigins: readonly string[];
  /** Where a visit to the bare address leads. A live gateway shows nothing there. */
  homeUrl?: string;
}

export interface App extends Pick<Teardown, "close"> {
  handler: RequestListener;
  deps: AppDeps;
}

function logDatabase({ db, log }: Platform): void {
  const { appliedMigrations: applied, address } = db;
  if (applied.length > 0) log.info({ count: applied.length, last: applied.at(-1) }, "the migrations are committed");
  if (address.isPooled) log.info("the database is behind a connection pooler, so statements are not prepared");
}

/** Wires the connectors, the core, the background work and the routes together. */
export function startApp(platform: Platform, options: AppOptions): Promise<App> {
  const { settings, links, publicUrl, tlsUrl, plainBankOrigins, homeUrl } = options;
  return withTeardown(async (teardown) => {
    logDatabase(platform);
    const assets = await loadAssets();
    const enteredAccounts = await openOwnAccounts(platform, settings.SLUICE_NOTIFY_ALLOW);
    const connectors = openConnectors(platform, links, settings.SLUICE_ISSUER_TIMEOUT_MS);
    const ownLogins = openOwnLogins(
      platform,
      links.fiscal?.type === "atol" ? links.fiscal : undefined,
      settings.SLUICE_NOTIFY_ALLOW,
    );
    const { acquirers, directoryServers, providerLinks, registry, mailer, smsSender } = connectors;
    const cardAcquirers = acquirersFor(connectors, CARD);
    await Promise.race([connectors.firstTries, patience()]);

    const notReady = readiness(platform, connectors);
    const metrics =
      settings.SLUICE_METRICS_PORT === undefined
        ? undefined
        : await serveMetrics(
            platform,
            { linkHealth: connectors.health, notReady },
            settings.SLUICE_METRICS_HOST,
            settings.SLUICE_METRICS_PORT,
          ).catch((error: unknown) => connectors.close().then(() => Promise.reject(error)));
    if (metrics) teardown.add(metrics.close);

    const outbound = createOutbound(settings.SLUICE_NOTIFY_ALLOW);
    teardown.add(outbound.close);
    const parties = { ...platform, protocolSettings: PROTOCOL_SETTINGS, linkNames: namesIn(links) };
    const outbox = startOutbox({
      ...parties,
      outbound,
      mailer,
      smsSender,
      channels: [
        smsChannel,
        agentMailChannel,
        registerChannel,
        demandChannel,
        sellerMailChannel,
        endpointReportChannel,
        ...PROTOCOLS.flatMap(({ channels = [] }) => channels),
      ],
    });
    teardown.add(outbox.stop);

    const requestLog = startRequestLog(platform);
    teardown.add(requestLog.stop);
    const snapshots = startSnapshots(platform);
    teardown.add(snapshots.stop);
    const site = { ...platform, publicUrl };
    const gost = createGostWorkers();
    teardown.add(gost.close);
    const dispatcher: AppDeps["dispatcher"] = { wake: (work) => billWork.wake(work) };
    const scheduleWebhookFormats = scheduleWebhookFormatsFor(site);
    const deps: AppDeps = {
      ...parties,
      outbox,
      mailer,
      refusalOfAddress: outbound.refusalOf,
      postOutside: outbound.post,
      webhookFormats: webhookFormatsFor(site),
      agentWebhookFormats: agentWebhookFormatsFor(site),
      accountWebhookFormats: accountWebhookFormatsFor(site),
      scheduleWebhookFormats,
      disputeLinks: connectors.clearingLinks,
      ...eventHandlers({
        accountWebhookFormats: accountWebhookFormatsFor(site),
        site,
        scheduleWebhookFormats,
        dispatcher,
        askAboutCard: (mandate) => askAfterDecline(deps, mandate),
      }),
      dispatcher,
      snapshots,
      acquirers: metrics
        ? acquirers.map((each) => (cardAcquirers.includes(each) ? metrics.meterAcquirer(each) : each))
        : acquirers,
      testBank: createTestBank((key) => testBankUrl(site, "sbp", key)),
      testDirectoryServer: createTestDirectoryServer((key) => testBankUrl(site, "challenge", key)),
      testRegister: createTestRegister(platform.clock, connectors.fiscal),
      providerLinks,
      registry,
      fiscal: connectors.fiscal,
      ownFiscalLink: ownLogins.of,
      invoiceCallbackUrl: invoiceCallbackUrl(site),
      acquirerCallbackUrl: acquirerCallbackUrl(site, acquirers),
      ownAccounts: enteredAccounts.of,
      acquirerHealth: createAcquirerHealth(platform.clock),
      enteredAccounts,
      recovery: { wake: () => recovery.wake() },
      directoryServers,
      threeDsUrls: threeDsUrls(platform.keys, publicUrl, tlsUrl),
      publicUrl,
      plainBankOrigins: [...plainBankOrigins, ...plainOriginsIn(links)],
      isTrustedProxy: inRanges(settings.SLUICE_TRUSTED_PROXIES),
      clientCertificateHeader: settings.SLUICE_CLIENT_CERT_HEADER,
      admission: createAdmission(platform.clock, settings, platform.peers),
      gost,
      assets,
      requestLog,
      meterRequest: metrics?.meterRequest ?? (() => {}),
      clearingLinks: connectors.clearingLinks,
      updaterLinks: connectors.updaterLinks,
      linkHealth: connectors.health,
      formats: { applications: way4Applications, filesOfDay, readRateFile, payoutFiles, readBankStatement },
    };

    const { recovery, billWork } = startBackground(deps, settings, teardown);
    // Links close before the workers are waited for: a reversal to a silent host is stored, and need not hold up a stop.
    teardown.add(connectors.close);
    teardown.add(enteredAccounts.close);
    teardown.add(ownLogins.close);

    const sections = [...PROTOCOLS, { routes: cabinetRoutes, busy: apiBusy }].map(({ routes, ...rest }) => ({
      ...rest,
      routes: routes(deps),
    }));
    const app = createShell(deps, sections, notReady);
    if (homeUrl) app.get("/", (c) => c.redirect(homeUrl));
    platform.log.info({ version: VERSION }, "the gateway has started");
    return { handler: getRequestListener(app.fetch), deps };
  });
}
