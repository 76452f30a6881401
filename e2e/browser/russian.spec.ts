import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { latinWordsOn } from "../support/latin-words.ts";
import { startSluice } from "../support/sluice-process.ts";

test.use({ locale: "ru-RU" });

/** Two payments' pages are one page. */
const kindOf = (address) =>
  address.replace(/\/[^/?]*\d[^/?]*(?<!parties\/\d)(?=$|[/?])/g, "/:id").replace(/=[^&]*\d[^&]*/g, "=");

let cwd;
let server;

test.afterEach(async () => {
  await server?.stop();
  await rm(cwd, { recursive: true, force: true });
});

test("with a month of history, no page of the cabinet shows English or a raw code in Russian", {
  tag: "@sweep",
}, async ({ page }) => {
  test.setTimeout(400_000);
  cwd = await mkdtemp(join(tmpdir(), "sluice-test-"));
  server = await startSluice(["serve", "--sandbox", "--history"], { cwd });
  const [waiting, seen, faults] = [["/cabinet", "/cabinet/parties/1", "/cabinet/parties/3"], new Set(), {}];
  const data = { email: "operator@sandbox.test", password: server.cabinetPassword };
  await page.request.post(`${server.url}/cabinet/api/login`, { data });
  page.on("pageerror", (error) => Object.assign(faults, { [page.url()]: error.message }));
  for (const address of waiting) await visit(address);
  await page.request.post(`${server.url}/cabinet/api/login`, { data: { ...data, email: "seller@sandbox.test" } });
  const operators = seen.size;
  seen.clear();
  waiting.splice(0, Infinity, "/cabinet");
  for (const address of waiting) await visit(address);
  expect(faults).toEqual({});
  expect(operators).toBeGreaterThan(78);
  expect(seen.size).toBe(7);

  async function visit(address) {
    // The other demo merchants have the same pages, empty.
    if (seen.has(kindOf(address)) || /^\/cabinet\/parties\/[24]/.test(address)) return;
    seen.add(kindOf(address));
    await page.goto(server.url + address);
    await expect(page.getByRole("heading", { level: 1 }), address).toBeVisible();
    await expect(page.getByText("Загрузка…")).toHaveCount(0);
    const words = await latinWordsOn(page);
    if (words.length > 0) faults[address] = words;
    const links = page.locator('a[href^="/cabinet"]:not([href^="/cabinet/api"])');
    waiting.push(
      ...(await links.evaluateAll((all) => all.map((link) => link.getAttribute("href").replace(/\/$/, "")))),
    );
  }
});
