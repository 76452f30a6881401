import { readFileSync } from "node:fs";
import { Hono } from "hono";
import { expect, test } from "vitest";
import { VERSION } from "../../platform/version.ts";
import { manualRoutes } from "./index.ts";

const app = new Hono().route("/", manualRoutes());
const read = async (address) => (await app.request(address)).text();
const hitsOf = async (query) =>
  [...(await read(`/manual/search?q=${encodeURIComponent(query)}`)).matchAll(/<li>\n<a href="(.*?)"/g)].map(
    ([, address]) => address,
  );

test("every page can be reached from the first, and each link leads to a file or a heading that is served", async () => {
  const [bodies, broken, links] = [new Map(), [], new Set(["/manual"])];
  for (const link of links) {
    const [path, anchor] = link.split("#");
    if (!bodies.has(path)) {
      const answer = await app.request(path);
      bodies.set(path, answer.ok ? await answer.text() : undefined);
      for (const [, found] of bodies.get(path)?.matchAll(/(?:href|src)="((?:\/manual|#)[^"]*)"/g) ?? [])
        links.add(found.startsWith("#") ? path + found : found);
    }
    if (!bodies.get(path)?.includes(anchor ? ` id="${anchor}"` : "")) broken.push(link);
  }
  expect(broken).toEqual([]);
  const { pages } = JSON.parse(readFileSync("dist/manual.json", "utf8"));
  expect(pages.map(({ address }) => address).filter((address) => !bodies.has(address))).toEqual([]);
});

test("a page names the version, is in its own language, and asks no other site for anything", async () => {
  expect(await read("/manual/start/concepts.md")).toContain(`<title>Concepts · Sluice ${VERSION}</title>`);
  expect(await read("/manual/ru/go-live")).toContain('<html lang="ru">');
  const [, diagram] = /data:image\/svg\+xml;base64,([^"]+)/.exec(await read("/manual/start/concepts"));
  expect(atob(diagram)).toContain(">succeeded<");
  expect(atob(diagram)).not.toContain("https:");
});

test.each([
  ["refunds", "/manual/integrate/refunds"],
  ["SLUICE_WORKERS", "/manual/operate/scaling#several-processes"],
  ["webhok", "/manual/integrate/webhooks"],
  ["how do I restore a backup", "/manual/operate/operations#backup-and-restore"],
  ["БЫСТРЫЙ СТАРТ", "/manual/ru/quick-start"],
  ["платеж", "/manual/ru/accept-a-payment"],
])("a search for %s finds %s among the first five", async (query, address) => {
  expect((await hitsOf(query)).slice(0, 5).filter((hit) => hit.startsWith(address))).not.toEqual([]);
});

test.each(["", "qqqqzzzz", "((", "\0", "ж".repeat(5000)])("search %# finds nothing", async (query) => {
  expect(await hitsOf(query)).toEqual([]);
});

test("a query, and the markup of an example that it finds, stay text", async () => {
  expect(await read(`/manual/search?q=${encodeURIComponent('"><script src=widget.js>')}`)).not.toContain("<script");
});

test.each(["/manual/nothing", "/manual/files/package.json", "/manual/files/examples/..%2Fpackage.json"])(
  "%s is not found",
  async (address) => {
    const answer = await app.request(address);
    expect([answer.status, await answer.text()]).toEqual([404, expect.stringContaining("There is no such page")]);
  },
);
