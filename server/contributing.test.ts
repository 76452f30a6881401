// The examples of CONTRIBUTING.md, run from the files that it says to save them as.
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { serve } from "@hono/node-server";
import { Agent } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { ROOT } from "../e2e/support/sluice-process.ts";
import { applyParties } from "./core/admin/setup/index.ts";
import { useGateway } from "./testing/gateway.ts";
import { CARDS, openPage } from "./testing/payer.ts";
import { startReceiver } from "./testing/receiver.ts";

const gateway = useGateway();

/** It is written outside `server/`, where it would make the build out of date, with its imports pointed back there. */
async function exampleOf(path) {
  const guide = await readFile(join(ROOT, "CONTRIBUTING.md"), "utf8");
  const [, code] = new RegExp(`As \`${path}\`:\n\n\`\`\`ts\n(.*?)\`\`\``, "s").exec(guide);
  await mkdir(join(ROOT, "test-results"), { recursive: true });
  const folder = await mkdtemp(join(ROOT, "test-results", "example-"));
  onTestFinished(() => rm(folder, { recursive: true }));
  const pointed = code.replace(/from "(\.\..*)"/g, (_, file) => `from ${JSON.stringify(join(ROOT, path, "..", file))}`);
  await writeFile(join(folder, "index.ts"), pointed);
  return import(join(folder, "index.ts"));
}

test("the example protocol takes a payment, once", async () => {
  const { ACME_SETTINGS, acmeRoutes } = await exampleOf("server/routes/acme/index.ts");
  const deps = { ...gateway.deps, protocolSettings: [...gateway.deps.protocolSettings, ACME_SETTINGS] };
  const terminals = [{ number: "1", acme: { shop: "corner", key: "secret" } }];
  await applyParties(deps, {
    merchants: [{ number: "42", name: "Corner", mcc: "5411", currency: "RUB", tariff: "demo", terminals }],
  });
  const server = serve({ fetch: acmeRoutes(deps).fetch, hostname: "127.0.0.1", port: 0 });
  onTestFinished(() => server.close());
  await once(server, "listening");
  function order(amount, key = "secret") {
    const sign = createHmac("sha256", key).update(`corner:7:${amount}`).digest("hex");
    const body = new URLSearchParams({ shop: "corner", order: "7", amount, sign });
    return fetch(`http://127.0.0.1:${server.address().port}/acme/orders`, { method: "POST", body, redirect: "manual" });
  }

  const answers = [await order("10.00"), await order("10.00"), await order("11.00"), await order("10.00", "other")];
  expect(answers.map(({ status }) => status)).toEqual([303, 303, 409, 401]);
  for (const answer of answers.slice(0, 2)) await openPage(answer.headers.get("location")).enter(CARDS.visa);
  expect(await gateway.charged()).toBe(10_00);
});

test("the example connector tells a refusal from an unknown result", async () => {
  const { openAcmeSms } = await exampleOf("server/connectors/messaging/acme-sms/index.ts");
  const [vendor, dispatcher] = [await startReceiver(), new Agent()];
  onTestFinished(() => dispatcher.destroy().then(vendor.close));
  const sender = openAcmeSms(dispatcher, { url: vendor.url, token: "t" });
  const verdicts = [];
  for (const status of [200, 422, 502]) {
    vendor.respond = () => status;
    verdicts.push((await sender.send("1", { phone: "+79001234567", text: "Paid" })).verdict);
  }
  expect(verdicts).toEqual(["delivered", "stop", "retry"]);
});
