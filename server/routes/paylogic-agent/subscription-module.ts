// What the subscription module's eight requests share: their codes, and how they are read and answered.

import { z } from "zod";
import { type Attributes, element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import type { Field } from "../../core/billpay/index.ts";
import { plainText } from "../../platform/text.ts";
import { inRussian } from "../http/russian.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Point, SingleOperation } from "./point.ts";
import { givenIn, int4, readElement } from "./wire.ts";

const RESULTS = {
  ok: [0, "Успех"],
  "wrong-request": [10, "Неверный тип запроса"],
  "already-subscribed": [11, "Такой абонент уже зарегистрирован"],
  "no-subscriber": [12, "Абонент не найден"],
  "no-bill": [13, "Платеж не найден"],
  "no-payment": [14, "Платеж еще не вставлен или не произошло списание"],
  "not-theirs": [40, "Идентификатор подписки не соответствует номеру абонента"],
  "no-data": [50, "Данные не найдены"],
  "cannot-subscribe": [60, "По указанным реквизитам подписка не может быть оформлена"],
  unreadable: [100, "Ошибка разбора параметров запроса"],
  internal: [101, "Ошибка работы с БД"],
} as const;

export function result(outcome: keyof typeof RESULTS, children: XmlElement[] = [], more: Attributes = {}): XmlElement {
  const [code, message] = RESULTS[outcome];
  return element("result", { code, message, ...more }, children);
}

/** The code's own text, and then the cause. */
export const refusal = (outcome: keyof typeof RESULTS, cause: string | undefined): XmlElement =>
  result(outcome, [], { message: `${RESULTS[outcome][1]}: ${inRussian(cause)}` });

export const subscriber = z.object({ identifier: plainText(50), service: int4 });

export function moduleOperation<Given extends object>(
  schema: z.ZodType<Given>,
  run: (deps: PaylogicAgentDeps, point: Point, given: Given & { fields: Field[] }) => Promise<XmlElement>,
): SingleOperation {
  return async (deps, point, asked) => {
    // The vendor prints both spellings.
    const { identificator = "", identifier = identificator, Name = "", name = Name } = givenIn(asked);
    const given = readElement({ ...asked, attributes: { ...asked.attributes, identifier, name } }, schema);
    if ("cause" in given) return refusal("unreadable", given.cause);
    try {
      return await run(deps, point, given.value);
    } catch (err) {
      deps.log.error({ err, point: point.point }, "request failed");
      return result("internal");
    }
  };
}

export const writeFields = (fields: readonly Field[]): XmlElement[] =>
  fields.map(({ name, title, value }) => element("attribute", { name, title, value }));
