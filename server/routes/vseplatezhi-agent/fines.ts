import { element, textElements } from "../../../agent-protocol/xml/index.ts";
import {
  endSubscription,
  type Field,
  fieldValue,
  isAgentBarred,
  payerIdentifierOf,
  readPayerDocument,
  type StateCharge,
  subscribe,
  subscriptionsOf,
} from "../../core/billpay/index.ts";
import { ok, refuse, SUSPENDED } from "./answer.ts";
import type { Caller, Operation } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { all, fieldsIn, first, writeSum } from "./wire.ts";

const MAX_AT_ONCE = 100;
const STATUSES = { created: 0, failed: 1, invalid: 2 } as const;

/** The guide requires each of these of a charge, and its examples leave empty what is not known. */
const CHARGE_FIELDS = [
  ...["penalty_bill_date", "purpose", "penalty_administrator", "recipient_inn", "recipient_kpp"],
  ...["recipient_bank_name", "recipient_bank_account", "recipient_bank_bik", "recipient_name", "recipient_kbk"],
  ...["recipient_oktmo", "payer_alt_payer_identifier", "is_paid", "sign", "total_amount", "moneta_discount_size"],
  ...["moneta_discount_date", "moneta_article_code", "moneta_location", "offense_date", "payer_fio", "payer_status"],
  ...["offense_name", "department_code"],
];

export function chargeFields({ id, amountMinor, fields }: StateCharge, payerIdentifier: string): Field[] {
  const own = [
    { name: "penalty_uin", value: id },
    { name: "amount", value: writeSum(amountMinor) },
  ];
  // The registry lists only what is unpaid.
  const known: Record<string, string> = {
    payer_alt_payer_identifier: payerIdentifier,
    is_paid: "false",
    total_amount: writeSum(amountMinor),
  };
  const required = CHARGE_FIELDS.map((name) => ({ name, value: fieldValue(fields, name) || (known[name] ?? "") }));
  const listed = [...own, ...required];
  return [...listed, ...fields.filter(({ name }) => fieldValue(listed, name) === undefined)];
}

/** A document that is subscribed already gets the same identifier again. */
async function subscribeTo(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  service: string,
  value: string,
): Promise<{ status: number; payerIdentifier?: string }> {
  const document = readPayerDocument(service, value);
  if (!document) return { status: STATUSES.invalid };
  if (!deps.registry) return { status: STATUSES.failed };
  const subscriber = payerIdentifierOf(document);
  const terms = { account: document.number, fields: [], document };
  await subscribe(deps, caller, { subscriber, serviceId: null, name: document.kind, terms, pushed: true });
  return { status: STATUSES.created, payerIdentifier: subscriber };
}

export const createSubscription: Operation = async (deps, caller, request) => {
  const clients = all(first(request, "createSubscription"), "client").map(fieldsIn);
  if (clients.length === 0 || clients.length > MAX_AT_ONCE)
    return refuse("bad-request", `в createSubscription должно быть от 1 до ${MAX_AT_ONCE} элементов client`);
  if (await isAgentBarred(deps, caller.agent)) return SUSPENDED;
  const answers = [];
  for (const fields of clients) {
    const [service = "", value = ""] = [fieldValue(fields, "service"), fieldValue(fields, "value")];
    answers.push(
      element("client", {}, textElements({ service, value, ...(await subscribeTo(deps, caller, service, value)) })),
    );
  }
  return ok(...answers);
};

/** One that is not there counts as deleted. */
export const deleteSubscription: Operation = async (deps, caller, request) => {
  const named = all(first(request, "deleteSubscription"), "payerIdentifier");
  if (named.length === 0 || named.length > MAX_AT_ONCE)
    return refuse("bad-request", `в deleteSubscription должно быть от 1 до ${MAX_AT_ONCE} элементов payerIdentifier`);
  for (const { text } of named)
    for (const found of await subscriptionsOf(deps, caller, text)) await endSubscription(deps, found);
  return ok();
};
