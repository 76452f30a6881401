import type { Hono } from "hono";
import type { AgentWebhookFormat } from "./core/billpay/index.ts";
import type { AccountWebhookFormat, Channel } from "./core/events/index.ts";
import { type ProtocolSettings, REGISTER_LOGIN } from "./core/merchants/index.ts";
import type { WebhookFormat } from "./core/payments/index.ts";
import type { ScheduleWebhookFormat } from "./core/recurring/index.ts";
import { bankLogoRoutes } from "./routes/bank-logos/index.ts";
import type { CabinetDeps } from "./routes/cabinet/deps.ts";
import type { CheckoutDeps } from "./routes/checkout/deps.ts";
import { checkoutBusy, checkoutRoutes } from "./routes/checkout/index.ts";
import { CHRONOPAY_SETTINGS, chronopayBusy, chronopayRoutes } from "./routes/chronopay/index.ts";
import type { Env, Site } from "./routes/http/deps.ts";
import type { BusyAnswer } from "./routes/http/gate.ts";
import { manualRoutes } from "./routes/manual/index.ts";
import { payerMailChannel, paymentMailFormat, scheduleMailFormat } from "./routes/payer-mail/index.ts";
import type { PaylogicAgentDeps } from "./routes/paylogic-agent/deps.ts";
import {
  PAYLOGIC_SETTINGS,
  paylogicAgentBusy,
  paylogicAgentRoutes,
  paylogicChannels,
  paylogicWebhookFormat,
} from "./routes/paylogic-agent/index.ts";
import {
  PSP_SETTINGS,
  paylogicWidgetRoutes,
  pspBusy,
  pspChannel,
  pspWebhookFormat,
} from "./routes/paylogic-widget/index.ts";
import { portalRoutes } from "./routes/portal/index.ts";
import { scriptManifestRoutes } from "./routes/script-manifest/index.ts";
import { sourceBusy, sourceRoutes } from "./routes/sources/index.ts";
import { testBankRoutes } from "./routes/test-mode/index.ts";
import { threeDsBusy, threeDsRoutes } from "./routes/three-ds/index.ts";
import {
  API_SETTINGS,
  apiAccountWebhookFormats,
  apiBusy,
  apiChannel,
  apiRoutes,
  apiScheduleWebhookFormat,
  apiWebhookFormat,
  endpointChannel,
} from "./routes/v1/index.ts";
import {
  fineWebhookFormat,
  ORDER_WEBHOOK_FORMATS,
  VSEPLATEZHI_AGENT_SETTINGS,
  vsePlatezhiAgentBusy,
  vsePlatezhiAgentChannels,
  vsePlatezhiAgentRoutes,
} from "./routes/vseplatezhi-agent/index.ts";
import {
  VSEPLATEZHI_SETTINGS,
  vsePlatezhiBusy,
  vsePlatezhiChannel,
  vsePlatezhiMailChannel,
  vsePlatezhiMailFormat,
  vsePlatezhiMerchantRoutes,
  vsePlatezhiWebhookFormat,
} from "./routes/vseplatezhi-merchant/index.ts";
import { widgetRoutes } from "./routes/widget/index.ts";
import {
  YOOKASSA_SETTINGS,
  yookassaBusy,
  yookassaChannel,
  yookassaRoutes,
  yookassaWebhookFormat,
} from "./routes/yookassa/index.ts";

/** All that the protocols and the cabinet use between them. Only the wiring has it whole. */
export type AppDeps = CabinetDeps & CheckoutDeps & PaylogicAgentDeps;

/** What each protocol plugs into the gateway. A new protocol is added here and nowhere else. */
interface Protocol {
  routes(deps: AppDeps): Hono<Env>;
  /** Without one, a caller who is turned away is told so in plain text. */
  busy?: BusyAnswer;
  /** Its requests count against neither their address's rate nor the node's room. */
  hasOwnLimits?: boolean;
  settings?: ProtocolSettings[];
  webhookFormats?: ((site: Site) => WebhookFormat)[];
  agentWebhookFormats?: ((site: Site) => AgentWebhookFormat)[];
  accountWebhookFormats?: (site: Site) => AccountWebhookFormat[];
  scheduleWebhookFormats?: ((site: Site) => ScheduleWebhookFormat)[];
  channels?: Channel[];
}

