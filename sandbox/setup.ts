import { createPublicKey } from "node:crypto";
import { UPDATER } from "./account-updater/routes.ts";
import { SOURCES } from "./acquirers/bank/sources.ts";
import { hostLinks } from "./billpay/hosts/index.ts";
import { DEMO_CATALOGUE, PROVIDER } from "./billpay/provider/catalogue.ts";
import { REGISTRY } from "./billpay/registry.ts";
import type { Identity } from "./certificates.ts";
import { type DemoAgent, demoAgent, demoAgentParty } from "./demo/agent.ts";
import { demoAccountLinks, merchantWithAccounts } from "./demo/bank-accounts.ts";
import type { Credentials } from "./demo/shop/gateway-client.ts";
import { DEMO_SCHEMES } from "./demo/shop/instalment-schemes.ts";
import { FISCAL } from "./fiscal/routes.ts";
import { DIRECTORY_SERVER_NAME, type SandboxKeys } from "./kept.ts";
import { SMS_GATEWAY } from "./messaging/sms.ts";
import { derive } from "./secrets.ts";
import { CARD_SCHEMES, PROVIDER_CODE } from "./settlement/clearing/records.ts";
import { CLEARING } from "./settlement/clearing/routes.ts";
import { linkSecret } from "./web/signature.ts";

/** Everything that a gateway needs to use this sandbox. To the gateway it is only settings. */
export interface Setup {
  /** Where a browser finds the demo shop and the banks' pages. */
  webUrl: string;
  /** A links file. */
  links: unknown;
  /** A parties file. */
  parties: unknown;
  /** For the gateway's TLS port, and the authority that issued it. */
  tls: Identity & { ca: string };
  credentials: Credentials;
  secretKey: string;
  webhookSecret: string;
  chronopay: { product: string; sharedSecret: string };
  yookassa: { shopId: string; secretKey: string };
  psp: { point: number; service: number; privateKey: string };
  agent: DemoAgent;
  cabinetPassword: string;
}

export interface Addresses {
  webUrl: string;
  /** The host by which a gateway reaches the sandbox. */
  host: string;
  ports: { web: number; issuer: number; directoryServer: number; mail: number };
}

/** The demo shop's second terminal, which takes the unsigned orders of `goPay`. */
export const UNSIGNED_TERMINAL = "90010002";

/** The other currencies that the demo shop takes, and what each costs in roubles. */
export const DEMO_RATES = { USD: 90, EUR: 98 };

const DEMO_INSTITUTION = {
  code: "0001",
  name: "НКО «Демо Расчёты» (ООО)",
  departments: ["0101"],
  clientTypes: ["M_RES"],
  requisites: {
    ...{ inn: "7700000009", kpp: "770001001", account: "30232810000000000001" },
    ...{ bank: "НКО «Демо Расчёты» (ООО), г. Москва", bik: "044500001", correspondentAccount: "30103810000000000001" },
  },
};

const DEMO_ACCOUNT = {
  ...{ inn: "7700000016", kpp: "770001001", account: "40702810000000000002" },
  ...{ bank: "АО «Демо Банк», г. Москва", bik: "044500002", correspondentAccount: "30101810000000000002" },
};

const REDIRECT_SOURCES = ["sberpay", "mobile-money"];

export function demoCredentials({ seed }: SandboxKeys): Credentials {
  return { merchant: "900100", terminal: "90010001", key: derive(seed, "demo shop").subarray(0, 20).toString("hex") };
}

export const demoSecretKey = ({ seed }: SandboxKeys): string =>
  `sk_test_${derive(seed, "demo api").toString("hex").slice(0, 32)}`;

