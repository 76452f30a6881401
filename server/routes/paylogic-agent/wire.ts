// Attributes, as they are read from a request's elements and written to an answer's.

import { z } from "zod";
import { readPaylogicTime, writePaylogicTime } from "../../../agent-protocol/paylogic/index.ts";
import { childrenOf, element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { accountRuleOf, type Field, type Service } from "../../core/billpay/index.ts";
import { offsetMinutesAt } from "../../platform/clock.ts";
import { plainWords, problemsOf } from "../../platform/files/json-file.ts";
import { remembered } from "../../platform/memo.ts";
import { plainText } from "../../platform/text.ts";
import { inRussian } from "../http/russian.ts";

const MAX_INT4 = 2 ** 31 - 1;
const MAX_FIELDS = 200;

export const int4 = z
  .string()
  .refine((text) => /^\d{1,10}$/.test(text) && Number(text) <= MAX_INT4, `must be a whole number up to ${MAX_INT4}`)
  .transform(Number);

export const minorUnits = int4.transform(BigInt);

/** In its shortest form, so that 007 and 7 are one id. */
export const agentId = z
  .string()
  .refine(
    (text) => /^-?\d{1,30}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text),
    "must be a 64-bit whole number",
  )
  .transform((text) => BigInt(text).toString());

export const flag = z
  .stringbool({ truthy: ["1", "true"], falsy: ["0", "false"], error: "must be 1, 0, true or false" })
  .default(false);

export const time = z
  .string()
  .transform(readPaylogicTime)
  .pipe(z.date("must be a time such as 2027-01-31T12:00:00+0300"));

export const writeTime = (instant: Date, timeZone: string): string =>
  writePaylogicTime(instant, offsetMinutesAt(instant, timeZone));

/** Real clients send optional attributes empty, and that counts as leaving them out. */
export function givenIn({ attributes }: XmlElement): Record<string, string> {
  const given: Record<string, string> = {};
  for (const [name, value] of Object.entries(attributes)) if (value.trim()) given[name] = value.trim();
  return given;
}

export type Read<Value> = { value: Value } | { cause: string };

export function read<Value>(given: unknown, schema: z.ZodType<Value>): Read<Value> {
  const { data, error } = schema.safeParse(given, { error: plainWords });
  return error
    ? {
        cause: problemsOf(error)
          .map(({ path, message }) => `${path} ${message}`)
          .join("; "),
      }
    : { value: data };
}

const field = z.object({
  name: plainText(100),
  value: plainText(1000).default(""),
  "key-title": plainText(1000).optional(),
  "value-title": plainText(1000).optional(),
});

const listOf = remembered((tag: string) =>
  z.object({ [tag]: z.array(field).max(MAX_FIELDS, `may be given at most ${MAX_FIELDS} times`) }),
);

function fieldsIn(parent: XmlElement, tag: string): Read<Field[]> {
  const given = childrenOf(parent, tag);
  if (given.length === 0) return { value: [] };
  const fields = read({ [tag]: given.map(givenIn) }, listOf(tag));
  if ("cause" in fields) return fields;
  const named = (fields.value[tag] ?? []).map(({ name, value, ...titles }) => ({
    name,
    value,
    title: titles["key-title"],
    valueTitle: titles["value-title"],
  }));
  return { value: named };
}

/** An element's attributes, with its `attribute` and `derivation` children. */
export function readElement<Value extends object>(
  asked: XmlElement,
  schema: z.ZodType<Value>,
): Read<Value & Record<"fields" | "derivations", Field[]>> {
  const own = read(givenIn(asked), schema);
  const [fields, derivations] = [fieldsIn(asked, "attribute"), fieldsIn(asked, "derivation")];
  if ("cause" in own) return own;
  if ("cause" in fields) return fields;
  return "cause" in derivations
    ? derivations
    : { value: { ...own.value, fields: fields.value, derivations: derivations.value } };
}

/** Where a request has no `account`, it is an attribute: under the service's name for it, or one of the vendor's. */
export function accountIn(service: Service, fields: readonly Field[]): Field | undefined {
  const others = service.fields.slice(1).map(({ code }) => code);
  const names = [accountRuleOf(service).code, "account", "id1", "phone"].filter((name) => !others.includes(name));
  return names.flatMap((name) => fields.filter((given) => given.name === name && given.value))[0];
}

export const attribute = (name: string, value: string | null | undefined, tag = "attribute"): XmlElement | undefined =>
  value ? element(tag, { name, value }) : undefined;

/** For a request that has no error form of its own. */
export const failure = (code: number, cause: string | undefined): XmlElement =>
  element("result", { code }, [attribute("description", inRussian(cause), "error-detail")]);

export const CODES = { failed: 1, suspended: 5, badRequest: 9, noService: 33, repeatedField: -100 } as const;
