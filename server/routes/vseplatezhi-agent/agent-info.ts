import { z } from "zod";
import { element, textElements, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { accountRuleOf, checkRulesOf, depositOf, type FieldRule, requisites } from "../../core/billpay/index.ts";
import { formatAmount } from "../../core/money/index.ts";
import { ok } from "./answer.ts";
import type { Operation } from "./caller.ts";
import { answerTo, usableServiceIn } from "./services.ts";

export const balance: Operation = async (deps, { agent, access }) => {
  const { availableMinor, overdraftMinor } = await depositOf(deps, agent);
  const attributes = {
    currency: agent.currency === "RUB" ? "RUR" : agent.currency,
    limit: formatAmount(overdraftMinor, agent.currency),
  };
  const sum = element("balance", attributes, formatAmount(availableMinor, agent.currency));
  return ok(element("agent", {}, [...textElements({ login: access.login }), sum]));
};

type Described = Pick<FieldRule, "code" | "name" | "pattern" | "format" | "comment" | "required" | "isAmount">;

const DOCUMENT_FIELDS: Described[] = [
  {
    code: "service",
    name: "Тип документа",
    pattern: "ts_registration|license|snils|inn",
    required: true,
    isAmount: false,
  },
  { code: "value", name: "Номер документа", pattern: "[0-9A-Za-zА-Яа-яЁё]{10,12}", required: true, isAmount: false },
];

const FEE_FIELD: Described = {
  code: "totalFee",
  name: "Комиссия с плательщика",
  comment: "Включает комиссию поставщика, которую сообщает verifypayment. Поставщик получает её сверх суммы платежа",
  required: false,
  isAmount: true,
};

function describe({ code, name, pattern, format, comment = "", required, isAmount }: Described): XmlElement {
  const regexp =
    pattern ?? (format && z.toJSONSchema(requisites[format]).pattern) ?? (isAmount ? "^\\d+(\\.\\d{1,2})?$" : ".*");
  return element("field", {}, textElements({ code, name, regexp, comment, required, isAmount }));
}

export const providerInfo: Operation = async (deps, caller, request) => {
  const service = await usableServiceIn(deps, caller, request);
  if ("failure" in service) return answerTo([service]);
  const { code: serviceId, name, recipient, fields } = service;
  const comment = `для подписи использовать значение поля ${accountRuleOf(service).code}`;
  return ok(
    element(
      "commonInfo",
      {},
      textElements({ serviceId, name: recipient.name ?? name, inn: recipient.inn ?? "", comment }),
    ),
    element("requestGetClient", {}, (service.stateCharges ? DOCUMENT_FIELDS : checkRulesOf(service)).map(describe)),
    element("requestProcessPayment", {}, [...fields, ...(service.providerFee ? [FEE_FIELD] : [])].map(describe)),
  );
};
