import { z } from "zod";
import { logChange } from "../../core/admin/index.ts";
import { decryptIds } from "../../core/vault/index.ts";
import { newId } from "../../platform/ids.ts";
import { isSandbox, type Platform } from "../../platform/platform.ts";
import { type Call, callerAddress } from "../http/deps.ts";
import { type BusyAnswer, overRate } from "../http/gate.ts";
import { forAuditLog } from "../http/masking.ts";
import type { ApiDeps } from "../v1/index.ts";
import { authenticate } from "./authenticate.ts";
import type { Context, Endpoint } from "./endpoint.ts";
import { isRefusal, refusal, refuse, SUSPENDED, send } from "./errors.ts";
import { KEY_HEADER, runOnce } from "./idempotence.ts";
import { parse, readGiven } from "./input.ts";
import { PROTOCOL } from "./settings.ts";

/** The API has no 503, and its 500 would say that the request may have been carried out. */
export const yookassaBusy: BusyAnswer = (_deps, _c, { cause }) => refuse(refusal("too_many_requests", cause));

export const isTestGateway = ({ cache, db }: Platform): Promise<boolean> =>
  cache.get("is sandbox", () => isSandbox(db));

const NO_PARAMETERS = z.strictObject({});

/** A change of settings is entered in the audit log before it is tried. */
async function runAudited(c: Call, { auditedAs: action, run }: Endpoint, context: Context): Promise<object> {
  if (!action) return run(context);
  const { deps, terminal, settings, input, pathId } = context;
  const by = {
    partyId: terminal.partyId,
    actor: `the secret key of shopId ${settings.shopId}`,
    address: callerAddress(deps, c),
  };
  const logOutcome = await logChange(deps, { ...by, action, detail: forAuditLog(pathId || input) });
  const result = await run(context);
  await logOutcome(isRefusal(result) ? `refused: ${result.error.code}` : "done");
  return result;
}

export async function dispatch(deps: ApiDeps, c: Call, endpoint: Endpoint): Promise<Response> {
  const shop = await authenticate(deps, c);
  if (isRefusal(shop)) return refuse(shop);
  const { terminal } = shop;
  const busy = await overRate(deps, c, `${PROTOCOL} ${terminal.partyId} ${terminal.id}`);
  if (busy) return yookassaBusy(deps, c, busy);
  // A cancellation has no body, and the PHP SDK sends with it whatever it posted last.
  const read = endpoint.method === "POST" && !endpoint.input ? { given: {} } : await readGiven(c);
  if (isRefusal(read)) return refuse(read);
  const parsed = parse(endpoint.input ?? NO_PARAMETERS, read.given);
  if (isRefusal(parsed)) return refuse(parsed);
  if (terminal.state === "closed" && endpoint.method === "POST" && !endpoint.outlivesContract) return refuse(SUSPENDED);

  const pathId = c.req.param("id")?.toLowerCase() ?? "";
  const context = { ...shop, ...parsed, deps, pathId, isTest: await isTestGateway(deps) };
  const run = (operationId: string): Promise<object> => runAudited(c, endpoint, { ...context, operationId });
  const post = { terminal, path: `${endpoint.path} ${pathId}`, key: c.req.header(KEY_HEADER), body: read.given };
  const result = await (endpoint.method === "POST" ? runOnce(deps, post, run) : run(newId()));
  return isRefusal(result) ? refuse(result) : send(decryptIds(deps, terminal.partyId, result));
}
