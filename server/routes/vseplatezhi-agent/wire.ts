// Reading a request, whose names match in any letter case, and writing the protocol's sums and dates.
import { z } from "zod";
import { childrenOf, element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { Field } from "../../core/billpay/index.ts";
import { formatDecimal, MAX_AMOUNT_MINOR, parseDecimal } from "../../core/money/index.ts";
import { instantAt, wallClock } from "../../platform/clock.ts";
import type { Answer } from "./answer.ts";

/** The protocol's days and times are Moscow's, wherever the gateway is. */
export const MOSCOW = "Europe/Moscow";

/** Of an agent's id for a payment or a basket. */
export const MAX_ID_LENGTH = 32;

/** Names that the vendor's guide prints in two ways. */
const SPELLINGS = new Map([
  ["serviceld", "serviceid"],
  ["servid", "serviceid"],
  ["recurrenttemplateld", "recurrenttemplateid"],
  ["trid", "trxid"],
]);

const plain = (name: string): string => SPELLINGS.get(name.toLowerCase()) ?? name.toLowerCase();

/** With all names in lower case and one spelling, and all values trimmed. The readers below expect this form. */
export function normalised({ name, attributes, children, text }: XmlElement): XmlElement {
  const named = Object.entries(attributes).map(([key, value]) => [plain(key), value.trim()]);
  return { name: plain(name), attributes: Object.fromEntries(named), children: children.map(normalised), text };
}

export const all = (parent: XmlElement | undefined, name: string): XmlElement[] =>
  parent ? childrenOf(parent, plain(name)) : [];
export const first = (parent: XmlElement | undefined, name: string): XmlElement | undefined => all(parent, name)[0];

/** From an attribute or a child of the first of `places` that has it. An empty one counts as left out. */
export function textIn(name: string, ...places: (XmlElement | undefined)[]): string | undefined {
  const own = (place: XmlElement | undefined): string | undefined =>
    place && Object.hasOwn(place.attributes, plain(name)) ? place.attributes[plain(name)] : undefined;
  return places.map((place) => own(place) || first(place, name)?.text).find(Boolean);
}

export const fieldsIn = (parent: XmlElement | undefined): Field[] =>
  all(parent, "field").map(({ attributes, text }) => ({ name: attributes.name ?? "", value: text }));

export const writeFields = (fields: readonly Field[]): XmlElement[] =>
  fields.map(({ name, value }) => element("field", { name }, value));

export const REQUIRED = "Обязательное поле";
export const WRONG_FORM = "Неверный формат";

export const text = (maxLength: number): z.ZodString => z.string().max(maxLength, `Не более ${maxLength} символов`);
export const flag = z.stringbool({ truthy: ["true", "1"], falsy: ["false", "0"], error: "Допустимы true и false" });
export const oneOf = <const Values extends readonly [string, ...string[]]>(
  ...values: Values
): z.ZodEnum<z.core.util.ToEnum<Values[number]>> =>
  z.enum(values, {
    error: ({ input }) => (input === undefined ? REQUIRED : `Допустимые значения: ${values.join(", ")}`),
  });

export function between(least: number, most: number): z.ZodType<number, string> {
  const isWithin = (given: string): boolean =>
    /^\d{1,9}$/.test(given) && Number(given) >= least && Number(given) <= most;
  return z.string().refine(isWithin, `Целое число от ${least} до ${most}`).transform(Number);
}

export function readSum(given: string | undefined): bigint | undefined {
  const minor = parseDecimal(given ?? "", 2);
  return minor !== undefined && minor <= MAX_AMOUNT_MINOR ? minor : undefined;
}

export const sum = z
  .string()
  .transform(readSum)
  .pipe(z.bigint("Неверно указана сумма").positive("Неверно указана сумма"));
export const writeSum = (minor: bigint): string => formatDecimal(minor, 2);

export const webAddress = text(2000).refine(
  (given) => /^https?:\/\/\S+$/i.test(given) && URL.canParse(given),
  "Нужен адрес http или https",
);

/** Each of the schema's fields by its name, or an answer that names those which are wrong. */
export function readForm<Shape extends z.ZodRawShape>(
  schema: z.ZodObject<Shape>,
  valueFor: (name: string) => string | undefined,
): { form: z.output<z.ZodObject<Shape>> } | Answer {
  const given = Object.fromEntries(Object.keys(schema.shape).map((name) => [name, valueFor(name) || undefined]));
  const { data, error } = schema.safeParse(given, {
    error: ({ input }) => (input === undefined ? REQUIRED : WRONG_FORM),
  });
  return error
    ? {
        code: "bad-fields",
        errors: error.issues.map(({ path, message }) => ({ field: String(path[0]), text: message })),
      }
    : { form: data };
}

/** With slashes or with points, as the guide prints it. */
export function readDate(given: string | undefined): Date | undefined {
  const [, day, month, year, time = ""] = /^(\d\d)[/.](\d\d)[/.](\d{4}) (\d\d:\d\d:\d\d)$/.exec(given ?? "") ?? [];
  return Number(year) >= 1970 && Number(year) < 9999 ? instantAt(`${year}-${month}-${day}`, time, MOSCOW) : undefined;
}

export function writeDate(instant: Date, separator = "/"): string {
  const { date, time } = wallClock(instant, MOSCOW);
  return `${date.split("-").reverse().join(separator)} ${time}`;
}

/** One of our own numbers, as the agent sends it back. */
export const readNumber = (given: string | undefined): number => (/^\d{1,9}$/.test(given ?? "") ? Number(given) : 0);
