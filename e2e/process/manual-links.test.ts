import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/sluice-process.ts";

const MANUAL = readdirSync(join(ROOT, "docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);
const PAGES = ["README.md", "README.ru.md", "SECURITY.md", "CONTRIBUTING.md", ...MANUAL];

const proseOf = (page) => readFileSync(join(ROOT, page), "utf8").replace(/^ *```.*?^ *```/gms, "");

const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link of the manual leads to a file, and to a heading that it has", () => {
  const broken = PAGES.flatMap((page) =>
    [...proseOf(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)) ? [] : `${page} ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});

test("every source path that the manual names exists, but for those that it tells the reader to make", () => {
  const paths = PAGES.flatMap(
    (page) => proseOf(page).match(/(?<=`)(server|sandbox|e2e|drizzle|scripts|examples|deploy)\/[\w./-]*(?=`)/g) ?? [],
  );
  expect(paths.filter((path) => !path.includes("acme") && !existsSync(join(ROOT, path)))).toEqual([]);
});

test("the page on the architecture names every subject of the core", () => {
  const subjects = readdirSync(join(ROOT, "server", "core")).filter((name) => !name.endsWith(".ts"));
  expect(subjects.filter((subject) => !proseOf("docs/internals/architecture.md").includes(`\`${subject}\``))).toEqual(
    [],
  );
});

test("the README leads to every page", () => {
  expect(MANUAL.filter((page) => !proseOf("README.md").includes(`(${page})`))).toEqual([]);
});

const TRANSLATED = readdirSync(join(ROOT, "docs", "ru")).map((name) => [`docs/ru/${name}`, `docs/start/${name}`]);

test.each([["README.ru.md", "README.md"], ...TRANSLATED])("%s has the same code examples as %s", (russian, english) => {
  const examplesOf = (page) => readFileSync(join(ROOT, page), "utf8").match(/^ *```.*?^ *```/gms);
  expect(examplesOf(english)).not.toBeNull();
  expect(examplesOf(russian)).toEqual(examplesOf(english));
});
