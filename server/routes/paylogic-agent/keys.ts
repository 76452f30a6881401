import { createPublicKey, type KeyObject, sign } from "node:crypto";
import { promisify } from "node:util";
import {
  GOST_ALGORITHMS,
  type GostAlgorithm,
  type GostPrivateKey,
  issueGostCertificate,
  newGostKey,
} from "../../../agent-protocol/signing/index.ts";
import { after, DAY_MS } from "../../platform/clock.ts";
import { HOUSE, keptKey, signingKeyOf } from "../../platform/crypto/signing-keys.ts";
import type { Platform } from "../../platform/platform.ts";
import type { Call } from "../http/deps.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { findPoint } from "./point.ts";
import { pointKey } from "./settings.ts";

interface GostIdentity {
  key: GostPrivateKey;
  certificate: string;
}

const CERTIFICATE_DAYS = 20 * 365;
const PEM = { "content-type": "application/x-pem-file" };

export function gostIdentity(platform: Platform, algorithm: GostAlgorithm): Promise<GostIdentity> {
  function make(): string {
    const [key, now] = [newGostKey(algorithm), platform.clock.now()];
    const subject = {
      commonName: "Sluice",
      notBefore: after(now, -DAY_MS),
      notAfter: after(now, CERTIFICATE_DAYS * DAY_MS),
    };
    return JSON.stringify({ key, certificate: issueGostCertificate(key, subject) });
  }
  return keptKey(platform, { partyId: HOUSE, name: algorithm }, make, (text) => JSON.parse(text) as GostIdentity);
}

const rsaKeyFor = (platform: Platform, partyId: number, point: number | string): Promise<KeyObject> =>
  signingKeyOf(platform, partyId, pointKey(point));

/** Off the main thread. */
export async function signWithRsa(
  platform: Platform,
  partyId: number,
  point: number | string,
  body: Buffer,
): Promise<string> {
  return (await promisify(sign)("sha1", body, await rsaKeyFor(platform, partyId, point))).toString("base64");
}

export async function showRsaKey(deps: PaylogicAgentDeps, c: Call): Promise<Response> {
  const point = await findPoint(deps, /^(\d+)\.pem$/.exec(c.req.param("file") ?? "")?.[1]);
  if (!point) return c.text("There is no such point", 404);
  const key = createPublicKey(await rsaKeyFor(deps, point.agent.partyId, point.point));
  return c.body(key.export({ type: "spki", format: "pem" }).toString(), 200, PEM);
}

export async function showGostCertificate(deps: PaylogicAgentDeps, c: Call): Promise<Response> {
  const algorithm = GOST_ALGORITHMS.find((name) => c.req.param("file") === `${name}.crt`);
  return algorithm
    ? c.body((await gostIdentity(deps, algorithm)).certificate, 200, PEM)
    : c.text("There is no such key", 404);
}
