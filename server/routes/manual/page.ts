import { createHash } from "node:crypto";
import { html, raw } from "hono/html";
import { VERSION } from "../../platform/version.ts";
import type { Chapter, ManualPage } from "./contract.ts";
import { type Hit, MAX_QUERY_LENGTH } from "./search.ts";
import { MANUAL_STYLE } from "./style.ts";

type Language = ManualPage["language"];

export const MANUAL_POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash("sha256").update(MANUAL_STYLE).digest("base64")}'`,
  ...["img-src 'self' data:", "form-action 'self'", "base-uri 'none'", "frame-ancestors 'none'"],
].join("; ");

const WORDS = {
  en: {
    search: "Search the manual",
    contents: "Contents",
    home: "/manual",
    other: html`<a href="/manual/ru" lang="ru">По-русски</a>`,
    found: (query: string) => `Search for “${query}”`,
    nothing: "Nothing was found. Try fewer words, or other ones.",
  },
  ru: {
    search: "Поиск по руководству",
    contents: "Содержание",
    home: "/manual/ru",
    other: html`<a href="/manual" lang="en">In English</a>`,
    found: (query: string) => `Поиск: «${query}»`,
    nothing: "Ничего не найдено. Большая часть руководства написана по-английски, поэтому попробуйте английские слова.",
  },
};

export function framed(chapters: readonly Chapter[], page: ManualPage, query = ""): string {
  const words = WORDS[page.language];
  const contents = chapters.map(
    ({ title, pages }) =>
      html`<b>${title}</b>${pages.map(
        (each) =>
          html`<a href="${each.address}" ${each.address === page.address && raw('aria-current="page"')}>${each.title}</a>`,
      )}`,
  );
  return html`<!doctype html>
<html lang="${page.language}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${page.title} · Sluice ${VERSION}</title>
<link rel="icon" href="data:,">
<style>${raw(MANUAL_STYLE)}</style>
</head>
<body>
<header>
<a href="${words.home}"><b>Sluice</b> ${VERSION}</a>
<form action="/manual/search" role="search">
<input type="search" name="q" value="${query}" maxlength="${MAX_QUERY_LENGTH}" placeholder="${words.search}" aria-label="${words.search}">
${page.language === "ru" && html`<input type="hidden" name="lang" value="ru">`}
</form>
<a class="to-contents" href="#contents-of-the-manual">${words.contents}</a>
<a href="/v1/docs">API</a>
${words.other}
</header>
<main>${raw(page.html)}</main>
<nav id="contents-of-the-manual" aria-label="${words.contents}">${contents}</nav>
</body>
</html>`.toString();
}

export function hitsPage(query: string, hits: readonly Hit[], language: Language): ManualPage {
  const title = query ? WORDS[language].found(query) : WORDS[language].search;
  const items = hits.map(
    ({ address, pageTitle, heading, excerpt }) => html`<li>
<a href="${address}">${heading === pageTitle ? heading : `${pageTitle} › ${heading}`}</a>
<p>${excerpt.map((piece, place) => (place % 2 === 1 ? html`<mark>${piece}</mark>` : piece))}</p>
</li>`,
  );
  const found =
    hits.length > 0 ? html`<ol class="hits">${items}</ol>` : query && html`<p>${WORDS[language].nothing}</p>`;
  return { address: "/manual/search", title, language, html: html`<h1>${title}</h1>${found}`.toString() };
}

export const NO_SUCH_PAGE: ManualPage = {
  address: "",
  title: "There is no such page",
  language: "en",
  html: "<h1>There is no such page</h1><p>Search the manual, or choose a page from its contents.</p>",
};
