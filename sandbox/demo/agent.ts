import { createPublicKey } from "node:crypto";
import type { VsePlatezhiAccess } from "../../agent-protocol/index.ts";
import { DEMO_CATALOGUE } from "../billpay/provider/catalogue.ts";
import type { SandboxKeys } from "../kept.ts";
import { derive } from "../secrets.ts";

/** Its one key signs in both protocols, and goes with its client certificate. */
export interface DemoAgent {
  code: string;
  point: number;
  pointCode: string;
  password: string;
  certificate: string;
}

export function demoAgent({ seed, shopCertificate: certificate }: SandboxKeys): DemoAgent {
  return {
    code: "demo-agent",
    point: 9101,
    pointCode: "kiosk-1",
    password: derive(seed, "demo agent").toString("hex", 0, 12),
    certificate,
  };
}

/** What the gateway shows the kiosk when it notifies it. */
export const notifyLogin = ({ seed }: SandboxKeys): { user: string; password: string } => ({
  user: "sluice",
  password: derive(seed, "kiosk notifications").toString("hex", 0, 12),
});

export function kioskAccess(keys: SandboxKeys, url: string): VsePlatezhiAccess {
  const { code: login, password, pointCode, certificate: cert } = demoAgent(keys);
  return {
    url,
    login,
    password,
    pointCode,
    privateKey: keys.shopKey,
    ca: keys.authority.cert,
    clientCertificate: { cert, key: keys.shopKey },
  };
}

/** It has an overdraft instead of a deposit, so that it can pay as soon as it is applied. */
export function demoAgentParty(keys: SandboxKeys, notifyUrl: string): object {
  const { code, point, pointCode, password, certificate } = demoAgent(keys);
  const publicKey = createPublicKey(keys.shopKey).export({ type: "spki", format: "pem" });
  return {
    ...{ code, name: "Demo agent", currency: "RUB", overdraft: "1000000.00", tariff: "demo", funding: "card" },
    services: DEMO_CATALOGUE.services.map(({ id }) => id),
    paylogic: [{ point, rsaPublicKey: publicKey, messages: true, sms: true }],
    vseplatezhi: {
      login: code,
      password,
      publicKey,
      clientCertificate: certificate,
      pointCodes: [pointCode],
      tspGuids: ["kiosk"],
      ...{ notifyUrl, notifyAuth: notifyLogin(keys) },
    },
  };
}
