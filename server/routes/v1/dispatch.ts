import { createHash } from "node:crypto";
import { z } from "zod";
import type { Terminal } from "../../core/merchants/index.ts";
import { decryptIds, encryptId, maskIfCard } from "../../core/vault/index.ts";
import { claimKey, finishKey } from "../../platform/db/idempotency.ts";
import { type Problem, plainWords, withProblemsOf } from "../../platform/files/json-file.ts";
import { newId } from "../../platform/ids.ts";
import { readDocument } from "../../platform/readers/index.ts";
import { decodeJson, readBody } from "../http/body.ts";
import type { Call, Site } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { traceOf } from "../http/trace.ts";
import { audited } from "./audited.ts";
import { authenticate } from "./authenticate.ts";
import { withoutAddressesBeyond, withoutForbiddenAddresses } from "./bearer-addresses.ts";
import { inputToKeep } from "./card-data.ts";
import type { ApiDeps } from "./deps.ts";
import { asMeant, dangerousNulls } from "./empty-values.ts";
import type { Grant, Operation } from "./operation.ts";
import { ALL_PROBLEMS, type Failure, fail, invalid, lackOfScope } from "./problems.ts";
import { EVERY_SCOPE } from "./scopes.ts";
import { PROTOCOL } from "./settings.ts";
import { nameSuppliers } from "./splits/suppliers.ts";

interface Answer {
  status: number;
  body: unknown;
}

function problemAnswer({ publicUrl }: Site, { problem }: Failure): Answer {
  const [status, title] = ALL_PROBLEMS[problem.code];
  return { status, body: { type: `${publicUrl}/v1/docs#${problem.code}`, title, status, ...problem } };
}

function send({ status, body }: Answer, headers: Record<string, string> = {}): Response {
  const type = status < 400 ? "application/json" : "application/problem+json";
  const challenge = (body as { code?: string }).code === "unauthorised" && { "www-authenticate": "Bearer" };
  return new Response(JSON.stringify(body), { status, headers: { "content-type": type, ...challenge, ...headers } });
}

export const refuse = (deps: Site, failure: Failure): Response => send(problemAnswer(deps, failure));

export const apiBusy: BusyAnswer = (deps, _c, { status, cause }) =>
  refuse(deps, fail(status === 429 ? "rate_limited" : "overloaded", cause));

const NO_FIELDS = z.strictObject({});

function invalidFields(problems: Problem[]): Failure {
  // A path may be the name of an unknown field, which is the sender's own text.
  const errors = problems.slice(0, 20).map(({ path, message }) => ({ path: maskIfCard(path), message }));
  const detail = errors.map(({ path, message }) => `${path || "the body"} ${message}`).join("; ");
  return fail("invalid_request", detail, { errors });
}

/** No field is dropped in silence: an amount that went unread would mean "all of it". */
function readFields(
  c: Call,
  { method }: Pick<Operation, "method">,
  body: Buffer | undefined,
): { value: unknown } | Failure {
  const query = Object.entries(c.req.queries());
  if (method !== "post") {
    const repeated = query.find(([, values]) => values.length > 1);
    return repeated ? invalid(repeated[0], "is given twice") : { value: c.req.query() };
  }
  if (query.length > 0)
    return invalidFields(
      query.map(([path]) => ({ path, message: "is in the query, but a POST takes only a JSON body" })),
    );
  if (!body) return fail("body_too_large");
  const json = body.length === 0 ? { value: {} } : decodeJson(body);
  if (!json) return fail("invalid_json");
  return "value" in json ? json : invalidFields([json]);
}

export function readInput(
  c: Call,
  operation: Pick<Operation, "method" | "input" | "amountIsPrice">,
  body: Buffer | undefined,
): { input: unknown } | Failure {
  const given = readFields(c, operation, body);
  if ("problem" in given) return given;
  const schema = operation.input ?? (operation.method === "post" ? NO_FIELDS : undefined);
  if (!schema) return { input: undefined };
  const nulls = operation.amountIsPrice ? [] : dangerousNulls(schema, given.value);
  if (nulls.length > 0) return invalidFields(nulls);
  const { value, problems } = readDocument(schema, asMeant(schema, given.value));
  const { data, error } = schema.safeParse(value, { error: plainWords });
  return error || problems.length > 0 ? invalidFields(withProblemsOf(problems, error)) : { input: data };
}

/** An answer that a repeat could improve on is not kept. */
const isFinal = ({ status, body }: Answer): boolean =>
  status < 500 && (body as { code?: string }).code !== "payment_busy";

