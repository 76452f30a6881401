// How each protocol's credentials are made. A secret is shown once: here, in the answer that makes it.
import { createPublicKey, randomBytes, randomInt } from "node:crypto";
import {
  type GostPublicKey,
  issueClientCertificate,
  issueGostCertificate,
  newGostKey,
  writeGostPrivateKey,
} from "../../../agent-protocol/signing/index.ts";
import type { Contract } from "../../core/merchants/index.ts";
import { after, DAY_MS } from "../../platform/clock.ts";
import { newRsaKey } from "../../platform/crypto/signing-keys.ts";
import type { Entry, Issued } from "./contract.ts";

export interface KeyRequest {
  party: Contract;
  now: Date;
  keyKind: string;
  /** The integrator's own, if they would rather keep the private half to themselves. */
  publicKey?: string;
}

/** Fields as a parties file would give them, and what the user is shown of them. */
type Made = Issued & { fields: Entry };

export interface Issuer {
  /** Of an agent's points there may be many. */
  isList?: true;
  keyKinds: string[];
  /** What it is known by. It is made once, and never changes. */
  identity(party: Contract): Entry;
  /** Those that an owner may set. An operator may set all but the secrets and the identity. */
  ownerFields: string[];
  /** Stand-ins for what its schema requires, so that new secrets can be checked alone. They are not stored. */
  required?: Entry;
  issue(request: KeyRequest): Promise<Made>;
  /** Where its requests go, if that is one address. */
  requestPath?: string;
  /** Where our own key for it is. */
  ourKey?(block: Entry): string | undefined;
}

const random = (bytes: number, encoding: BufferEncoding = "hex"): string => randomBytes(bytes).toString(encoding);
const newPoint = (): number => randomInt(100_000_000, 1_000_000_000);

const plain = (fields: Record<string, string>): Made => ({
  fields,
  secrets: Object.entries(fields).map(([name, value]) => ({ name, value })),
});

async function rsa(field: string, { publicKey }: KeyRequest): Promise<Made> {
  if (publicKey) return { fields: { [field]: publicKey }, secrets: [] };
  const key = await newRsaKey();
  return {
    fields: { [field]: createPublicKey(key).export({ type: "spki", format: "pem" }).toString() },
    secrets: [
      { name: "privateKey", value: key.export({ type: "pkcs1", format: "pem" }).toString(), file: "private.pem" },
    ],
  };
}

const joined = (a: Made, b: Made): Made => ({
  fields: { ...a.fields, ...b.fields },
  secrets: [...a.secrets, ...b.secrets],
});

async function forPoint(request: KeyRequest): Promise<Made> {
  const { keyKind, party, now, publicKey } = request;
  const subject = { commonName: party.code, notBefore: after(now, -DAY_MS), notAfter: after(now, 5 * 365 * DAY_MS) };
  if (keyKind === "rsa") return rsa("rsaPublicKey", request);
  if (keyKind === "password") return plain({ login: party.code, password: random(15, "base64url") });
  if (publicKey)
    return { fields: { [keyKind === "pkcs12" ? "clientCertificate" : "gostCertificate"]: publicKey }, secrets: [] };
  if (keyKind === "pkcs12") {
    const password = random(15, "base64url");
    const { certificate: clientCertificate, pkcs12 } = await issueClientCertificate(subject, password);
    const file = {
      name: "clientCertificate",
      value: Buffer.from(pkcs12).toString("base64"),
      file: "client.p12",
      isBase64: true,
    };
    return { fields: { clientCertificate }, secrets: [file, { name: "password", value: password }] };
  }
  const key = newGostKey(keyKind === "gost2012-512" ? keyKind : "gost2012-256");
  return {
    fields: { gostCertificate: issueGostCertificate(key, subject) },
    secrets: [{ name: "privateKey", value: writeGostPrivateKey(key), file: "gost-private.pem" }],
  };
}

/** By the name of the protocol's block. */
export const ISSUERS: Record<string, Issuer | undefined> = {
  api: {
    ...{
      keyKinds: [],
      identity: () => ({}),
      ownerFields: ["webhookUrl", "appSchemes"],
    },
    issue: async () => plain({ secretKey: `sk_${random(24)}`, webhookSecret: `whsec_${random(24, "base64")}` }),
  },
  vseplatezhi: {
    ...{ keyKinds: [], identity: () => ({}), issue: async () => plain({ key: random(20) }) },
    ownerFields: [
      "notifyUrl",
      "notifyEmails",
      "notifyRetries",
      "notifyRetrySeconds",
      "unsignedWidget",
      "signedBesideWidget",
      "appSchemes",
    ],
  },
  psp: {
    ...{ keyKinds: ["rsa"], identity: () => ({ point: newPoint() }) },
    ownerFields: ["services", "notifyUrl", "payoutNotifyUrl", "successUrl", "errorUrl", "declineIsFinal", "allowedIps"],
    required: { services: [] },
    issue: (request) => rsa("publicKey", request),
    ourKey: ({ point }) => `/keys/psp/${point}.pem`,
  },
  chronopay: {
    ...{ keyKinds: [], ownerFields: ["allowedIps", "retryWindowSeconds"] },
    identity: ({ code }) => ({
      product: `${code.padStart(6, "0").slice(-6)}-${randomInt(1000, 10_000)}-${randomInt(1000, 10_000)}`,
    }),
    required: { allowedIps: ["127.0.0.1"] },
    issue: async () => plain({ sharedSecret: random(16) }),
  },
  yookassa: {
    ...{ keyKinds: [], identity: () => ({ shopId: String(newPoint()) }) },
    ownerFields: ["notifyUrl", "declineIsFinal", "appSchemes"],
    issue: async () => plain({ secretKey: random(24) }),
  },
  paylogic: {
    ...{ isList: true, keyKinds: ["rsa", "gost2012-256", "gost2012-512", "pkcs12", "password"], issue: forPoint },
    identity: () => ({ point: newPoint() }),
    requestPath: "/external/extended",
    ownerFields: ["callbackUrl", "billsUrl", "allowedIps", "ownIds", "messages", "keyTitles", "encodeCyrillic"],
    ourKey({ point, gostKey, rsaPublicKey }) {
      if (gostKey) return `/keys/${(gostKey as GostPublicKey).algorithm}.crt`;
      return rsaPublicKey ? `/keys/paylogic/${point}.pem` : undefined;
    },
  },
  "vseplatezhi-agent": {
    ...{ keyKinds: ["rsa"], identity: ({ code }) => ({ login: code }) },
    ownerFields: ["notifyUrl", "notifyUrls", "backUrl", "declineIsFinal", "allowedIps", "pointCodes"],
    issue: async (request) => joined(plain({ password: random(15, "base64url") }), await rsa("publicKey", request)),
  },
};
