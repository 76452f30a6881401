import { tick } from "svelte";
import type { Problem } from "../server/routes/cabinet/contract.ts";
import { ROOT } from "./address.svelte.ts";
import { login } from "./login.svelte.ts";

export const API = `${ROOT}/api`;

export class Refusal extends Error {
  readonly problem: Problem;
  /** False if the request may have been carried out, or may yet be. */
  readonly isFinal: boolean;

  constructor(problem: Problem, isFinal = true) {
    super(problem.title);
    this.problem = problem;
    this.isFinal = isFinal;
  }
}

export const badField = (path: string, message: string): Refusal =>
  new Refusal({ code: "invalid_request", title: "The request has invalid fields", errors: [{ path, message }] });

const UNREACHABLE: Problem = { code: "unreachable", title: "The server did not answer. Try again." };

export const problemOf = (error: unknown): Problem => (error instanceof Refusal ? error.problem : UNREACHABLE);

/**
 * Everything on the page reads `count`, and so loads again after each change. `doubts` counts the changes whose result is not
 * known: what the page shows may be untrue after one, so it is taken away until it has loaded again.
 */
export const changes = $state({ count: 0, doubts: 0 });

async function call<Answer>(path: string, request?: RequestInit): Promise<Answer> {
  const answer = await fetch(API + path, request);
  const body: unknown = await answer.json();
  if (answer.ok) return body as Answer;
  const problem = body as Problem;
  if (problem.code === "signed_out") login.me = null;
  throw new Refusal(problem, answer.status < 500 && answer.status !== 429 && problem.code !== "idempotency_key_in_use");
}

const loading = new Set<Promise<unknown>>();
const MOST_WAIT_MS = 5000;

export function get<Answer>(path: string): Promise<Answer> {
  const answer = call<Answer>(path);
  loading.add(answer);
  return answer.finally(() => loading.delete(answer));
}

/** Settles when the page has loaded again after a change, or has taken too long over it. */
export async function reloaded(): Promise<void> {
  await tick();
  await Promise.race([Promise.allSettled(loading), new Promise((resolve) => setTimeout(resolve, MOST_WAIT_MS))]);
}

export async function post<Answer>(path: string, body: unknown = {}, headers = {}): Promise<Answer> {
  const answer = await call<Answer>(path, {
    method: "POST",
    body: JSON.stringify(body),
    headers: { "content-type": "application/json", "x-csrf-token": login.me?.csrfToken ?? "", ...headers },
  });
  changes.count += 1;
  return answer;
}
