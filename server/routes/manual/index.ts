// The manual of this version, for anyone to read. It holds nothing about this gateway, and is loaded only when asked for.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Hono } from "hono";
import { onFirstUse } from "../../platform/memo.ts";
import { packageRoot } from "../../platform/package-root.ts";
import type { Call, Env } from "../http/deps.ts";
import type { Manual, ManualPage } from "./contract.ts";
import { framed, hitsPage, MANUAL_POLICY, NO_SUCH_PAGE } from "./page.ts";
import { MAX_QUERY_LENGTH, openSearch } from "./search.ts";

const manual = onFirstUse(
  async () => JSON.parse(await readFile(join(packageRoot, "dist", "manual.json"), "utf8")) as Manual,
);
const search = onFirstUse(async () => openSearch((await manual()).passages));

async function show(c: Call, page: ManualPage, query?: string): Promise<Response> {
  const html = framed((await manual()).chapters, page, query);
  return c.html(html, page === NO_SUCH_PAGE ? 404 : 200, { "content-security-policy": MANUAL_POLICY });
}

async function showHits(c: Call): Promise<Response> {
  const query = (c.req.query("q") ?? "").trim().slice(0, MAX_QUERY_LENGTH);
  return show(c, hitsPage(query, (await search())(query), c.req.query("lang") === "ru" ? "ru" : "en"), query);
}

async function sendFile(c: Call, wanted: string): Promise<Response> {
  const path = (await manual()).files.find((each) => each === wanted);
  if (!path) return show(c, NO_SUCH_PAGE);
  const type = path.endsWith(".png") ? "image/png" : "text/plain; charset=UTF-8";
  return c.body(new Uint8Array(await readFile(join(packageRoot, path))), 200, { "content-type": type });
}

async function showPage(c: Call): Promise<Response> {
  const address = c.req.path.replace(/(\.md|\/)$/, "");
  return show(c, (await manual()).pages.find((page) => page.address === address) ?? NO_SUCH_PAGE);
}

export function manualRoutes(): Hono<Env> {
  return new Hono<Env>()
    .get("/manual/search", showHits)
    .get("/manual/files/:path{.+}", (c) => sendFile(c, c.req.param("path")))
    .get("/manual/*", showPage);
}