export const PROTOCOLS: readonly Protocol[] = [
  {
    routes: checkoutRoutes,
    busy: checkoutBusy,
    webhookFormats: [paymentMailFormat],
    scheduleWebhookFormats: [scheduleMailFormat],
    channels: [payerMailChannel],
  },
  { routes: portalRoutes, busy: checkoutBusy },
  { routes: bankLogoRoutes, hasOwnLimits: true },
  { routes: widgetRoutes },
  { routes: scriptManifestRoutes },
  { routes: manualRoutes },
  { routes: threeDsRoutes, busy: threeDsBusy },
  { routes: testBankRoutes, busy: checkoutBusy },
  { routes: sourceRoutes, busy: sourceBusy },
  {
    routes: apiRoutes,
    busy: apiBusy,
    settings: [API_SETTINGS],
    webhookFormats: [apiWebhookFormat],
    accountWebhookFormats: apiAccountWebhookFormats,
    scheduleWebhookFormats: [apiScheduleWebhookFormat],
    channels: [apiChannel, endpointChannel],
  },
  { routes: chronopayRoutes, busy: chronopayBusy, settings: [CHRONOPAY_SETTINGS] },
  {
    routes: yookassaRoutes,
    busy: yookassaBusy,
    settings: [YOOKASSA_SETTINGS],
    webhookFormats: [yookassaWebhookFormat],
    channels: [yookassaChannel],
  },
  {
    routes: paylogicWidgetRoutes,
    busy: pspBusy,
    settings: [PSP_SETTINGS],
    webhookFormats: [pspWebhookFormat],
    channels: [pspChannel],
  },
  {
    routes: vsePlatezhiMerchantRoutes,
    busy: vsePlatezhiBusy,
    settings: [VSEPLATEZHI_SETTINGS],
    webhookFormats: [vsePlatezhiWebhookFormat, vsePlatezhiMailFormat],
    channels: [vsePlatezhiChannel, vsePlatezhiMailChannel],
  },
  {
    routes: paylogicAgentRoutes,
    busy: paylogicAgentBusy,
    settings: PAYLOGIC_SETTINGS,
    agentWebhookFormats: [paylogicWebhookFormat],
    channels: paylogicChannels,
  },
  {
    routes: vsePlatezhiAgentRoutes,
    busy: vsePlatezhiAgentBusy,
    settings: [VSEPLATEZHI_AGENT_SETTINGS],
    webhookFormats: ORDER_WEBHOOK_FORMATS,
    agentWebhookFormats: [fineWebhookFormat],
    channels: vsePlatezhiAgentChannels,
  },
];

export const webhookFormatsFor = (site: Site): WebhookFormat[] =>
  PROTOCOLS.flatMap(({ webhookFormats = [] }) => webhookFormats.map((format) => format(site)));

export const agentWebhookFormatsFor = (site: Site): AgentWebhookFormat[] =>
  PROTOCOLS.flatMap(({ agentWebhookFormats = [] }) => agentWebhookFormats.map((format) => format(site)));

export const scheduleWebhookFormatsFor = (site: Site): ScheduleWebhookFormat[] =>
  PROTOCOLS.flatMap(({ scheduleWebhookFormats = [] }) => scheduleWebhookFormats.map((format) => format(site)));

export const PROTOCOL_SETTINGS: readonly ProtocolSettings[] = [
  ...PROTOCOLS.flatMap(({ settings = [] }) => settings),
  REGISTER_LOGIN,
];

export const accountWebhookFormatsFor = (site: Site): AccountWebhookFormat[] =>
  PROTOCOLS.flatMap(({ accountWebhookFormats }) => accountWebhookFormats?.(site) ?? []);
