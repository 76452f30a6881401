import type { Hono, MiddlewareHandler } from "hono";
import { matchedRoutes } from "hono/route";
import { networkOf } from "../../core/payments/index.ts";
import type { Busy } from "./admission.ts";
import { type Call, callerAddress, type Env, type HttpDeps } from "./deps.ts";

/** A protocol's way of saying "not now". */
export type BusyAnswer = (deps: HttpDeps, c: Call, busy: Busy) => Response | Promise<Response>;

export interface Section {
  routes: Hono<Env>;
  busy?: BusyAnswer | undefined;
  /** Its requests do not pass the gate. */
  hasOwnLimits?: boolean;
}

const inPlainText: BusyAnswer = (_deps, c, { status, cause }) => c.text(cause, status);

const askToWait = (c: Call): unknown => c.env.outgoing.setHeader("retry-after", "1");

/** Holds every request to its address's rate and to the node's room, before its body is read. */
export function gate(deps: HttpDeps, sections: readonly Section[]): MiddlewareHandler<Env> {
  const nameOf = ({ method, path }: { method: string; path: string }): string => `${method} ${path}`;
  const answers = new Map(sections.flatMap(({ routes, busy }) => routes.routes.map((route) => [nameOf(route), busy])));
  return async (c, next) => {
    const network = networkOf(callerAddress(deps, c));
    const busy = await deps.admission.enter(network);
    if (!busy) return next().finally(() => deps.admission.leave(network));
    askToWait(c);
    const own = matchedRoutes(c).find((route) => answers.has(nameOf(route)));
    return ((own && answers.get(nameOf(own))) ?? inPlainText)(deps, c, busy);
  };
}

/** Counts the request against a credential that the caller has just proved to hold. */
export async function overRate({ admission }: HttpDeps, c: Call, credential: string): Promise<Busy | undefined> {
  const busy = await admission.spend(credential);
  if (busy) askToWait(c);
  return busy;
}
