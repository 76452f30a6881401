import { once } from "node:events";
import { mkdir } from "node:fs/promises";
import type { RequestListener } from "node:http";
import { getRequestListener } from "@hono/node-server";
import { Hono } from "hono";
import { z } from "zod";
import { openUpdater } from "./account-updater/routes.ts";
import { openBank } from "./acquirers/bank/bank.ts";
import { bankRoutes } from "./acquirers/bank/routes.ts";
import { createIssuerHost } from "./acquirers/issuer/host.ts";
import { openIssuer } from "./acquirers/issuer/issuer.ts";
import { issuerRoutes } from "./acquirers/issuer/routes.ts";
import { openRbs, rbsRoutes } from "./acquirers/rbs/routes.ts";
import { openStripe, stripeRoutes } from "./acquirers/stripe/routes.ts";
import { openTbank } from "./acquirers/tbank/bank.ts";
import { tbankRoutes } from "./acquirers/tbank/routes.ts";
import { openYookassa } from "./acquirers/yookassa/bank.ts";
import { yookassaRoutes } from "./acquirers/yookassa/routes.ts";
import { openHosts } from "./billpay/hosts/index.ts";
import { openBook } from "./billpay/provider/book.ts";
import { providerRoutes } from "./billpay/provider/routes.ts";
import { registryRoutes } from "./billpay/registry.ts";
import { kioskAccess, notifyLogin } from "./demo/agent.ts";
import { DEMO_YOOKASSA_SHOPS, secretKeyFor } from "./demo/bank-accounts.ts";
import { kioskRoutes } from "./demo/kiosk/routes.ts";
import { openShop } from "./demo/shop/index.ts";
import { atolRoutes } from "./fiscal/atol/routes.ts";
import { openAtolService } from "./fiscal/atol/service.ts";
import { openRegister } from "./fiscal/register.ts";
import { fiscalRoutes } from "./fiscal/routes.ts";
import { keep, keptKeys, listenOnKeptPort, recall } from "./kept.ts";
import { createMailbox } from "./messaging/mail/mailbox.ts";
import { mailRoutes } from "./messaging/mail/routes.ts";
import { smsRoutes } from "./messaging/sms.ts";
import { createSmsCentre } from "./messaging/smsc/centre.ts";
import { smscRoutes } from "./messaging/smsc/routes.ts";
import { openSettlementBank } from "./settlement/bank/bank.ts";
import { settlementBankRoutes } from "./settlement/bank/routes.ts";
import { openHouse } from "./settlement/clearing/house.ts";
import { clearingRoutes } from "./settlement/clearing/routes.ts";
import { demoCredentials, demoSecretKey, setupFor } from "./setup.ts";
import { acsRoutes } from "./three-ds/acs.ts";
import { createAuthentications } from "./three-ds/authentications.ts";
import { createDirectoryServer } from "./three-ds/directory-server.ts";
import { limitBody } from "./web/body-limit.ts";

export { DEMO_BIN_TABLE } from "./bin-table.ts";
export { DEMO_RATES, type Setup } from "./setup.ts";
export { CHALLENGE_CODE } from "./test-cards.ts";

export interface SandboxOptions {
  /** Its keys, ports and books. */
  folder: string;
  /** Where the banks' own listeners bind. */
  host: string;
  /** Where a browser finds the web side, which the caller has bound. */
  webUrl: string;
  webPort: number;
  /** The clock of the banks that let a payment run out. */
  now?(): number;
}

export interface Sandbox {
  web: RequestListener;
  close(): Promise<void>;
}

const webAddress = z.url({ protocol: /^https?$/ });
const gatewayAddresses = z.object({ url: webAddress, publicUrl: webAddress, tlsUrl: webAddress.optional() });

