import { z } from "zod";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type AccountData,
  checkAccount,
  type ProviderFee,
  reserveNumber,
  usableService,
} from "../../core/billpay/index.ts";
import { plainText } from "../../platform/text.ts";
import { codesOf, serviceCodeOf } from "./check-codes.ts";
import type { SingleOperation } from "./point.ts";
import { accountIn, agentId, CODES, failure, int4, readElement } from "./wire.ts";

/** The vendor spells it so. */
const NUMBER_NAME_PROPERTY = "reserve-id.external-responce-param-name";

const attributes = z.object({
  service: int4,
  function: plainText(100),
  provider: z.string().optional(),
  id: agentId.optional(),
});

function writeData({ fields, lists }: AccountData, fee?: ProviderFee): XmlElement {
  return element("data", {}, [
    fee && element("provider-fee", { fee: fee.amountMinor, name: fee.name, "fee-percent": fee.percent }),
    ...fields.map(({ name, value, title, valueTitle }) =>
      element("input", { key: name, keyTitle: title || name, value, valueTitle: valueTitle || value, flags: 0 }),
    ),
    ...lists.map(({ name, rows }) =>
      element(
        "nested",
        { id: name },
        rows.map((row) => writeData(row)),
      ),
    ),
  ]);
}

export const advanced: SingleOperation = async (deps, point, asked) => {
  const given = readElement(asked, attributes);
  if ("cause" in given) return failure(CODES.badRequest, given.cause);
  const { id, fields, function: called } = given.value;
  const service = await usableService(deps, point.agent, given.value.service);
  if ("failure" in service) return failure(serviceCodeOf(service.failure), service.cause);
  const named = point.settings.trusted ? given.value.provider : undefined;
  const provider = named && deps.providerLinks.find((link) => String(link.id) === named)?.name;
  if (named && !provider) return failure(CODES.badRequest, "provider: такого поставщика нет");

  const number = id === undefined ? undefined : await reserveNumber(deps, point, id);
  const account = accountIn(service, fields)?.value;
  const result = await checkAccount(deps, point, service, { function: called, account, fields, number, provider });
  const { advanced: outcome, text } = codesOf(result);
  if (result.outcome === "repeated-field") return failure(CODES.repeatedField, text);
  const data = result.outcome === "ok" ? result.data : { fields: [{ name: "message", value: text }], lists: [] };
  const numberName = service.properties.find(({ code }) => code === NUMBER_NAME_PROPERTY)?.value ?? "operation-id";
  const withNumber =
    number === undefined ? data : { ...data, fields: [{ name: numberName, value: String(number) }, ...data.fields] };
  return element("result", { code: 0, service: outcome }, [
    writeData(withNumber, result.outcome === "ok" ? result.fee : undefined),
  ]);
};