export function setupFor(keys: SandboxKeys, { webUrl, host, ports }: Addresses): Setup {
  const credentials = demoCredentials(keys);
  const ca = keys.authority.cert;
  const directoryServer = {
    name: "sandbox",
    url: `https://${host}:${ports.directoryServer}/`,
    servername: DIRECTORY_SERVER_NAME,
    clientName: DIRECTORY_SERVER_NAME,
    ca,
    ...keys.gateway,
    referenceNumber: "SLUICE_SANDBOX",
    acquirerBin: "400000",
  };
  const bareHost = host.replace(/^\[|\]$/g, "");
  const issuer = { name: "sandbox", host: bareHost, port: ports.issuer, acquirerId: "400000" };
  const endpoint = (link: string, path: string): object => ({
    url: `http://${host}:${ports.web}${path}`,
    allowPlainHttp: true,
    secret: linkSecret(keys.seed, link),
  });
  const provider = { name: PROVIDER, id: 1, title: "Демо-провайдер", concurrency: 64, billsIntervalSeconds: 5 };
  const providers = [
    { ...provider, ...endpoint(PROVIDER, "/provider/api") },
    ...hostLinks(keys, `http://${host}:${ports.web}`),
  ];
  const sms = endpoint(SMS_GATEWAY, "/sms/api");
  const registry = { ...endpoint(REGISTRY, "/registry/api"), chargesIntervalSeconds: 5 };
  const counterparties = [...CARD_SCHEMES, ...SOURCES, PROVIDER_CODE];
  const clearing = [{ name: "sandbox", counterparties, intervalSeconds: 2, ...endpoint(CLEARING, "/clearing/api") }];
  const updaters = [
    { name: "sandbox", schemes: CARD_SCHEMES, intervalSeconds: 1, ...endpoint(UPDATER, "/updater/api") },
  ];
  const sources = SOURCES.map((source) => ({
    source,
    ...endpoint(source, `/sources/${source}`),
    presentation: REDIRECT_SOURCES.includes(source) ? "redirect" : "qr",
    needsPayer: source === "mobile-money",
  }));
  const mail = { host: bareHost, port: ports.mail, security: "none", from: "payments@gateway.sandbox.test" };
  const psp = { point: 9001, service: 1, privateKey: keys.shopKey };
  const publicKey = createPublicKey(keys.shopKey).export({ type: "spki", format: "pem" });
  const checkout = { widgetOrigins: [webUrl], sources: ["card", "sbp"], payerEmail: "optional", emailReceipts: true };
  const secretKey = demoSecretKey(keys);
  const webhookSecret = `whsec_${derive(keys.seed, "demo webhooks").toString("base64")}`;
  const chronopay = {
    product: "900100-0001-0001",
    sharedSecret: derive(keys.seed, "demo chronopay").toString("hex").slice(0, 16),
  };
  const yookassa = {
    shopId: credentials.merchant,
    secretKey: `test_${derive(keys.seed, "demo v3").toString("hex", 0, 20)}`,
  };
  const terminal = {
    number: credentials.terminal,
    ...checkout,
    psp: { point: psp.point, services: [psp.service], publicKey },
    partialShipments: true,
    currencies: Object.keys(DEMO_RATES),
    registerEmails: ["books@shop.sandbox.test"],
    resubmissionDays: 14,
    cashRegister: { id: "demo", inn: DEMO_ACCOUNT.inn, taxSystem: "general", place: "https://shop.sandbox.test" },
    instalments: DEMO_SCHEMES,
    api: { secretKey, webhookSecret },
    chronopay: { ...chronopay, allowedIps: ["127.0.0.0/8", "::1"] },
    yookassa,
    vseplatezhi: {
      key: credentials.key,
      notifyUrl: `http://${host}:${ports.web}/shop/notifications`,
      notifyRetrySeconds: 5,
    },
  };
  const unsigned = {
    ...checkout,
    number: UNSIGNED_TERMINAL,
    sources: ["card", ...SOURCES],
    vseplatezhi: { key: credentials.key, unsignedWidget: true },
  };
  const merchant = {
    number: credentials.merchant,
    name: "Demo shop",
    mcc: "5499",
    currency: "RUB",
    product: "demo",
    bankAccount: DEMO_ACCOUNT,
    platform: true,
  };
  return {
    webUrl,
    links: {
      acquirers: demoAccountLinks(keys, `http://${host}:${ports.web}`),
      issuers: [issuer],
      directoryServers: [directoryServer],
      sources,
      providers,
      clearing,
      updaters,
      mail,
      sms,
      registry,
      fiscal: { ...endpoint(FISCAL, "/fiscal/api"), version: 2 },
    },
    parties: {
      tariffs: [{ code: "demo", percent: "2.00" }],
      products: [
        {
          code: "demo",
          approval: "all-contracts",
          tariff: "demo",
          refundOverdraft: "100000",
          standingOrders: [{ code: "daily" }],
        },
      ],
      merchants: [{ ...merchant, terminals: [terminal, unsigned] }, merchantWithAccounts(keys, webUrl)],
      ...DEMO_CATALOGUE,
      institutions: [DEMO_INSTITUTION],
      agents: [demoAgentParty(keys, `http://${host}:${ports.web}/kiosk/notifications`)],
    },
    tls: { ...keys.gateway, ca },
    credentials,
    secretKey,
    webhookSecret,
    chronopay,
    yookassa,
    psp,
    agent: demoAgent(keys),
    cabinetPassword: derive(keys.seed, "demo cabinet").toString("hex", 0, 8),
  };
}
