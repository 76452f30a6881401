import { getCookie } from "hono/cookie";
import { findLogin, hasTotp, type Login, logChange, type User } from "../../core/admin/index.ts";
import { HOUSE } from "../../core/ledger/index.ts";
import { type Contract, contractOf, isParty } from "../../core/merchants/index.ts";
import { isSandbox } from "../../platform/platform.ts";
import { testPartyOf } from "../../platform/test-party.ts";
import { parseJson, readBody } from "../http/body.ts";
import { type Call, callerAddress } from "../http/deps.ts";
import { overRate } from "../http/gate.ts";
import { forAuditLog } from "../http/masking.ts";
import { apiBusy, type Failure, fail, readInput, refuse } from "../v1/index.ts";
import type { Me, Problem } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { type PartyContext, ROLES_BY_ACCESS, type Route } from "./route.ts";
import { worksInTestMode } from "./test-mode.ts";

export const COOKIE = "sluice_login";

export const csrfTokenOf = ({ keys }: CabinetDeps, { token }: Login): string =>
  keys.sign(`csrf:${token}`).toString("base64url");

export async function needsOf(deps: CabinetDeps, user: User): Promise<Me["needs"]> {
  if (user.isPasswordTemporary) return "password";
  return hasTotp(user) || (await isSandbox(deps.db)) ? null : "totp";
}

/** Another site's form can neither send this content type nor hide where it comes from. */
export const isFromOurPage = (c: Call): boolean =>
  (c.req.header("sec-fetch-site") ?? "same-origin") === "same-origin" &&
  /^application\/json\b/.test(c.req.header("content-type") ?? "");

const hasCsrfToken = ({ keys }: CabinetDeps, c: Call, { token }: Login): boolean =>
  keys.isSigned(`csrf:${token}`, c.req.header("x-csrf-token") ?? "");

/** Another party's id is answered as one that does not exist. */
async function partyFor(
  deps: CabinetDeps,
  { role, ofParty }: User,
  route: Route,
  named: string,
): Promise<Contract | undefined> {
  const [, inTestMode, digits = "0"] = /^(test-)?([1-9]\d{0,8})$/.exec(named) ?? [];
  const [id, { kind }] = [Number(digits), route];
  const party =
    (role === "operator" || id === ofParty) && (await isParty(deps, id)) ? await contractOf(deps, id) : undefined;
  if (!party || (kind && party.isAgent !== (kind === "agent"))) return undefined;
  if (!inTestMode) return party;
  return !party.isAgent && worksInTestMode(route) ? contractOf(deps, testPartyOf(id)) : undefined;
}

async function admit(deps: CabinetDeps, c: Call, route: Route): Promise<{ login: Login; party?: Contract } | Failure> {
  const login = await findLogin(deps, getCookie(c, COOKIE) ?? "");
  if (!login) return fail("signed_out");
  if (c.req.method === "POST" && !(isFromOurPage(c) && hasCsrfToken(deps, c, login)))
    return fail("forbidden", "The CSRF token is missing or wrong");
  if (route.access === "self") return { login };
  const { user } = login;
  if (await needsOf(deps, user)) return fail("forbidden", "Set up your password and your codes first");
  if (user.role === "seller" || route.access === "seller") {
    const platformId = user.role === route.access && user.ofParty;
    return platformId ? { login, party: await contractOf(deps, platformId) } : fail("forbidden");
  }
  const named = c.req.param("party");
  const party = named === undefined ? undefined : await partyFor(deps, user, route, named);
  if (named !== undefined && !party) return fail("not_found");
  const roles: readonly string[] = party ? ROLES_BY_ACCESS[route.access] : [];
  return user.role === "operator" || roles.includes(user.role) ? { login, party } : fail("forbidden");
}

function answerOf(deps: CabinetDeps, c: Call, result: unknown): Response {
  if (result instanceof Response) return result;
  return typeof result === "object" && result && "problem" in result
    ? refuse(deps, result as Failure)
    : c.json(result ?? {});
}

function detailOf(c: Call, { unlogged = [] }: Route, body: Buffer | undefined): string {
  const { party, ...named } = c.req.param() as Record<string, string>;
  const given = Object.entries((body && parseJson(body)) ?? {}).filter(([name]) => !unlogged.includes(name));
  return [...Object.values(named), given.length > 0 ? forAuditLog(Object.fromEntries(given)) : ""].join(" ").trim();
}

/** The one way into every route but the login: it admits the user, checks the input, and logs each change. */
export async function handle(deps: CabinetDeps, c: Call, route: Route): Promise<Response> {
  const admitted = await admit(deps, c, route);
  if ("problem" in admitted) return refuse(deps, admitted);
  const busy = await overRate(deps, c, `cabinet ${admitted.login.user.id}`);
  if (busy) return apiBusy(deps, c, busy);
  const isChange = c.req.method === "POST";
  const body = isChange ? await readBody(c, route.maxBodyBytes) : undefined;
  const read = route.input
    ? readInput(c, { method: isChange ? "post" : "get", input: route.input }, body)
    : { input: body };
  if ("problem" in read) return refuse(deps, read);
  const notes: string[] = [];
  const context = {
    ...admitted,
    ...read,
    deps,
    c,
    params: c.req.param(),
    note: (line: string) => void notes.push(line),
  };
  const run = async (): Promise<Response> => answerOf(deps, c, await route.run(context as PartyContext<unknown>));
  if (!isChange) return run();
  const { user } = admitted.login;
  const logOutcome = await logChange(deps, {
    partyId: admitted.party?.partyId ?? user.ofParty ?? HOUSE,
    actor: user.email,
    address: callerAddress(deps, c),
    ...{ action: route.action ?? route.at, detail: detailOf(c, route, body) },
  });
  const answer = await run();
  await logOutcome(
    answer.ok ? ["done", ...notes].join("; ") : `refused: ${((await answer.clone().json()) as Problem).code}`,
  );
  return answer;
}
