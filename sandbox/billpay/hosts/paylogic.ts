// A Pay-logic processing centre with one point, which signs with RSA or gives a login.
import { createPublicKey, sign, verify } from "node:crypto";
import { type Context, Hono } from "hono";
import { element, parseXml, writeXml, type XmlElement } from "../../../agent-protocol/index.ts";
import type { SandboxKeys } from "../../kept.ts";
import { derive } from "../../secrets.ts";
import type { Env, Host } from "./host.ts";
import { LOOKUPS } from "./paylogic-lookups.ts";
import { PAYMENTS } from "./paylogic-payments.ts";

const POINT = 17_235;
const SIGNATURE = "PayLogic-Signature";
const OPERATIONS = new Map(Object.entries({ ...LOOKUPS, ...PAYMENTS }));
const MOVE_MONEY = ["payment", "payment-gap", "cancel"];

/** Any RSA key that is not the agent's will do for the host, and this one is made already. */
const hostKeyIn = (keys: SandboxKeys): string => keys.directoryServer.key;
const loginIn = ({ seed }: SandboxKeys) => ({
  login: "agent",
  password: derive(seed, "paylogic host").toString("hex", 0, 8),
});

/** An entry of a links file's `providers`. `webUrl` is the sandbox's address. */
export function paylogicLink(keys: SandboxKeys, webUrl: string): object {
  const hostKey = createPublicKey(hostKeyIn(keys)).export({ type: "spki", format: "pem" });
  const access = { point: POINT, privateKey: keys.shopKey, hostKey };
  return { name: "paylogic", type: "paylogic", url: `${webUrl}/hosts/paylogic/external/extended`, ...access };
}

const fitsBits = (text: string | undefined, bits: number): boolean =>
  /^-?\d+$/.test(text ?? "") && BigInt.asIntN(bits, BigInt(text ?? "")) === BigInt(text ?? "");

const fitsBytes = (text: string, bytes: number): boolean => Buffer.byteLength(text) <= bytes;

/** By the types in the guide's tables. */
function isWellFormed(asked: XmlElement): boolean {
  const { id, sum, check, service, account = "", date = "" } = asked.attributes;
  if (asked.name in PAYMENTS && !fitsBits(id, 64)) return false;
  const areShort = asked.children
    .filter(({ name }) => name === "attribute")
    .every(({ attributes: { name = "", value = "" } }) => fitsBytes(name, 50) && fitsBytes(value, 100));
  if (!areShort || !fitsBytes(account, 100)) return false;
  if (asked.name !== "payment") return OPERATIONS.has(asked.name);
  const isDated = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d{4}$/.test(date);
  return [sum, check, service].every((each) => fitsBits(each, 32)) && isDated;
}

export function paylogicRoutes(host: Host, keys: SandboxKeys): Hono<Env> {
  const { faults } = host;
  const error = (c: Context<Env>, text: string): Response => c.body(`<error>${text}</error>`);

  function isOurAgent(c: Context<Env>, body: Buffer): boolean {
    const [signature, { login, password }] = [c.req.header(SIGNATURE), loginIn(keys)];
    if (signature) return verify("sha1", body, keys.shopKey, Buffer.from(signature, "base64"));
    return c.req.header("Pay-logic-Login") === login && c.req.header("Pay-logic-Password") === password;
  }

  const heard = new Set<string>();
  function isRepeat(body: Buffer): boolean {
    if (!faults.refuseRepeats) heard.clear();
    const wasHeard = heard.has(body.toString());
    heard.add(body.toString());
    return wasHeard;
  }

  function answer(c: Context<Env>, asked: XmlElement[], movesMoney: boolean): Response {
    if (movesMoney && faults.errorBefore) return error(c, "Database error");
    const results = asked.map((each) => OPERATIONS.get(each.name)?.(host, each));
    if (movesMoney && faults.errorAfter) return error(c, "Database error");
    const body = `<?xml version="1.0" encoding="UTF-8"?>${writeXml(element("response", {}, results))}`;
    const signature = sign("sha1", Buffer.from(faults.badSignature ? `${body} ` : body), hostKeyIn(keys));
    return c.body(body, 200, { "content-type": "text/xml; charset=UTF-8", [SIGNATURE]: signature.toString("base64") });
  }

  return new Hono<Env>()
    .route("/", host.testerRoutes)
    .get("/link", (c) => c.json(paylogicLink(keys, new URL(c.req.url).origin)))
    .get("/login", (c) => c.json(loginIn(keys)))
    .post("/external/extended", async (c) => {
      const body = Buffer.from(await c.req.arrayBuffer());
      const parsed = parseXml(body);
      if ("problem" in parsed || !parsed.root.children.every(isWellFormed)) return error(c, "Package error");
      const { attributes, children } = parsed.root;
      if (attributes.point !== String(POINT) || !isOurAgent(c, body)) return error(c, "Signature verify error");
      const movesMoney = children.some(({ name }) => MOVE_MONEY.includes(name));
      if (!movesMoney && isRepeat(body)) return error(c, "Duplicate request");
      return host.exchange(c, movesMoney, () => answer(c, children, movesMoney), children[0]?.attributes.account);
    });
}
