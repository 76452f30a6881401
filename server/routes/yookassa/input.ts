// From a request's bytes to what an endpoint's schema is given.
import type { z } from "zod";
import { maskIfCard } from "../../core/vault/index.ts";
import { plainWords, problemsOf } from "../../platform/files/json-file.ts";
import { cutTo } from "../../platform/text.ts";
import { decodeJson, readBody } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import { traceOf } from "../http/trace.ts";
import { invalid, type Refusal, refusal } from "./errors.ts";

/** PHP spends six bytes on each Russian letter, and a receipt may have a hundred items. */
const MAX_BODY_BYTES = 256 * 1024;

const isEmpty = (value: unknown): boolean =>
  value === null || value === "" || (typeof value === "object" && Object.keys(value).length === 0);

/**
 * Clients send what they do not have as null, "", {} or, from PHP, []. Metadata is the shop's own, and stays as it is. So does an
 * amount, since a capture with none takes everything.
 */
function withoutEmpty(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmpty);
  if (typeof value !== "object" || value === null) return value;
  const fields = Object.entries(value).map(
    ([name, inner]) => [name, name === "metadata" || name === "amount" ? inner : withoutEmpty(inner)] as const,
  );
  return Object.fromEntries(
    fields.filter(([name, inner]) =>
      name === "amount" || name.startsWith("metadata[") ? inner !== null : !isEmpty(inner),
    ),
  );
}

/** A path may be the name of an unknown parameter, which is the sender's own text. */
const faultAt = (path: string, fault: string): Refusal =>
  path ? invalid(maskIfCard(cutTo(path, 200)), fault) : refusal("invalid_request", `The body ${fault}`);

function queryOf(c: Call): { given: unknown } | Refusal {
  const repeated = Object.entries(c.req.queries()).find(([, values]) => values.length > 1);
  return repeated ? faultAt(repeated[0], "is given twice") : { given: withoutEmpty({ ...c.req.query() }) };
}

async function bodyOf(c: Call): Promise<{ given: unknown } | Refusal> {
  const body = await readBody(c, MAX_BODY_BYTES);
  if (!body) return faultAt("", "is larger than 256 KiB");
  // Masking would miss a number that is mistyped.
  traceOf(c).hidesBody = /"card"\s*:/.test(body.toString());
  const [inQuery] = Object.keys(c.req.query());
  if (inQuery) return faultAt(inQuery, "is in the query, but a POST takes only a JSON body");
  const json = body.length === 0 ? { value: {} } : decodeJson(body);
  if (!json) return faultAt("", "is not JSON in UTF-8");
  if (!("value" in json)) return faultAt(json.path, json.message);
  return { given: isEmpty(json.value) ? {} : withoutEmpty(json.value) };
}

export const readGiven = async (c: Call): Promise<{ given: unknown } | Refusal> =>
  c.req.method === "POST" ? bodyOf(c) : queryOf(c);

/** The API names one parameter at a time. */
export function parse<Input>(schema: z.ZodType<Input>, given: unknown): { input: Input } | Refusal {
  const parsed = schema.safeParse(given, { error: plainWords });
  if (parsed.success) return { input: parsed.data };
  const [{ path, message } = { path: "", message: "is not valid" }] = problemsOf(parsed.error);
  return faultAt(path, message);
}
