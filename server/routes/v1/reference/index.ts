// What a developer fetches with no key: the OpenAPI document, the page that is made from it, the Node client and the WooCommerce plug-in.
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Hono } from "hono";
import { onFirstUse } from "../../../platform/memo.ts";
import { packageRoot } from "../../../platform/package-root.ts";
import type { Env } from "../../http/deps.ts";
import type { Operation } from "../operation.ts";
import { openApiDocument } from "./openapi.ts";
import { REFERENCE_POLICY, referencePage } from "./page.ts";

const builtFile = (name: string) =>
  onFirstUse(async () => new Uint8Array(await readFile(join(packageRoot, "dist", name))));

export function referenceRoutes(groups: Record<string, readonly Operation[]>, publicUrl: string): Hono<Env> {
  const document = onFirstUse(() => openApiDocument(groups, publicUrl));
  const json = onFirstUse(() => JSON.stringify(document()));
  const page = onFirstUse(() => referencePage(document()));
  const [client, plugin] = [builtFile("sluice-client.tgz"), builtFile("sluice-woocommerce.zip")];
  return new Hono<Env>()
    .get("/v1/openapi.json", (c) => c.body(json(), 200, { "content-type": "application/json" }))
    .get("/v1/docs", (c) => c.html(page(), 200, { "content-security-policy": REFERENCE_POLICY }))
    .get("/v1/sluice-client.tgz", async (c) => c.body(await client(), 200, { "content-type": "application/gzip" }))
    .get("/v1/sluice-woocommerce.zip", async (c) => c.body(await plugin(), 200, { "content-type": "application/zip" }));
}
