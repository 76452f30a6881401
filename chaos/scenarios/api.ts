import { secretKeyOf } from "../rig/parties.ts";
import type { Scenario } from "../workload.ts";
import { type Caller, Surprise } from "./caller.ts";

export type Reply<Body> =
  { status: number; body: Body } | { status: number; refusal: { code: string; paymentId?: string } };

/** The native API, as one scenario's merchant uses it. */
export interface Api {
  /** Every try carries `key`, if there is one, as its Idempotency-Key. Only the `expected` refusals are returned. */
  post<Body>(path: string, body: object, key: string | undefined, expected?: readonly string[]): Promise<Reply<Body>>;
  /** Creates something, under the scenario's kind of guard against repeats. */
  create<Body>(path: string, body: object, name: string, expected?: readonly string[]): Promise<Reply<Body>>;
  /** Asks until the answer is one that `isFinal` takes. */
  await<Body>(path: string, isFinal: (body: Body) => boolean): Promise<Body>;
}

const PASSING = ["payment_busy", "idempotency_key_in_use"];

export function apiOf(caller: Caller, { party, guard }: Scenario): Api {
  const authorization = `Bearer ${secretKeyOf(party)}`;

  async function ask<Body>(
    url: string,
    expected: readonly string[],
    body?: object,
    key?: string,
  ): Promise<Reply<Body> | undefined> {
    const headers = { authorization, ...(key && { "idempotency-key": key }) };
    const { status, text } = await caller.send(url, {
      method: body ? "POST" : "GET",
      headers,
      body: body && JSON.stringify(body),
    });
    if (status >= 500 || status === 429) return undefined;
    if (status < 300) return { status, body: JSON.parse(text) as Body };
    const refusal = JSON.parse(text) as { code: string };
    if (PASSING.includes(refusal.code)) return undefined;
    if (!expected.includes(refusal.code)) throw new Surprise(new URL(url).pathname, refusal);
    return { status, refusal };
  }

  const post: Api["post"] = (path, body, key, expected = []) =>
    caller.persist(`POST ${path}`, (nodeUrl) => ask(`${nodeUrl}/v1${path}`, expected, body, key));
  return {
    post,
    create: (path, body, name, expected) =>
      guard === "key"
        ? post(path, body, name, expected)
        : post(path, { ...body, reference: name }, undefined, expected),
    await: <Body>(path: string, isFinal: (body: Body) => boolean) =>
      caller.persist(`GET ${path}`, async (nodeUrl) => {
        const reply = await ask<Body>(`${nodeUrl}/v1${path}`, []);
        return reply && "body" in reply && isFinal(reply.body) ? reply.body : undefined;
      }),
  };
}

export function bodyOf<Body>(reply: Reply<Body>): Body {
  if ("refusal" in reply) throw new Surprise("a refusal", reply.refusal);
  return reply.body;
}
