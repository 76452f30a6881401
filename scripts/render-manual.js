// Renders the manual into dist/manual.json. The gateway serves that, so its manual is always of its own version.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, posix } from "node:path";
import { renderMermaidSVG } from "beautiful-mermaid";
import { Marked, Renderer } from "marked";
import { root } from "./run.js";

/** @import { Chapter, Manual, ManualPage, Passage } from "../server/routes/manual/contract.ts" */
/** @import { Token, Tokens } from "marked" */

const ADDRESSES = new Map([
  ["README.md", "/manual"],
  ["README.ru.md", "/manual/ru"],
  ["SECURITY.md", "/manual/security-policy"],
  ["CONTRIBUTING.md", "/manual/contributing"],
  ...readdirSync(join(root, "docs"), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".md"))
    .map((name) => name.replaceAll("\\", "/"))
    .sort()
    .map((name) => /** @type {const} */ ([`docs/${name}`, `/manual/${name.slice(0, -".md".length)}`])),
]);
/** @type {Set<string>} */
const files = new Set();

/**
 * Where a link of that page leads on the gateway. Nowhere, if its file is not in the package.
 * @param {string} page
 * @param {string} href
 * @returns {string | undefined}
 */
function addressOf(page, href) {
  if (/^(https?:|mailto:|#)/.test(href)) return href;
  const [file = "", anchor] = href.split("#");
  const path = posix.join(posix.dirname(page), file);
  if (ADDRESSES.has(path)) return ADDRESSES.get(path) + (anchor ? `#${anchor}` : "");
  if (!/^(docs\/images|examples|deploy)\/.+|^LICENSE$/.test(path)) return undefined;
  files.add(path);
  return `/manual/files/${path}`;
}

/** @type {(text: string) => string} */
const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

/**
 * @param {Token} token
 * @returns {string}
 */
function textOf(token) {
  /** @type {(parts: { tokens?: Token[] }[]) => string} */
  const joined = (parts) => parts.map(({ tokens = [] }) => tokens.map(textOf).join("")).join(" · ");
  if (token.type === "table") return [token.header, ...token.rows].map(joined).join(". ");
  if (token.type === "list") return token.items.map(textOf).join(" ");
  if ("tokens" in token && token.tokens) return token.tokens.map(textOf).join("");
  return "text" in token ? token.text : " ";
}

/**
 * As GitHub makes it, so that one link works in both places.
 * @type {(heading: Token) => string}
 */
const anchorOf = (heading) =>
  textOf(heading)
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

/**
 * As a picture, since a page may run no script. The library's web font is left out, so that no other site is asked.
 * @param {string} source
 * @returns {string}
 */
function diagramOf(source) {
  const colours = { bg: "#ffffff", fg: "#131a26", muted: "#3c4657", line: "#8993a4" };
  const svg = renderMermaidSVG(source, colours).replace(/@import url\(.*\);/g, "");
  return `<p class="wide"><img alt="${escaped(source)}" src="data:image/svg+xml;base64,${Buffer.from(svg).toString("base64")}"></p>`;
}

/**
 * @param {string} page
 * @returns {Marked}
 */
function markdownOf(page) {
  return new Marked({
    renderer: {
      heading(token) {
        const [tag, anchor] = [`h${token.depth}`, anchorOf(token)];
        return `<${tag} id="${anchor}">${this.parser.parseInline(token.tokens)}</${tag}>\n`;
      },
      link({ href, tokens }) {
        const [address, text] = [addressOf(page, href), this.parser.parseInline(tokens)];
        return address ? `<a href="${escaped(address)}">${text}</a>` : text;
      },
      image: ({ href, text }) => `<img src="${escaped(addressOf(page, href) ?? "")}" alt="${escaped(text)}">`,
      code: ({ lang, text }) =>
        lang === "mermaid" ? diagramOf(text) : `<pre tabindex="0"><code>${escaped(text)}</code></pre>\n`,
      table(token) {
        return `<div class="wide" tabindex="0">${Renderer.prototype.table.call(this, token)}</div>\n`;
      },
      // A list of subcommands may break after each, or it would squeeze the rest of its table.
      codespan: ({ text }) => `<code>${escaped(text).replaceAll("|", "|<wbr>")}</code>`,
      html: ({ text }) => escaped(text),
    },
  });
}

/**
 * @param {Token[]} tokens
 * @param {Omit<ManualPage, "html">} page
 * @returns {Passage[]}
 */
function passagesOf(tokens, { address, title: pageTitle }) {
  /** @type {Passage[]} */
  const passages = [];
  for (const token of tokens) {
    const last = passages.at(-1);
    if (token.type === "heading") {
      const anchor = last ? `#${anchorOf(token)}` : "";
      passages.push({ address: address + anchor, pageTitle, heading: textOf(token), text: "" });
    } else if (last) last.text = `${last.text} ${textOf(token)}`.replace(/\s+/g, " ").trim();
  }
  return passages;
}

/**
 * The README's last part lists every page: a table under each third-level heading, with a link in each row's first cell.
 * @param {Token[]} readme
 * @returns {Chapter[]}
 */
function chaptersOf(readme) {
  /** @type {Chapter[]} */
  const chapters = [];
  for (const token of readme.slice(readme.findIndex((each) => each.type === "heading" && each.text === "Manual"))) {
    if (token.type === "heading" && token.depth === 3) chapters.push({ title: token.text, pages: [] });
    if (token.type !== "table") continue;
    const links = /** @type {Tokens.Table} */ (token).rows.map((row) => /** @type {Tokens.Link} */ (row[0]?.tokens[0]));
    const pages = links.map((link) => ({ address: addressOf("README.md", link.href) ?? "", title: textOf(link) }));
    chapters.at(-1)?.pages.push(...pages);
  }
  return chapters;
}

/** @type {Manual} */
const manual = { chapters: [], pages: [], passages: [], files: [] };
for (const [file, address] of ADDRESSES) {
  const markdown = markdownOf(file);
  const tokens = markdown.lexer(readFileSync(join(root, file), "utf8"));
  const language = /^\/manual\/ru\b/.test(address) ? "ru" : "en";
  /** @type {Omit<ManualPage, "html">} */
  const page = { address, title: tokens[0] ? textOf(tokens[0]) : file, language };
  manual.pages.push({ ...page, html: markdown.parser(tokens) });
  // The list of pages would be found by nearly every search.
  manual.passages.push(...passagesOf(tokens, page).filter(({ text }) => !text.includes("Page · Holds")));
  if (file === "README.md") manual.chapters = chaptersOf(tokens);
}
manual.files = [...files].sort();
mkdirSync(join(root, "dist"), { recursive: true });
writeFileSync(join(root, "dist", "manual.json"), JSON.stringify(manual));
