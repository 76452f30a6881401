import { verify } from "node:crypto";
import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { Origin } from "../../core/billpay/index.ts";
import { findAgent, protocolSettingsOf } from "../../core/merchants/index.ts";
import { checkPassword } from "../../platform/crypto/passwords.ts";
import { publicKeyOf } from "../../platform/crypto/pem.ts";
import { showsCertificate } from "../http/client-certificate.ts";
import { addressRefusal, type Call, callerAddress } from "../http/deps.ts";
import { maskText } from "../http/masking.ts";
import { versionsOf } from "../http/overlap.ts";
import { type Trace, traceOf } from "../http/trace.ts";
import type { Answer, Version } from "./answer.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { type AgentAccess, loginKey, PROTOCOL, VSEPLATEZHI_AGENT_SETTINGS } from "./settings.ts";

export interface Caller extends Origin {
  access: AgentAccess;
  version: Version;
  receivedAt: Date;
  trace: Trace;
}

/** `request` is the normalised root element. */
export type Operation = (deps: VsePlatezhiAgentDeps, caller: Caller, request: XmlElement) => Promise<Answer>;

/** The agent, or why the caller is not one. The password is hashed last, so that strangers cannot make us do that. */
export async function authenticate(
  deps: VsePlatezhiAgentDeps,
  c: Call,
): Promise<Omit<Caller, "point" | "version" | "receivedAt"> | string> {
  const pair = Buffer.from(/^Basic\s+(\S+)$/i.exec(c.req.header("authorization") ?? "")?.[1] ?? "", "base64");
  const colon = pair.indexOf(":");
  if (colon < 1 || pair.includes(0)) return "нужна авторизация по схеме Basic";
  const agent = await findAgent(deps, loginKey(pair.toString("utf8", 0, colon)));
  const access = agent && protocolSettingsOf(agent.terminal, VSEPLATEZHI_AGENT_SETTINGS);
  const wrong = "неверный логин, пароль или клиентский сертификат";
  if (!agent || !access) return wrong;
  const [{ allowedIps, clientCertificate }, trace] = [access, traceOf(c)];
  trace.from = { partyId: agent.partyId, protocol: PROTOCOL, terminal: access.login };
  const refusal = addressRefusal(deps, c, allowedIps);
  if (refusal) return refusal;
  if (clientCertificate && !showsCertificate(deps, c, clientCertificate)) return wrong;
  for (const { passwordHash } of versionsOf(access, deps.clock.now())) {
    if ((await checkPassword(deps, callerAddress(deps, c), pair.subarray(colon + 1), passwordHash)) === "right")
      return { agent, access, trace, protocol: PROTOCOL, series: PROTOCOL };
  }
  return wrong;
}

/** Whether it is the agent's signature of any of the texts. */
export function hasSigned(
  { access, receivedAt, trace }: Caller,
  signature: string | undefined,
  texts: readonly string[],
): boolean {
  const [keys, bytes] = [
    versionsOf(access, receivedAt).map((each) => publicKeyOf(each, each.publicKey)),
    Buffer.from(signature ?? "", "base64"),
  ];
  const isRight = [...new Set(texts)].some((text) => keys.some((key) => verify("md5", Buffer.from(text), key, bytes)));
  if (!isRight) trace.expected = () => maskText(texts[0] ?? "");
  return isRight;
}
