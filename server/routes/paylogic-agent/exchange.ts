import { element, parseXml, writeXml, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { setDedupeKey } from "../../platform/db/dedupe-keys.ts";
import { readBody } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { causeHeader } from "../http/shell.ts";
import { traceOf } from "../http/trace.ts";
import { checkAccess } from "./access.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { carryOut, problemWith } from "./operations.ts";
import { findPoint, type Point } from "./point.ts";
import { DUPLICATE_CODES } from "./settings.ts";

const MAX_PACKET_BYTES = 1024 * 1024;

interface Reply {
  xml: string;
  cause?: string;
}

/** Clients know an error only by a body that starts with `<error>`. Its text is fixed, so the cause goes in a header. */
const error = (text: string, cause: string): Reply => ({ xml: `<error>${text}</error>`, cause });
const packageError = (cause: string): Reply => error("Package error", cause);
const accessError = (cause: string): Reply => error("Signature verify error", cause);
/** The one error after which clients send the packet again. */
const tryAgain = (cause: string): Reply => error("Database error", cause);
export const DATABASE_ERROR: Reply = tryAgain("internal error; the same packet may be sent again");

export function send({ xml, cause }: Reply, headers: Record<string, string> = {}): Response {
  return new Response(xml, {
    headers: { "content-type": "text/xml; charset=UTF-8", ...headers, ...causeHeader(cause) },
  });
}

/** It is not signed: the packet, which names the point, has not been read. */
export const paylogicAgentBusy: BusyAnswer = (_deps, _c, { cause }) => send(tryAgain(cause));

/** Only a packet that has nothing but requests which the window covers can be one. */
async function isDuplicate(deps: PaylogicAgentDeps, { agent, settings }: Point, packet: XmlElement): Promise<boolean> {
  const { duplicateWindowMs, duplicateCheck } = settings;
  const isCovered = ({ name }: XmlElement): boolean => duplicateCheck.some((code) => DUPLICATE_CODES[code] === name);
  if (duplicateWindowMs === 0 || !packet.children.every(isCovered)) return false;
  const key = `request:${deps.keys.mac("fingerprints", writeXml(packet)).toString("base64")}`;
  return !(await deps.db.tryCommit([setDedupeKey(deps, agent.partyId, key, duplicateWindowMs)])).committed;
}

async function answer(deps: PaylogicAgentDeps, point: Point, packet: XmlElement): Promise<Reply> {
  try {
    if (await isDuplicate(deps, point, packet))
      return error("Duplicate request", `the same request came within ${point.settings.duplicateWindowMs} ms`);
    const xml = writeXml(element("response", {}, await carryOut(deps, point, packet)));
    return {
      xml: point.settings.encodeCyrillic ? xml.replace(/[^\0-~]/gu, (letter) => `&#${letter.codePointAt(0)};`) : xml,
    };
  } catch (err) {
    deps.log.error({ err, point: point.point }, "request failed");
    return DATABASE_ERROR;
  }
}

/** Even a broken packet mostly shows its point, whose client will want the error signed. */
const pointSeenIn = (body: Buffer): string | undefined =>
  /<request\s+point\s*=\s*["'](\d{1,10})["']/.exec(body.toString("latin1", 0, 1000).replaceAll("\0", ""))?.[1];

export async function exchange(deps: PaylogicAgentDeps, c: Call): Promise<Response> {
  const body = await readBody(c, MAX_PACKET_BYTES);
  if (!body) return send(packageError(`the packet is larger than ${MAX_PACKET_BYTES} bytes`));
  const parsed = parseXml(body);
  const problem = "problem" in parsed ? parsed.problem : problemWith(parsed.root);
  const point = await findPoint(deps, "root" in parsed ? parsed.root.attributes.point : pointSeenIn(body));
  if (!point) return send(problem ? packageError(problem) : accessError("there is no such point"));
  traceOf(c).from = { partyId: point.agent.partyId, protocol: point.protocol, terminal: point.point };
  const { refusal, sign } = await checkAccess(deps, c, point, body);
  const busy = refusal ? undefined : await overRate(deps, c, `${point.protocol} ${point.point}`);
  const refused = problem ? packageError(problem) : refusal ? accessError(refusal) : busy && tryAgain(busy.cause);
  const reply = refused || ("root" in parsed ? await answer(deps, point, parsed.root) : DATABASE_ERROR);
  traceOf(c).isRefused = reply.cause !== undefined;
  return send(reply, await sign(Buffer.from(reply.xml)));
}
