import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type AccountData,
  accountRuleOf,
  checkAccount,
  type Field,
  fieldValue,
  payerIdentifierOf,
  readPayerDocument,
  type Service,
} from "../../core/billpay/index.ts";
import { type Answer, badField, NO_REGISTRY, ok, refuse } from "./answer.ts";
import type { Caller, Operation } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { chargeFields } from "./fines.ts";
import { answerTo, objectionOf, splitAccount, usableServiceIn } from "./services.ts";
import { all, fieldsIn, first, WRONG_FORM, writeFields } from "./wire.ts";

const MAX_DOCUMENTS = 50;

const client = (fields: readonly Field[]): XmlElement => element("client", {}, writeFields(fields));

/** The protocol has no tables, so a row's fields are named by their list and their place in it. */
function flattened({ fields, lists }: AccountData, prefix = ""): Field[] {
  return [
    ...fields.map(({ name, value }) => ({ name: prefix + name, value })),
    ...lists.flatMap(({ name, rows }) =>
      rows.flatMap((row, index) => flattened(row, `${prefix}${name}_${index + 1}_`)),
    ),
  ];
}

async function accountInfo(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  service: Service,
  given: Field[],
): Promise<Answer> {
  const lookup = splitAccount(service, given);
  const result = await checkAccount(deps, caller, service, { function: "check", ...lookup });
  const objection = objectionOf(service, result);
  if (objection)
    return {
      ...objection,
      // The guide's example of this call gives a wrong account as a wrong field.
      code: result.outcome === "not-found" ? "bad-fields" : objection.code,
      content: objection.errors?.length
        ? [client(objection.errors.map(({ field, text }) => ({ name: field, value: text })))]
        : [],
    };
  const { code } = accountRuleOf(service);
  const found = result.outcome === "ok" ? flattened(result.data) : [];
  return ok(client([{ name: code, value: lookup.account }, ...found.filter(({ name }) => name !== code)]));
}

async function stateCharges({ registry }: VsePlatezhiAgentDeps, clients: Field[][]): Promise<Answer> {
  const asked = clients.map((fields) => ({
    service: fieldValue(fields, "service") ?? "",
    value: fieldValue(fields, "value") ?? "",
  }));
  const read = asked.map(({ service, value }) => readPayerDocument(service, value));
  const unreadable = read.flatMap((document, index) => (document ? [] : index + 1));
  if (unreadable.length > 0)
    return badField("value", `${WRONG_FORM} документа или его типа (client ${unreadable.join(", ")})`);
  if (!registry) return NO_REGISTRY;
  const documents = read.flatMap((document) => document ?? []);
  const answers = await Promise.all(documents.map((document) => registry.charges(document)));
  // A list with one document's charges missing would pass for the whole.
  if (answers.includes(undefined)) return refuse("no-answer");
  const found = documents.flatMap((document, index) =>
    (answers[index]?.charges ?? []).map((charge) => [
      { name: "search_value", value: asked[index]?.value ?? "" },
      { name: "search_service", value: asked[index]?.service ?? "" },
      ...chargeFields(charge, payerIdentifierOf(document)),
    ]),
  );
  const skipped = answers.reduce((sum, answer) => sum + (answer?.skipped ?? 0), 0);
  if (skipped === 0) return ok(...found.map(client));
  // An empty list would say that nothing is owed.
  const cause = `не удалось прочитать начислений: ${skipped}`;
  return found.length > 0
    ? { ...ok(...found.map(client)), message: `Список неполон, ${cause}` }
    : refuse("no-answer", cause);
}

export const clientInfo: Operation = async (deps, caller, request) => {
  const service = await usableServiceIn(deps, caller, request);
  if ("failure" in service) return answerTo([service]);
  const clients = all(first(request, "getClient"), "client").map(fieldsIn);
  const [only] = clients;
  const isByDocument = service.stateCharges && only && fieldValue(only, "service") !== undefined;
  const most = isByDocument ? MAX_DOCUMENTS : 1;
  if (!only || clients.length > most)
    return refuse("bad-request", `в getClient должно быть от 1 до ${most} элементов client`);
  return isByDocument ? stateCharges(deps, clients) : accountInfo(deps, caller, service, only);
};
