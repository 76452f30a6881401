// The demo shop's calls to the native API.
import { html } from "hono/html";
import { shopPage } from "./pages.ts";

export interface Api {
  url: string;
  secretKey: string;
}

/** `isRefusal` if the same request would get the same answer again. */
export type Answer<Body> = { body: Body } | { problem: string; isRefusal?: boolean };

export async function call<Body>({ url, secretKey }: Api, path: string, fields?: object): Promise<Answer<Body>> {
  try {
    const response = await fetch(`${url}/v1${path}`, {
      method: fields ? "POST" : "GET",
      headers: { authorization: `Bearer ${secretKey}` },
      body: fields && JSON.stringify(fields),
      signal: AbortSignal.timeout(30_000),
    });
    const body = (await response.json()) as Body & { title: string; detail?: string };
    if (response.ok) return { body };
    const isRefusal = response.status < 500 && response.status !== 429;
    return { problem: [body.title, body.detail].filter(Boolean).join(": "), isRefusal };
  } catch {
    return { problem: "The gateway cannot be reached" };
  }
}

export async function paymentWith<Payment>(api: Api, reference = ""): Promise<Answer<Payment>> {
  const found = await call<{ data: Payment[] }>(api, `/payments?reference=${encodeURIComponent(reference)}`);
  if ("problem" in found) return found;
  return found.body.data[0] ? { body: found.body.data[0] } : { problem: "The gateway does not know this order" };
}

export const minorOf = (roubles: unknown): number => Math.round(Number(roubles) * 100);

export const notice = (heading: string) =>
  shopPage(html`<section><h2>${heading}</h2><p><a href="/">Back to the shop</a></p></section>`);
