import { z } from "zod";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { checkAccount, type Field, usableService } from "../../core/billpay/index.ts";
import { plainText } from "../../platform/text.ts";
import { inRussian } from "../http/russian.ts";
import { codesOf, serviceCodeOf } from "./check-codes.ts";
import type { Point, SingleOperation } from "./point.ts";
import { CODES, int4, readElement } from "./wire.ts";

const attributes = z.object({ service: int4, account: plainText(100).default("") });

/** Without the key-title option, the words that are meant for the screen stand in for the name and the value. */
function titled({ settings }: Point, tag: string, { name, value, title, valueTitle }: Field): XmlElement {
  const shown = { name: title || name, value: valueTitle || value };
  return element(
    tag,
    settings.keyTitles ? { name, "key-title": shown.name, value, "value-title": shown.value } : shown,
  );
}

export const verify: SingleOperation = async (deps, point, asked) => {
  const refused = (code: number, value = ""): XmlElement =>
    element("result", { code }, [titled(point, "error-detail", { name: "description", value })]);
  const given = readElement(asked, attributes);
  if ("cause" in given) return refused(CODES.badRequest, inRussian(given.cause));
  const { account, fields } = given.value;
  const service = await usableService(deps, point.agent, given.value.service);
  if ("failure" in service) return refused(serviceCodeOf(service.failure), inRussian(service.cause));
  const result = await checkAccount(deps, point, service, { function: "check", account, fields });
  if (result.outcome !== "ok") return refused(codesOf(result).verify, codesOf(result).text);
  return element(
    "result",
    { code: 0 },
    result.data.fields.map((field) => titled(point, "attribute", field)),
  );
};
