import type { z } from "zod";
import {
  findTerminalByNumber,
  identifyTerminals,
  protocolSettingsOf,
  type Terminal,
} from "../../core/merchants/index.ts";
import { plainWords } from "../../platform/files/json-file.ts";
import { MAX_BODY_BYTES, readBody } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import { overRate } from "../http/gate.ts";
import { maskValue } from "../http/masking.ts";
import { versionsOf } from "../http/overlap.ts";
import { traceOf } from "../http/trace.ts";
import type { VsePlatezhiMerchantDeps } from "./deps.ts";
import { numeric } from "./fields.ts";
import { parseForm, shownName } from "./form.ts";
import { withStoredIds } from "./own-ids.ts";
import { PROTOCOL, VSEPLATEZHI_SETTINGS, type VsePlatezhiSettings } from "./settings.ts";
import { type Form, isSignedBy, textToSign } from "./signature.ts";

export interface Refusal {
  status: 400 | 401 | 402 | 404 | 413 | 500 | 503;
  /** Printable ASCII. */
  cause: string;
}

export interface Signed<Fields> {
  terminal: Terminal;
  settings: VsePlatezhiSettings;
  fields: Fields;
}

/** The protocol's errors have no body, so the cause goes in a header. */
export function refuse(c: Call, { status, cause }: Refusal): Response {
  return c.body(null, status, { "x-sluice-error": cause });
}

export function causeOf(error: z.ZodError): string {
  const causes = error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((name) => `${shownName(name)} is not a field of this request`)
      : [`${String(issue.path[0])} ${issue.message}`],
  );
  return causes.join("; ");
}

/** With no merchant named, the signature alone tells apart the terminals that share a number. */
async function candidatesFor(deps: VsePlatezhiMerchantDeps, { merchant, terminal = "" }: Form): Promise<Terminal[]> {
  if (merchant) return [(await findTerminalByNumber(deps, merchant, terminal)) ?? []].flat();
  return (await identifyTerminals(deps, "BY_TERMINAL", { terminal })).filter(({ number }) => number === terminal);
}

async function authenticate(
  deps: VsePlatezhiMerchantDeps,
  c: Call,
  form: Form,
  asSent: Form,
  namesMerchant: boolean,
): Promise<Omit<Signed<never>, "fields"> | Refusal> {
  const bad = [...(namesMerchant ? ["merchant"] : []), "terminal"].find(
    (name) => !numeric.safeParse(form[name]).success,
  );
  if (bad) return { status: 400, cause: `${bad} ${form[bad] ? "must be 1 to 50 digits" : "is required"}` };
  const { sign } = form;
  const [candidates, trace] = [await candidatesFor(deps, form), traceOf(c)];
  const isSignedFor = ({ key }: VsePlatezhiSettings): boolean =>
    [form, asSent].some((spelling) => isSignedBy(spelling, key, sign ?? ""));
  const signer = candidates
    .map((terminal) => ({ terminal, settings: protocolSettingsOf(terminal, VSEPLATEZHI_SETTINGS) }))
    .find(({ settings }) => settings && versionsOf(settings, deps.clock.now()).some(isSignedFor));
  // A request that names no merchant and proves none could be anyone's, so nobody is shown it.
  const named = signer?.terminal ?? (form.merchant ? candidates[0] : undefined);
  trace.from = named && { partyId: named.partyId, protocol: PROTOCOL, terminal: named.number };
  if (signer?.settings) return { terminal: signer.terminal, settings: signer.settings };
  trace.expected = () => textToSign(maskValue(form) as Form);
  if (!sign) return { status: 401, cause: "sign is required" };
  return { status: 401, cause: "sign does not match, or this merchant has no such terminal" };
}

/**
 * Reads a form, checks its signature, and only then its fields. `schema` must refuse names that it does not know:
 * the signature covers values and not names, so a payer could otherwise rename the fields of a form that they saw.
 */
export async function readSigned<Fields>(
  deps: VsePlatezhiMerchantDeps,
  c: Call,
  schema: z.ZodType<Fields>,
  otherSpellings: ReadonlyMap<string, string> = new Map(),
  { namesMerchant = true, isSeenByPayer = false } = {},
): Promise<Signed<Fields> | Refusal> {
  if (/json|multipart|xml/i.test(c.req.header("content-type") ?? "")) {
    return { status: 400, cause: "the body must be application/x-www-form-urlencoded" };
  }
  const body = await readBody(c);
  if (!body) return { status: 413, cause: `the body is larger than ${MAX_BODY_BYTES} bytes` };
  const parsed = parseForm(body);
  if ("problem" in parsed) return { status: 400, cause: parsed.problem };
  const given = Object.entries(parsed.form).filter(([, value]) => value !== "");
  const form: Form = Object.fromEntries(given.map(([name, value]) => [otherSpellings.get(name) ?? name, value]));
  if (Object.keys(form).length < given.length) return { status: 400, cause: "a field is given in two spellings" };
  const caller = await authenticate(deps, c, form, parsed.form, namesMerchant);
  if ("status" in caller) return caller;
  const fields = schema.safeParse(form, { error: plainWords });
  if (!fields.success) return { status: 400, cause: causeOf(fields.error) };
  // A payer can send the form that they were given again and again, to any path. That must cost only their own order.
  const { partyId, id } = caller.terminal;
  const busy = await overRate(deps, c, `${PROTOCOL} ${partyId} ${id} ${isSeenByPayer ? form.orderId : ""}`);
  return busy
    ? { status: 503, cause: busy.cause }
    : { ...caller, fields: await withStoredIds(deps, partyId, fields.data) };
}
