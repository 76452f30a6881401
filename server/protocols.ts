import type { Hono } from "hono";
import type { AgentAnnouncer } from "./core/billpay/agents/index.ts";
import type { AccountAnnouncer, Channel } from "./core/events/notifications/index.ts";
import type { ProtocolBlock } from "./core/merchants/parties/index.ts";
import type { Announcer } from "./core/payments/orders/index.ts";
import type { SeriesAnnouncer } from "./core/recurring/billing-schedule/index.ts";
import { checkoutBusy, checkoutRoutes, receiptAnnouncer, receiptChannel } from "./routes/checkout/index.ts";
import { chronopayBlock, chronopayBusy, chronopayRoutes } from "./routes/chronopay/index.ts";
import type { Env, RouteDeps, Site } from "./routes/http/deps.ts";
import type { BusyAnswer } from "./routes/http/gate.ts";
import {
  PAYLOGIC_BLOCKS,
  paylogicAgentBusy,
  paylogicAgentRoutes,
  paylogicAnnouncer,
  paylogicChannels,
} from "./routes/paylogic-agent/index.ts";
import { paylogicWidgetRoutes, pspAnnouncer, pspBlock, pspBusy, pspChannel } from "./routes/paylogic-widget/index.ts";
import { scriptManifestRoutes } from "./routes/script-manifest/index.ts";
import { sourceBusy, sourceRoutes } from "./routes/sources/index.ts";
import { threeDsBusy, threeDsRoutes } from "./routes/three-ds/index.ts";
import {
  apiAccountAnnouncer,
  apiAnnouncer,
  apiBlock,
  apiBusy,
  apiChannel,
  apiRoutes,
  apiSeriesAnnouncer,
} from "./routes/v1/index.ts";
import {
  fineAnnouncer,
  ORDER_ANNOUNCERS,
  vsePlatezhiAgentBlock,
  vsePlatezhiAgentBusy,
  vsePlatezhiAgentChannels,
  vsePlatezhiAgentRoutes,
} from "./routes/vseplatezhi-agent/index.ts";
import {
  vsePlatezhiAnnouncer,
  vsePlatezhiBlock,
  vsePlatezhiBusy,
  vsePlatezhiChannel,
  vsePlatezhiMailAnnouncer,
  vsePlatezhiMailChannel,
  vsePlatezhiMerchantRoutes,
} from "./routes/vseplatezhi-merchant/index.ts";
import { widgetRoutes } from "./routes/widget/index.ts";

/** What each protocol plugs into the gateway. A new protocol is added here and nowhere else. */
interface Protocol {
  routes(deps: RouteDeps): Hono<Env>;
  /** Without one, a caller who is turned away is told so in plain text. */
  busy?: BusyAnswer;
  blocks?: ProtocolBlock[];
  announcers?: ((site: Site) => Announcer)[];
  agentAnnouncers?: ((site: Site) => AgentAnnouncer)[];
  accountAnnouncers?: AccountAnnouncer[];
  seriesAnnouncers?: ((site: Site) => SeriesAnnouncer)[];
  channels?: Channel[];
}

export const PROTOCOLS: readonly Protocol[] = [
  { routes: checkoutRoutes, busy: checkoutBusy, announcers: [receiptAnnouncer], channels: [receiptChannel] },
  { routes: widgetRoutes },
  { routes: scriptManifestRoutes },
  { routes: threeDsRoutes, busy: threeDsBusy },
  { routes: sourceRoutes, busy: sourceBusy },
  {
    routes: apiRoutes,
    busy: apiBusy,
    blocks: [apiBlock],
    announcers: [apiAnnouncer],
    accountAnnouncers: [apiAccountAnnouncer],
    seriesAnnouncers: [apiSeriesAnnouncer],
    channels: [apiChannel],
  },
  { routes: chronopayRoutes, busy: chronopayBusy, blocks: [chronopayBlock] },
  {
    routes: paylogicWidgetRoutes,
    busy: pspBusy,
    blocks: [pspBlock],
    announcers: [pspAnnouncer],
    channels: [pspChannel],
  },
  {
    routes: vsePlatezhiMerchantRoutes,
    busy: vsePlatezhiBusy,
    blocks: [vsePlatezhiBlock],
    announcers: [vsePlatezhiAnnouncer, vsePlatezhiMailAnnouncer],
    channels: [vsePlatezhiChannel, vsePlatezhiMailChannel],
  },
  {
    routes: paylogicAgentRoutes,
    busy: paylogicAgentBusy,
    blocks: PAYLOGIC_BLOCKS,
    agentAnnouncers: [paylogicAnnouncer],
    channels: paylogicChannels,
  },
  {
    routes: vsePlatezhiAgentRoutes,
    busy: vsePlatezhiAgentBusy,
    blocks: [vsePlatezhiAgentBlock],
    announcers: ORDER_ANNOUNCERS,
    agentAnnouncers: [fineAnnouncer],
    channels: vsePlatezhiAgentChannels,
  },
];

export const announcersFor = (site: Site): Announcer[] =>
  PROTOCOLS.flatMap(({ announcers = [] }) => announcers.map((announcer) => announcer(site)));

export const agentAnnouncersFor = (site: Site): AgentAnnouncer[] =>
  PROTOCOLS.flatMap(({ agentAnnouncers = [] }) => agentAnnouncers.map((announcer) => announcer(site)));

export const seriesAnnouncersFor = (site: Site): SeriesAnnouncer[] =>
  PROTOCOLS.flatMap(({ seriesAnnouncers = [] }) => seriesAnnouncers.map((announcer) => announcer(site)));

export const PROTOCOL_BLOCKS: readonly ProtocolBlock[] = PROTOCOLS.flatMap(({ blocks = [] }) => blocks);

export const ACCOUNT_ANNOUNCERS: readonly AccountAnnouncer[] = PROTOCOLS.flatMap(
  ({ accountAnnouncers = [] }) => accountAnnouncers,
);
