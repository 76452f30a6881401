import { z } from "zod";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { catalogueOf, type FieldRule, type Service, servicesFor } from "../../core/billpay/index.ts";
import { protocolSettingsOf } from "../../core/merchants/index.ts";
import { decimal, scenarioCodeOf } from "./menu-service.ts";
import type { SingleOperation } from "./point.ts";
import { elementIn, PAYLOGIC_SERVICE_SETTINGS } from "./service-settings.ts";
import { CODES, failure, int4, readElement } from "./wire.ts";

const MAX_FORMS = 100;

/** Kiosks send the field named `id1` as the payment's account. */
function writeField(service: Service, rule: FieldRule, index: number): XmlElement {
  const { code, name: title, comment = title, example, pattern, maxLength, required } = rule;
  const common = { name: index === 0 ? "id1" : code, title, message: comment, example };
  if (rule.isAmount)
    return element("numeric-field", { ...common, "allow-decimal": true, min: 0, max: decimal(service.maxAmount) });
  const isDigits = /^\^?((\\d|\[0-9\]|\d)(\{[\d,]+\}|[+*?])?)+\$?$/.test(pattern ?? "");
  const regex = pattern && `^(?:${pattern})${required ? "" : "?"}$`;
  return element("text-field", { ...common, keyboard: isDigits ? "Digital" : undefined, "max-len": maxLength }, [
    regex ? element("verify", {}, [element("rule", { regex })]) : undefined,
  ]);
}

const labelled = (root: XmlElement, id: number): XmlElement => ({
  ...root,
  attributes: { ...root.attributes, "service-id": String(id) },
});

function formOf(service: Service): XmlElement {
  const { form } = protocolSettingsOf(service, PAYLOGIC_SERVICE_SETTINGS) ?? {};
  const root = form
    ? elementIn(form)
    : element(
        "form",
        {},
        service.fields.map((rule, index) => writeField(service, rule, index)),
      );
  return labelled(root, service.id);
}

const formsRequest = z.object({ offset: int4.default(0), limit: int4.default(MAX_FORMS), service: int4.optional() });

export const forms: SingleOperation = async (deps, { agent }, asked) => {
  const given = readElement(asked, formsRequest);
  if ("cause" in given) return failure(CODES.badRequest, given.cause);
  const { offset, limit, service: only } = given.value;
  const services = servicesFor(await catalogueOf(deps), agent).filter(({ id }) => only === undefined || id === only);
  if (only !== undefined && services.length === 0)
    return failure(CODES.noService, "the service is not on the agent's list");
  const page = services.slice(offset, offset + Math.min(limit, MAX_FORMS));
  return element("result", { code: 0, count: page.length, total: services.length }, page.map(formOf));
};

const scenarioRequest = z.object({ service: int4, locale: z.string().default("") });

/** Services that share a scenario share its code, and any one of them may hold the text. */
export const scenario: SingleOperation = async (deps, { agent }, asked) => {
  const given = readElement(asked, scenarioRequest);
  if ("cause" in given) return failure(CODES.badRequest, given.cause);
  const { service: number, locale } = given.value;
  const catalogue = await catalogueOf(deps);
  const own = servicesFor(catalogue, agent);
  const service = own.find((each) => scenarioCodeOf(each) === number) ?? own.find(({ id }) => id === number);
  if (!service) return failure(CODES.noService, "в списке агента нет услуги с таким кодом");
  const blocks = catalogue.services
    .filter((each) => scenarioCodeOf(each) === scenarioCodeOf(service))
    .flatMap((each) => protocolSettingsOf(each, PAYLOGIC_SERVICE_SETTINGS) ?? []);
  const [text] = [
    ...blocks.flatMap(({ scenarios }) => (Object.hasOwn(scenarios, locale) && scenarios[locale]) || []),
    ...blocks.flatMap((block) => block.scenario ?? []),
  ];
  return text
    ? element("result", { code: 0 }, [labelled(elementIn(text), number)])
    : failure(CODES.failed, "у услуги нет сценария");
};