function toKeep({ status, body }: Answer, shownOnce: string | undefined): string {
  return JSON.stringify({
    status,
    body: shownOnce && status < 400 ? { ...(body as object), [shownOnce]: null } : body,
  });
}

async function runOnce(
  deps: ApiDeps,
  c: Call,
  { terminal, grant }: { terminal: Terminal; grant: Grant },
  body: Buffer,
  { mayHoldCards, personalFields, shownOnce }: Operation,
  run: (operationId: string) => Promise<Answer>,
): Promise<Response> {
  const given = c.req.header("idempotency-key") ?? "";
  if (!/^[ -~]{1,255}$/.test(given))
    return refuse(deps, invalid("Idempotency-Key", "must be 1 to 255 ASCII characters"));
  const key = { partyId: terminal.partyId, key: encryptId(deps, terminal.partyId, given) };
  const hash = createHash("sha256").update(`${terminal.id} ${c.req.path} `).update(body).digest();
  const claim = await claimKey(deps, key, mayHoldCards || personalFields ? deps.keys.mac("fingerprints", hash) : hash);
  if (claim.outcome === "answered") {
    // The first answer may have been made for another key of the terminal, with more scopes.
    const first = JSON.parse(claim.answer) as Answer;
    const shown = withoutAddressesBeyond(first.body, grant.scopes);
    return send({ ...first, body: shown }, { "idempotent-replayed": "true" });
  }
  if (claim.outcome !== "run")
    return refuse(deps, fail(claim.outcome === "still-running" ? "idempotency_key_in_use" : "idempotency_key_reused"));
  let answer: Answer | undefined;
  try {
    answer = await run(claim.operationId);
    return send(answer);
  } finally {
    await finishKey(deps, key, answer && isFinal(answer) ? toKeep(answer, shownOnce) : undefined);
  }
}

/** A user of the cabinet has a role instead, and acts through whichever terminal fits. */
function asAllowedToKey(operation: Operation): Operation {
  return {
    ...operation,
    async run(context) {
      const { terminal, grant } = context;
      const isConfined = terminal.state !== "active" && operation.method !== "get" && !operation.declinesIfSuspended;
      const result = await operation.run({ ...context, isConfined });
      if ("problem" in result) return result;
      return {
        ...result,
        body: withoutAddressesBeyond(withoutForbiddenAddresses(result.body, terminal), grant.scopes),
      };
    },
  };
}

export async function dispatch(deps: ApiDeps, c: Call, operation: Operation): Promise<Response> {
  const caller = await authenticate(deps, c);
  if ("problem" in caller) return refuse(deps, caller);
  const { terminal, grant, actor } = caller;
  const busy = await overRate(deps, c, `${PROTOCOL} ${terminal.partyId} ${terminal.id}`);
  if (busy) return apiBusy(deps, c, busy);
  const lack = lackOfScope(grant, [operation.scope], "which this operation needs");
  if (lack) return refuse(deps, lack);
  const body = operation.method === "post" ? await readBody(c, operation.maxBodyBytes) : undefined;
  if (operation.mayHoldCards) traceOf(c).hidesBody = true;
  if (operation.personalFields) traceOf(c).body = undefined;
  return dispatchAs(deps, c, audited(asAllowedToKey(operation), c, actor), terminal, body, grant);
}

/** For the cabinet, which has checked its user's role. */
const UNSCOPED: Grant = { keyId: null, scopes: [EVERY_SCOPE], expiresAt: null };

/** Checks the input and runs the operation, once for each Idempotency-Key, for a caller who may act as the terminal. */
export async function dispatchAs(
  deps: ApiDeps,
  c: Call,
  operation: Operation,
  terminal: Terminal,
  body: Buffer | undefined,
  grant = UNSCOPED,
): Promise<Response> {
  const read = readInput(c, operation, body);
  if ("problem" in read) return refuse(deps, read);
  const run = async (operationId: string): Promise<Answer> => {
    if (terminal.state === "closed" && operation.method !== "get" && !operation.outlivesContract)
      return problemAnswer(deps, fail("contract_closed"));
    const input = await inputToKeep(deps, terminal.partyId, read.input);
    const result =
      (await nameSuppliers(deps, terminal.partyId, input)) ??
      (await operation.run({ deps, terminal, grant, input, params: c.req.param(), operationId }));
    if ("problem" in result) return problemAnswer(deps, result);
    return {
      status: result.status ?? operation.statuses?.[0]?.[0] ?? 200,
      body: decryptIds(deps, terminal.partyId, result.body),
    };
  };
  return body && c.req.header("idempotency-key") !== undefined
    ? runOnce(deps, c, { terminal, grant }, body, operation, run)
    : send(await run(newId()));
}
