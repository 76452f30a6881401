import type { ProviderLink, RegistryLink } from "../core/billpay/index.ts";
import type { Mailer, SmsSender } from "../core/events/index.ts";
import type { ClearingLink, DisputeLink } from "../core/finance/index.ts";
import { type Acquirer, type FiscalLink, SBP } from "../core/payments/index.ts";
import type { UpdaterLink } from "../core/recurring/index.ts";
import type { Platform } from "../platform/platform.ts";
import { partOfLimit, withSharedPlaces } from "../platform/processes/peers.ts";
import { openUpdater } from "./account-updater/index.ts";
import { openBank } from "./acquirers/banks.ts";
import { openIso8583Acquirer } from "./acquirers/iso8583/index.ts";
import { openSource } from "./acquirers/payment-source/index.ts";
import { openSbpBank } from "./acquirers/sbp-bank/index.ts";
import { openProvider } from "./billpay/provider/index.ts";
import { isHost, openHost } from "./billpay/providers.ts";
import { openRegistry } from "./billpay/registry/index.ts";
import { openAdapter, openAtol } from "./fiscal/index.ts";
import type { Links } from "./links.ts";
import { openMailer } from "./messaging/mail/index.ts";
import { openSmpp } from "./messaging/smpp/index.ts";
import { openSmsSender } from "./messaging/sms/index.ts";
import { openClearing } from "./settlement/clearing/index.ts";
import { createJsonClient, type EndpointSettings, type JsonClient } from "./signed-json/index.ts";
import { liveAcquirer, liveDirectoryServer, liveRegister } from "./test-mode/index.ts";
import { type DirectoryServerLink, openDirectoryServer } from "./three-ds/index.ts";

export interface Connectors {
  acquirers: Acquirer[];
  directoryServers: DirectoryServerLink[];
  providerLinks: ProviderLink[];
  clearingLinks: (ClearingLink & DisputeLink)[];
  updaterLinks: UpdaterLink[];
  registry: RegistryLink | undefined;
  fiscal: FiscalLink | undefined;
  mailer: Mailer | undefined;
  smsSender: SmsSender | undefined;
  /** Settles when each link that signs on has tried once. */
  firstTries: Promise<unknown>;
  health(): ({ kind: string; name: string } & ReturnType<JsonClient["health"]>)[];
  close(): Promise<unknown>;
}

type Watched = Pick<JsonClient, "health" | "close">;

export function openConnectors(platform: Platform, links: Links, issuerTimeoutMs: number): Connectors {
  const { peers } = platform;
  const issuerLinks = links.issuers.map((link) => openIso8583Acquirer(platform, link, issuerTimeoutMs));
  const directoryServers = links.directoryServers.map((server) => openDirectoryServer(platform, server));
  const banks = links.acquirers.map((settings) => openBank(platform, settings));
  const standing = [...issuerLinks, ...directoryServers];
  const clients: (Watched & { kind: string; name: string })[] = [];
  function watched<Client extends Watched>(kind: string, name: string, client: Client): Client {
    clients.push({ kind, name, health: client.health, close: client.close });
    return client;
  }
  const clientFor = (kind: string, name: string, settings: EndpointSettings): JsonClient =>
    watched(kind, name, createJsonClient(platform, name, settings));
  function openSms(settings: NonNullable<Links["sms"]>): SmsSender {
    return settings.type === "smpp"
      ? watched(
          "sms",
          "sms",
          openSmpp(platform, {
            ...settings,
            perSecond: settings.perSecond / (peers?.count ?? 1),
            window: partOfLimit(settings.window, peers),
          }),
        )
      : openSmsSender(clientFor("sms", "sms", settings));
  }
  function openFiscal(settings: NonNullable<Links["fiscal"]>): FiscalLink {
    return settings.type === "atol"
      ? watched("fiscal", "fiscal", openAtol(platform, settings))
      : openAdapter(clientFor("fiscal", "fiscal", settings), settings);
  }
  function openProviderLink(settings: Links["providers"][number]): ProviderLink {
    const link = isHost(settings)
      ? watched("provider", settings.name, openHost(platform, settings))
      : openProvider(clientFor("provider", settings.name, settings), settings);
    return { ...link, turns: withSharedPlaces(link.turns, peers, link.name, link.concurrency) };
  }

  const sources = links.sources.map((settings) => {
    const client = clientFor("source", settings.source, settings);
    return settings.source === SBP ? openSbpBank(platform, client, settings) : openSource(client, settings);
  });
  return {
    acquirers: [...issuerLinks, ...sources, ...banks].map(liveAcquirer),
    directoryServers: directoryServers.map(liveDirectoryServer),
    providerLinks: links.providers.map(openProviderLink),
    clearingLinks: links.clearing.map((settings) =>
      openClearing(clientFor("clearing", settings.name, settings), settings),
    ),
    updaterLinks: links.updaters.map((settings) =>
      openUpdater(clientFor("updater", settings.name, settings), settings),
    ),
    registry: links.registry && openRegistry(clientFor("registry", "registry", links.registry), links.registry),
    fiscal: links.fiscal && liveRegister(openFiscal(links.fiscal)),
    mailer: links.mail && openMailer(links.mail),
    smsSender: links.sms && openSms(links.sms),
    firstTries: Promise.all(standing.map(({ firstTry }) => firstTry)),
    health: () => [
      ...Object.entries({ issuer: issuerLinks, "directory-server": directoryServers }).flatMap(([kind, list]) =>
        list.map((link) => ({ kind, name: link.name, isUp: link.isUp(), at: platform.clock.now(), error: null })),
      ),
      ...banks.map(({ name, health }) => ({ kind: "acquirer", name, ...health() })),
      ...clients.map(({ kind, name, health }) => ({ kind, name, ...health() })),
    ],
    close: () => Promise.all([...standing, ...banks, ...clients].map((each) => each.close())),
  };
}
