// The payment page's HTML. It holds the form and its style, so a payer can type one round trip after asking for it.

import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { html, raw } from "hono/html";
import { type Asset, acceptsGzip, isStyle } from "../http/assets.ts";
import type { Call } from "../http/deps.ts";
import type { Boot, Brand, PartFiles, Render } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import { ENTRY } from "./html.ts";

export interface InlineStyle {
  css: string;
  /** What allows it in a content security policy. */
  source: string;
}

export const inline = (css: string): InlineStyle => ({
  css,
  source: `'sha256-${createHash("sha256").update(css).digest("base64")}'`,
});

const SHEETS = new WeakMap<Asset, InlineStyle>();

function sheetOf(asset: Asset): InlineStyle {
  const sheet = SHEETS.get(asset) ?? inline(Buffer.from(asset.body).toString());
  SHEETS.set(asset, sheet);
  return sheet;
}

/** A terminal's colours have been checked to be six hexadecimal digits. */
export function coloursOf(brand: Brand): InlineStyle[] {
  const properties = (["light", "dark"] as const).flatMap((scheme) => {
    const accent = brand[scheme];
    return accent ? [`--${scheme}-brand:${accent.colour}`, `--on-${scheme}-brand:${accent.text}`] : [];
  });
  return properties.length > 0 ? [inline(`:root{${properties.join(";")}}`)] : [];
}

function policyOf(deps: CheckoutDeps, styles: InlineStyle[], frameAncestors: readonly string[]): string {
  // Any issuer's authentication page may appear in the frame, and it posts back to us there.
  const banks = ["'self'", "https:", ...deps.plainBankOrigins].join(" ");
  return [
    "default-src 'none'",
    `style-src 'self' ${styles.map(({ source }) => source).join(" ")}`,
    ...["img-src 'self' data:", "base-uri 'none'", "script-src 'self'", "connect-src 'self'"],
    ...[`frame-src ${banks}`, `form-action ${banks}`, `frame-ancestors ${frameAncestors.join(" ") || "'none'"}`],
  ].join("; ");
}

function filesOf({ assets }: CheckoutDeps, names: string[]): PartFiles {
  const named = (name: string): PartFiles[string] =>
    (assets.parts[name] ?? []).map(({ path, integrity }) => ({ path, integrity }));
  return Object.fromEntries(names.map((name) => [name, named(name)]));
}

/** `frameAncestors` are the shops that may embed the page. */
export async function paymentPage(
  deps: CheckoutDeps,
  c: Call,
  boot: Boot,
  frameAncestors: readonly string[],
): Promise<Response> {
  const { script, styles: sheets } = deps.assets.entry(ENTRY);
  const rendered = (deps.assets.renderer as { render: Render }).render(boot);
  const first = [...new Set(rendered.firstParts.flatMap((name) => deps.assets.parts[name] ?? []))];
  const styles = [...[...sheets, ...first.filter(isStyle)].map(sheetOf), ...coloursOf(boot.brand)];
  const preloads = first
    .filter((asset) => !isStyle(asset))
    .map(({ path, integrity }) => html`<link rel="modulepreload" href="${path}" integrity="${integrity}">`);
  const parts = filesOf(deps, rendered.laterParts);
  const page = await html`<!doctype html>
<html lang="${boot.language}" data-theme="${boot.brand.theme}">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${boot.brand.name}</title>
<link rel="icon" href="data:,">
<script type="module" src="${script.path}" integrity="${script.integrity}"></script>
${preloads}
${styles.map(({ css }) => html`<style>${raw(css)}</style>`)}
</head>
<body><div id="app">${raw(rendered.html)}</div>
<script type="application/json" id="boot">${raw(JSON.stringify({ ...boot, parts }).replaceAll("<", "\\u003c"))}</script>
</body>
</html>`;
  c.header("content-security-policy", policyOf(deps, styles, frameAncestors));
  if (!acceptsGzip(c)) return c.html(page.toString());
  // Compression gives nothing away here: there is no cookie, so whoever can make a browser ask for the page can read it.
  return c.body(new Uint8Array(gzipSync(page.toString(), { memLevel: 5 })), 200, {
    "content-type": "text/html; charset=UTF-8",
    "content-encoding": "gzip",
    vary: "accept-encoding",
  });
}
