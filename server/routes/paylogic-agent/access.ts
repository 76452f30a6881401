import { createHash, verify } from "node:crypto";
import { PAYLOGIC_HEADERS } from "../../../agent-protocol/paylogic/index.ts";
import type { SignatureOrder } from "../../../agent-protocol/signing/index.ts";
import { checkPassword } from "../../platform/crypto/passwords.ts";
import { publicKeyOf } from "../../platform/crypto/pem.ts";
import { showsCertificate } from "../http/client-certificate.ts";
import { addressRefusal, type Call, callerAddress } from "../http/deps.ts";
import { versionsOf } from "../http/overlap.ts";
import { shownBody, traceOf } from "../http/trace.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { gostIdentity, signWithRsa } from "./keys.ts";
import type { Point } from "./point.ts";

export interface Access {
  /** Set if the caller has not proved to be the point. */
  refusal?: string;
  isSignatureWrong?: true;
  /** The headers that sign an answer in the way that the request was signed. */
  sign(answer: Buffer): Promise<Record<string, string>>;
}

/** Node gives a header's bytes as one character each. */
const bytesOf = (c: Call, name: string): Buffer => Buffer.from(c.req.header(name) ?? "", "latin1");

const NO_PROOF = "no signature, certificate, or login and password of this point was given";
const PASSWORD_REFUSALS = {
  right: undefined,
  wrong: NO_PROOF,
  locked: "too many wrong passwords have been tried; try again in ten minutes",
};

async function refusalByPassword(deps: PaylogicAgentDeps, c: Call, { settings }: Point): Promise<string | undefined> {
  const { login, passwordHash } = settings;
  if (!passwordHash || bytesOf(c, PAYLOGIC_HEADERS.login).toString() !== login) return NO_PROOF;
  const password = bytesOf(c, PAYLOGIC_HEADERS.password);
  return PASSWORD_REFUSALS[await checkPassword(deps, callerAddress(deps, c), password, passwordHash)];
}

/** Any one of the point's own ways in is enough, but a signature that is given and is wrong is never passed over. */
async function checkVersion(deps: PaylogicAgentDeps, c: Call, point: Point, body: Buffer): Promise<Access> {
  const { settings, agent } = point;
  const { rsaPublicKey, gostKey, clientCertificate, allowedIps } = settings;
  const refusal = addressRefusal(deps, c, allowedIps);
  if (refusal) return { refusal, sign: async () => ({}) };

  const [rsa, gost] = [PAYLOGIC_HEADERS.rsa, PAYLOGIC_HEADERS.gost].map((name) =>
    Buffer.from(c.req.header(name) ?? "", "base64"),
  );
  const isRsaRight =
    rsaPublicKey && rsa?.length ? verify("sha1", body, publicKeyOf(settings, rsaPublicKey), rsa) : undefined;
  const order: SignatureOrder | false | undefined =
    gostKey && gost?.length ? ((await deps.gost.verify(gostKey, body, gost)) ?? false) : undefined;

  async function sign(answer: Buffer): Promise<Record<string, string>> {
    const headers: Record<string, string> = {};
    if (isRsaRight !== undefined)
      headers[PAYLOGIC_HEADERS.rsa] = await signWithRsa(deps, agent.partyId, settings.point, answer);
    if (gostKey && order !== undefined) {
      const { key } = await gostIdentity(deps, gostKey.algorithm);
      headers[PAYLOGIC_HEADERS.gost] = (await deps.gost.sign(key, answer, order || undefined)).toString("base64");
    }
    return headers;
  }

  if (isRsaRight === false || order === false)
    return {
      sign,
      isSignatureWrong: true,
      refusal: "the signature is not that of the body's bytes under the point's key",
    };
  const isProved = isRsaRight || order || (clientCertificate && showsCertificate(deps, c, clientCertificate));
  return { sign, refusal: isProved ? undefined : await refusalByPassword(deps, c, point) };
}

export async function checkAccess(deps: PaylogicAgentDeps, c: Call, point: Point, body: Buffer): Promise<Access> {
  const current = await checkVersion(deps, c, point, body);
  const [, settings] = versionsOf(point.settings, deps.clock.now());
  const earlier = current.refusal && settings ? await checkVersion(deps, c, { ...point, settings }, body) : undefined;
  if (earlier && !earlier.refusal) return earlier;
  if (current.isSignatureWrong) {
    const digest = (): string => createHash("sha256").update(body).digest("hex");
    traceOf(c).expected = () =>
      `${shownBody(body)}\n\n(the body as it was sent: ${body.length} bytes, SHA-256 ${digest()})`;
  }
  return current;
}
