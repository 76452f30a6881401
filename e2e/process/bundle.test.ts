// Most tests run the sources. These run the built command as a second node, and try what bundling could break.
import { execFileSync } from "node:child_process";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { withSteadyShapes } from "../../scripts/steady-shapes.js";
import { createAgent } from "../../server/testing/agent.ts";
import { useGateway } from "../../server/testing/gateway.ts";
import { pagesOf } from "../../server/testing/pdf.ts";
import { createVseAgent, tags } from "../../server/testing/vseplatezhi-agent.ts";
import { sluice, startSluice } from "../support/sluice-process.ts";

const gateway = useGateway();
const options = () => ({ cwd: gateway.folder, env: gateway.environment });
let built: Awaited<ReturnType<typeof startSluice>>;
beforeAll(async () => {
  built = await startSluice(["serve", "--sandbox"], options());
});
afterAll(() => built?.stop());

test("it starts its signing threads", async () => {
  const { stdout } = await sluice(["agent", "keygen", "--kind", "gost2012-256", "--out", "."], options());
  const key = JSON.parse(`{${stdout.split("\n")[1]}}`);
  const agent = await createAgent(gateway, { point: { login: undefined, password: undefined, ...key } });
  await writeFile(join(gateway.folder, "packet.xml"), `<request point="${agent.number}"><balance/></request>`);
  const send = () =>
    sluice(["agent", "send", "packet.xml", "--key", "gost-private.pem", "--url", built.url], options());
  await expect.poll(send).toMatchObject({ code: 0, stdout: expect.stringContaining('<balance balance="100000"') });
});

test("it finds the PDF library and its fonts", async () => {
  const agent = await createVseAgent(gateway);
  await agent.pay({ id: "1", service: "utilities", account: "12345678" });
  await agent.reaches("1", 7);
  const asked = tags({ getPaymentOrder: { agentTransactionId: "1" } });
  const order = () => agent.v1("getpaymentorder", asked, { url: built.url });
  await expect.poll(order).toMatchObject({ code: 0 });
  expect(pagesOf((await order()).paymentOrder)[0]).toContain("Сто рублей 00 копеек");
});

// Both rest on what Zod and its extensions do as they are imported, which a bundler may drop.
test.each([
  { path: "/v1/openapi.json", status: 200 },
  { path: "/v1/payments", status: 422, method: "POST", body: '{"amount": [], "capture": 1, "unknown": 1}' },
])("it answers $path as the sources do", async ({ path, status, ...init }) => {
  async function ask({ url }) {
    const answer = await fetch(url + path, { ...init, headers: { authorization: `Bearer ${built.secretKey}` } });
    return [answer.status, (await answer.text()).replaceAll(url, "")];
  }
  const [, text] = await ask(gateway);
  expect(await ask(built)).toEqual([status, text]);
});

test.each([
  "({ ...order, state: 'paid' })",
  "({ ...order, ...{ ...order, id: 2 }, state: undefined })",
  "({ ...null, ...undefined, ...'ab', ...false })",
  "({ ...order, __proto__: null })",
  `({ ...JSON.parse('{"__proto__": {"isAdmin": true}}'), id: 3 })`,
  "(({ ...rest }) => ({ ...rest, text: 'оплачен ✓', more: { ...rest, id: 4 } }))(order)",
])("the build's change to a spread keeps its meaning: %s", (code) => {
  const resultOf = (text) => new Function("order", `return ${text}`)({ id: 1, state: "open" });
  const [before, after] = [resultOf(code), resultOf(withSteadyShapes(code).toString())];
  expect(Object.entries(after)).toEqual(Object.entries(before));
  expect(Object.getPrototypeOf(after)).toBe(Object.getPrototypeOf(before));
});

test("objects that the built code makes by one spread share a hidden class", () => {
  const code = `const paid = (order) => ({ ...order, paidAt: 1 });
    const made = Array.from({ length: 100 }, () => paid({ id: 1 }));`;
  const script = `${withSteadyShapes(code)} console.log(%HaveSameMap(made[98], made[99]));`;
  expect(execFileSync(process.execPath, ["--allow-natives-syntax", "-e", script]).toString()).toBe("true\n");
});