export async function startSandbox({ folder, host, webUrl, webPort, now }: SandboxOptions): Promise<Sandbox> {
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const keys = await keptKeys(folder);
  const issuer = await openIssuer({ folder, seed: keys.seed });
  const issuerHost = createIssuerHost(issuer);
  const authentications = createAuthentications(keys);
  const directoryServer = createDirectoryServer(keys, authentications, webUrl);
  const bank = await openBank({ folder, seed: keys.seed, webUrl });
  const rbs = await openRbs({ folder, seed: keys.seed, webUrl, now });
  const tbank = await openTbank(folder, keys, webUrl, now);
  const yookassa = await openYookassa(folder, keys.seed, webUrl, now);
  const providerBook = await openBook(folder);
  const hosts = await openHosts(folder, keys);
  const house = await openHouse(folder, keys.seed, { issuer: issuer.book, bank: bank.book, provider: providerBook });
  const register = await openRegister(folder, keys.seed);
  const atol = await openAtolService(folder, keys.seed);
  const updater = await openUpdater(folder, keys.seed, issuer);
  const settlementBank = await openSettlementBank(folder, now);
  const mailbox = createMailbox();
  const smsCentre = createSmsCentre(keys.seed);
  const smscPort = await listenOnKeptPort(smsCentre.server, host, folder, "smsc");
  const ports = {
    web: webPort,
    issuer: await listenOnKeptPort(issuerHost.server, host, folder, "issuer"),
    directoryServer: await listenOnKeptPort(directoryServer, host, folder, "directory-server"),
    mail: await listenOnKeptPort(mailbox.server, host, folder, "mail"),
  };

  let gateway = await recall<z.output<typeof gatewayAddresses>>(folder, "gateway");
  const stripe = await openStripe({ folder, seed: keys.seed, webUrl, now, gatewayUrl: () => gateway?.publicUrl });
  const kiosk = {
    webUrl,
    access: () => (gateway?.tlsUrl ? kioskAccess(keys, gateway.tlsUrl) : undefined),
    authorization: `Basic ${btoa(Object.values(notifyLogin(keys)).join(":"))}`,
  };
  const shop = await openShop(folder, {
    credentials: demoCredentials(keys),
    secretKey: demoSecretKey(keys),
    secretKeyAt: (account) => secretKeyFor(keys.seed, account),
    webUrl,
    gateway: () => gateway,
  });
  const app = new Hono()
    // Before the general limit on bodies, because it takes evidence files.
    .route("/clearing", clearingRoutes(house))
    .use(limitBody(1024 * 1024))
    .get("/healthz", (c) => c.json({ status: "alive" }))
    .post("/setup", async (c) => {
      const addresses = gatewayAddresses.safeParse(await c.req.json().catch(() => undefined));
      if (!addresses.success)
        return c.json({ error: "the body must be JSON with the gateway's url and publicUrl" }, 400);
      gateway = addresses.data;
      await keep(folder, "gateway", gateway);
      for (const [name, shopId] of Object.entries(DEMO_YOOKASSA_SHOPS))
        yookassa.book.notifyAt(shopId, `${gateway.publicUrl}/acquirers/${name}/callback`);
      return c.json(setupFor(keys, { webUrl, host: new URL(c.req.url).hostname, ports }));
    })
    .route("/issuer", issuerRoutes(issuer, issuerHost))
    .route("/", tbankRoutes(tbank, keys))
    .route("/", yookassaRoutes(yookassa))
    .route("/stripe", stripeRoutes(stripe))
    .route("/updater", updater.routes)
    .route("/settlement-bank", settlementBankRoutes(settlementBank))
    .route("/acs", acsRoutes(authentications))
    .route("/mail", mailRoutes(mailbox))
    .route("/provider", providerRoutes(providerBook, keys.seed))
    .route("/hosts", hosts.routes)
    .route("/registry", registryRoutes(keys.seed))
    .route("/fiscal", fiscalRoutes(register, keys.seed, webUrl))
    .route("/atol", atolRoutes(atol, webUrl))
    .route("/kiosk", kioskRoutes(kiosk))
    .route("/sms", smsRoutes(keys.seed))
    .route("/smsc", smscRoutes(smsCentre, smscPort))
    .route("/", rbsRoutes(rbs))
    .route("/", bankRoutes(bank))
    .route("/", shop.routes);

  return {
    web: getRequestListener(app.fetch),
    async close() {
      const closed = once(directoryServer.close(), "close");
      directoryServer.closeAllConnections();
      await Promise.all([
        closed,
        issuerHost.close(),
        authentications.close(),
        bank.close(),
        rbs.close(),
        tbank.close(),
        yookassa.close(),
        stripe.close(),
        providerBook.close(),
        hosts.close(),
        house.close(),
        settlementBank.close(),
        register.close(),
        atol.close(),
        updater.close(),
        mailbox.close(),
        smsCentre.close(),
        shop.close(),
      ]);
      await issuer.close();
    },
  };
}
