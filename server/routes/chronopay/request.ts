import { createHash, timingSafeEqual } from "node:crypto";
import { parseXml, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { findTerminal, protocolSettingsOf, type Terminal } from "../../core/merchants/index.ts";
import { findMandateByNumber, type Mandate } from "../../core/recurring/index.ts";
import { MAX_BODY_BYTES, readBody } from "../http/body.ts";
import { addressRefusal, type Call } from "../http/deps.ts";
import { overRate } from "../http/gate.ts";
import { versionsOf } from "../http/overlap.ts";
import { traceOf } from "../http/trace.ts";
import type { Answer } from "./codes.ts";
import type { ChronopayDeps } from "./deps.ts";
import { CHRONOPAY_SETTINGS, type ChronopaySettings, customerOf, PROTOCOL, productKey } from "./settings.ts";

export interface Request {
  root: XmlElement;
  opcode: string;
  terminal: Terminal;
  settings: ChronopaySettings;
  customer: string;
  mandate: Mandate;
}

/** Nothing unless there is exactly one: of two amounts, neither is the one. */
export function onlyChild(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  const found = parent?.children.filter((child) => child.name === name) ?? [];
  return found.length === 1 ? found[0] : undefined;
}

/** Nothing if it has elements inside: the text around them would be joined into a value that nobody wrote. */
export function valueIn(parent: XmlElement | undefined, name: string): string | undefined {
  const element = onlyChild(parent, name);
  return element?.children.length === 0 ? element.text : undefined;
}

export const missing = (name: string): Answer => ({ code: "402", cause: `${name} must be given once, as plain text` });

function isHashRight(hash: string, { sharedSecret, product }: ChronopaySettings, opcode: string): boolean {
  const expected = createHash("md5").update(`${sharedSecret}-${opcode}-${product}`).digest();
  return /^[0-9a-f]{32}$/i.test(hash) && timingSafeEqual(Buffer.from(hash, "hex"), expected);
}

/** Clients label raw XML as a form, or as nothing, so the content type is not looked at. */
async function readRoot(c: Call): Promise<XmlElement | Answer> {
  const body = await readBody(c);
  if (!body) return { code: "402", cause: `the body is larger than ${MAX_BODY_BYTES} bytes` };
  if (body.toString().trim() === "") return { code: "400" };
  const parsed = parseXml(body);
  if ("problem" in parsed) return { code: "407", cause: parsed.problem };
  return parsed.root.name === "request" ? parsed.root : { code: "402", cause: "the root element must be request" };
}

export async function readRequest(deps: ChronopayDeps, c: Call, opcodes: readonly string[]): Promise<Request | Answer> {
  const root = await readRoot(c);
  if ("code" in root) return root;
  const [opcode, product, hash, customer] = ["Opcode", "Product", "hash", "Customer"].map((name) =>
    valueIn(root, name),
  );
  if (!opcode) return missing("Opcode");
  if (!opcodes.includes(opcode)) return { code: "410" };
  if (!product || !hash || !customer) return missing(!product ? "Product" : !hash ? "hash" : "Customer");

  const terminal = await findTerminal(deps, productKey(product));
  const settings = terminal && protocolSettingsOf(terminal, CHRONOPAY_SETTINGS);
  if (!terminal || !settings) return { code: "411" };
  traceOf(c).from = { partyId: terminal.partyId, protocol: PROTOCOL, terminal: terminal.number };
  const cause = addressRefusal(deps, c, settings.allowedIps);
  if (cause) return { code: "409", cause };
  if (!versionsOf(settings, deps.clock.now()).some((each) => isHashRight(hash, each, opcode))) {
    traceOf(c).expected = () => `<sharedSecret>-${opcode}-${product}`;
    return { code: "408" };
  }
  const busy = await overRate(deps, c, productKey(product));
  if (busy) return { code: "406", cause: busy.cause };

  const number = /^\d{6}-(\d{9})$/.exec(customer)?.[1];
  const mandate = number ? await findMandateByNumber(deps, terminal.partyId, Number(number)) : undefined;
  if (mandate?.terminalId !== terminal.id || customerOf(terminal, mandate) !== customer) return { code: "412" };
  return { root, opcode, terminal, settings, customer, mandate };
}
