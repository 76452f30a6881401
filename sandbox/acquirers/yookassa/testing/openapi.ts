// Holds messages to YooKassa's own OpenAPI file, of February 2026. The file is YooKassa's, so it is not in this repository.
import { readFileSync } from "node:fs";
import { parseYaml } from "@redocly/openapi-core";
import { Ajv } from "ajv";

export const OPENAPI_FILE = process.env.SLUICE_YOOKASSA_OPENAPI;

let loaded = null;

const at = (file, part) =>
  part?.$ref
    ? part.$ref
        .split("/")
        .slice(1)
        .reduce((inner, step) => inner[step], file)
    : part;

/** A `oneOf`'s branches differ only by their base's discriminator, which Ajv does not read. So each is told its own value. */
function applyDiscriminators(file) {
  for (const { discriminator } of Object.values(file.components.schemas))
    for (const [value, $ref] of Object.entries(discriminator?.mapping ?? {}))
      at(file, { $ref }).allOf?.push({ properties: { [discriminator.propertyName]: { const: value } } });
  return file;
}

/** The file's patterns are Java's: each must match the whole text, and some begin with a flag. */
const regExp = (pattern) => RegExp(`^(?:${pattern.replace("(?s)", "")})$`, "s");

function load() {
  const file = applyDiscriminators(parseYaml(readFileSync(OPENAPI_FILE, "utf8")));
  const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false, code: { regExp } });
  return { file, ajv: ajv.addSchema({ components: file.components }, "yookassa") };
}

const validators = new Map();

function faultsIn(schema, message) {
  if (!validators.has(schema))
    validators.set(schema, loaded.ajv.compile(JSON.parse(JSON.stringify(schema).replaceAll('"#/', '"yookassa#/'))));
  const validate = validators.get(schema);
  const errors = validate(message) ? [] : validate.errors;
  return [
    ...errors.map(({ instancePath, message }) => `${instancePath} ${message}`),
    ...strangersIn([schema], message),
  ];
}

function partsOf(given) {
  const schema = at(loaded.file, given);
  return [schema, ...[...(schema.allOf ?? []), ...(schema.oneOf ?? [])].flatMap(partsOf)];
}

/** The file allows any other field, so a misspelt one would pass. These are the fields that it does not name. */
function strangersIn(schemas, message, path = "") {
  if (typeof message !== "object" || message === null || path.endsWith("/metadata")) return [];
  const parts = schemas.flatMap(partsOf);
  return Object.entries(message).flatMap(([name, value]) => {
    const inner = parts.flatMap((part) => (Array.isArray(message) ? part.items : part.properties?.[name]) ?? []);
    return inner.length > 0 ? strangersIn(inner, value, `${path}/${name}`) : [`${path}/${name} is not in the file`];
  });
}

const jsonOf = (part) => at(loaded.file, part)?.content["application/json"].schema;

function parameterFaults({ parameters = [] }, query, key) {
  const known = parameters.map((each) => at(loaded.file, each));
  const given = [...query, ...(key ? [["Idempotence-Key", key]] : [])];
  const missing = known.filter(
    (each) => each.required && each.in !== "path" && !given.some(([name]) => name === each.name),
  );
  return [
    ...missing.map(({ name }) => `${name} is missing`),
    ...given.flatMap(([name, value]) => {
      const { schema } = known.find((each) => each.name === name) ?? {};
      if (!schema) return [`${name} is not in the file`];
      return faultsIn(schema, at(loaded.file, schema).type === "integer" ? Number(value) : value);
    }),
  ];
}

/** The file gives status 500 the schema of 429, and most calls no 429 at all, though the manual has both for every call. */
const UNDESCRIBED = [429, 500, 503];

function operationAt(method, pathname) {
  const { paths } = loaded.file;
  const template = Object.keys(paths).find((each) => RegExp(`^${each.replace(/{\w+}/g, "[^/]+")}$`).test(pathname));
  return { template, operation: paths[template]?.[method.toLowerCase()] };
}

function faultsOf({ method, path, key, request, status, answer }) {
  const { pathname, searchParams } = new URL(path, "http://localhost");
  const { template, operation } = operationAt(method, pathname);
  if (!operation) return [`${method} ${pathname} is not in the file`];
  const [requestSchema, answerSchema] = [jsonOf(operation.requestBody), jsonOf(operation.responses[status])];
  const ofAnswer = () => (answerSchema ? faultsIn(answerSchema, answer) : ["is not in the file"]);
  return [
    ...parameterFaults(operation, searchParams, method === "POST" && key),
    ...(requestSchema ? faultsIn(requestSchema, request) : []),
    ...(UNDESCRIBED.includes(status) ? [] : ofAnswer().map((fault) => `${status} ${fault}`)),
  ].map((fault) => `${method} ${template}: ${fault}`);
}

/** Each call is `{ method, path, key, request, status, answer }`. Nothing is checked unless SLUICE_YOOKASSA_OPENAPI names the file. */
export function schemaFaultsOf(calls) {
  if (!OPENAPI_FILE) return [];
  loaded ??= load();
  console.info(`${calls.length} calls held to ${OPENAPI_FILE}`);
  return [...new Set(calls.flatMap(faultsOf))];
}

/** The manual has these for every call, and the file only for some. */
const ERRORS = { 400: "BadRequest", 403: "Forbidden", 404: "NotFound", 405: "BadRequest", 429: "TooManyRequests" };

/** Holds an object to one of the file's schemas, such as `Payment`. */
export function objectFaultsOf(name, object) {
  loaded ??= load();
  return faultsIn(loaded.file.components.schemas[name], object).map((fault) => `${name}: ${fault}`);
}

const withoutCode = ({ code: _, ...error }) => error;

/** For a server that is sent wrong requests on purpose: only the answer is checked. The file has no code for status 500. */
export function answerFaultsOf({ method, path, status, answer }) {
  loaded ??= load();
  if (status === 500) return objectFaultsOf("Error", withoutCode(answer));
  if (status !== 200) return objectFaultsOf(ERRORS[status] ?? "InvalidCredentials", answer);
  const { template, operation } = operationAt(method, new URL(path, "http://localhost").pathname);
  return faultsIn(jsonOf(operation.responses[200]), answer).map((fault) => `${method} ${template}: ${fault}`);
}
