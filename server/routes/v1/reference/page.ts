// The reference is written on the server from the OpenAPI document. A ready-made viewer would put a megabyte of other
// people's script on the origin that also serves the card form.

import { createHash } from "node:crypto";
import { html, raw } from "hono/html";
import { PROBLEMS } from "../problems.ts";
import {
  type Answer,
  type Entry,
  JSON_TYPE,
  type OpenApiDocument,
  type Parameter,
  resolved,
  type Schema,
} from "./document.ts";
import { fieldTable, type Markup, typeOf } from "./field-tables.ts";
import { SAMPLES, sampleRequestOf } from "./samples.ts";
import { REFERENCE_STYLE } from "./style.ts";

export const REFERENCE_POLICY = `default-src 'none'; img-src data:; style-src 'sha256-${createHash("sha256").update(REFERENCE_STYLE).digest("base64")}'`;

const asFields = (parameters: Parameter[]): Schema => ({
  properties: Object.fromEntries(parameters.map(({ name, schema, description }) => [name, { ...schema, description }])),
  required: parameters.filter(({ required }) => required).map(({ name }) => name),
});

const exampleIn = ({ examples }: Schema): Markup | undefined =>
  examples && html`<details><summary>Example</summary><pre>${JSON.stringify(examples[0], null, 2)}</pre></details>`;

function section({ servers, components }: OpenApiDocument, method: string, path: string, entry: Entry): Markup {
  const body = entry.requestBody?.content[JSON_TYPE]?.schema;
  const input = body
    ? resolved(components.schemas, body)
    : asFields(entry.parameters.filter((each) => each.in === "query"));
  const answers = Object.entries(entry.responses).filter(([status]) => status.startsWith("2")) as [string, Answer][];
  const request = sampleRequestOf(servers[0].url, method, path, entry);
  return html`<section id="${entry.operationId}">
    <h3>${entry.summary}</h3>
    <p class="route"><b>${method.toUpperCase()}</b> ${path}</p>
    ${entry.description && html`<p>${entry.description}</p>`}
    <p>Needs the scope <code>${entry.security[0]?.secretKey[0]}</code>.</p>
    <div class="samples">${Object.entries(SAMPLES).map(([language, write]) => html`<pre class="sample ${language}">${write(request)}</pre>`)}</div>
    ${fieldTable(input, true)}
    <p>Returns ${typeOf(answers[0]?.[1].content?.[JSON_TYPE]?.schema ?? {})}.
    ${answers.map(([status, { description }]) => html`<br><b>${status}</b> ${description}`)}</p>
  </section>`;
}

/** The style sheet shows the samples of whichever is checked. */
const LANGUAGE_CHOICE = html`<fieldset aria-label="The language of the samples">${Object.keys(SAMPLES).map(
  (language, index) =>
    html`<label><input type="radio" name="language" value="${language}" ${index === 0 && "checked"}>${language}</label>`,
)}</fieldset>`;

export function referencePage(document: OpenApiDocument): Markup {
  const entries = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, entry]) => ({ path, method, entry })),
  );
  const groups = document.tags.map(({ name, description }) => ({
    name,
    description,
    members: entries.filter(({ entry }) => entry.tags.includes(name)),
  }));
  // A request's fields are shown with its operation.
  const objects = Object.entries(document.components.schemas).filter(([name]) => !name.endsWith("Request"));
  const [{ url }] = document.servers;
  const webhook = document.webhooks.event.post;
  return html`<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1"><title>Sluice API</title>
<link rel="icon" href="data:,"><style>${raw(REFERENCE_STYLE)}</style></head>
<body>
<main>
  ${LANGUAGE_CHOICE}
  <h1>Sluice API</h1>
  <p>Send JSON to <code>${url}</code> with <code>Authorization: Bearer sk_…</code>. The samples read that key from
  <code>SECRET_KEY</code>. Amounts are whole numbers in minor units. Any POST may carry an <code>Idempotency-Key</code>: a repeat
  within a day then gets the first answer again.</p>
  <p>Generate a client from <a href="/v1/openapi.json">openapi.json</a>, or install the typed one for Node, which also retries safely:</p>
  <pre>npm install ${url}/v1/sluice-client.tgz</pre>
  <p>A WooCommerce shop needs no code: install <a href="/v1/sluice-woocommerce.zip">the plug-in</a>.</p>
  ${groups.map(({ name, description, members }) => html`<h2>${name}</h2><p>${description}</p>${members.map(({ method, path, entry }) => section(document, method, path, entry))}`)}
  <h2 id="webhooks">Webhooks</h2>
  <p>The gateway posts a <a href="#Webhook">Webhook</a> to you, with these headers. ${webhook.description}</p>
  ${fieldTable(asFields(webhook.parameters), false)}
  <h2 id="objects">Objects</h2>
  ${objects.map(([name, schema]) => html`<section id="${name}"><h3>${name}</h3>${fieldTable(schema, name.endsWith("Input"))}${exampleIn(schema)}</section>`)}
  <h2 id="errors">Errors</h2>
  <table>${Object.entries(PROBLEMS).map(([code, [status, title]]) => html`<tr id="${code}"><th><code>${code}</code></th><td><b>${status}</b> ${title}</td></tr>`)}</table>
</main>
<nav aria-label="Contents">
  ${groups.map(({ name, members }) => html`<b>${name}</b>${members.map(({ entry }) => html`<a href="#${entry.operationId}">${entry.summary}</a>`)}`)}
  <b>Reference</b><a href="#webhooks">Webhooks</a><a href="#objects">Objects</a><a href="#errors">Errors</a>
</nav>
</body>
</html>`;
}
