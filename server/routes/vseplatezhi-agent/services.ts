import { VSEPLATEZHI_CODES } from "../../../agent-protocol/vseplatezhi/index.ts";
import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  accountRuleOf,
  type CheckResult,
  catalogueOf,
  type Failure,
  type Field,
  type FieldProblem,
  type Refusal,
  type Service,
  serviceIn,
  usableService,
} from "../../core/billpay/index.ts";
import { inRussian } from "../http/russian.ts";
import { type Answer, type Code, type FieldError, refuse } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { first, REQUIRED, readNumber, textIn, WRONG_FORM } from "./wire.ts";

/** A `serviceId` is a service's code, or else its id. It may be suspended, or not be this agent's. */
export async function serviceNamed(
  deps: VsePlatezhiAgentDeps,
  serviceId: string | undefined,
): Promise<Service | undefined> {
  const catalogue = await catalogueOf(deps);
  return serviceIn(catalogue, serviceId ?? "") ?? serviceIn(catalogue, readNumber(serviceId));
}

/** The one in a request's `service` element, if the agent may use it now. */
export async function usableServiceIn(
  deps: VsePlatezhiAgentDeps,
  { agent }: Caller,
  request: XmlElement,
): Promise<Service | Refusal> {
  const named = await serviceNamed(deps, textIn("id", first(request, "service")));
  return usableService(deps, agent, named?.id ?? 0);
}

/** The account apart from the other fields, which get the service's own spelling of their names. */
export function splitAccount(service: Service, given: readonly Field[]): { account: string; fields: Field[] } {
  const codes = new Map(service.fields.map(({ code }) => [code.toLowerCase(), code]));
  const named = given.map(({ name, value }) => ({ name: codes.get(name.toLowerCase()) ?? name, value }));
  const account = named.find(({ name }) => name === accountRuleOf(service).code);
  return { account: account?.value ?? "", fields: named.filter((field) => field !== account) };
}

const PROBLEM_TEXTS: Record<FieldProblem["problem"], string> = {
  missing: REQUIRED,
  format: WRONG_FORM,
  sum: "Суммы по услугам не равны totalAmount",
};

const errorsOf = (problems: readonly FieldProblem[], payment?: string): FieldError[] =>
  problems.map(({ field, problem }) => ({ field, text: PROBLEM_TEXTS[problem], payment }));

/** By the cause of a refusal: its code, and the field to blame where the refusal names none. */
const REFUSALS: Partial<Record<Failure, [code: Code, field?: string]>> = {
  "agent-suspended": ["blocked"],
  "unknown-service": ["unknown-service"],
  "service-replaced": ["unknown-service"],
  "service-unavailable": ["service-unavailable"],
  "identification-required": ["identification-required"],
  "source-not-allowed": ["not-supported"],
  "fee-differs": ["not-supported"],
  "repeated-field": ["bad-request"],
  "bad-account": ["bad-fields"],
  "bad-fields": ["bad-fields"],
  "amount-out-of-range": ["bad-fields", "totalAmount"],
  "no-contact": ["no-contact"],
  stopped: ["blocked"],
  "over-limit": ["blocked"],
  "insufficient-funds": ["insufficient-funds"],
};

type Refusals = readonly (Refusal & { reference?: string })[];

export function fieldErrorsOf(refusals: Refusals): FieldError[] {
  return refusals.flatMap(({ failure, problems, cause = "", reference: payment }) => {
    if (problems) return errorsOf(problems, payment);
    const field = REFUSALS[failure]?.[1] ?? (payment ? "payment" : undefined);
    return field ? [{ field, text: inRussian(cause), payment }] : [];
  });
}

/** The code is the first refusal's. Every payment that was refused is named. */
export function answerTo(refusals: Refusals): Answer {
  const [code = "impossible"] = REFUSALS[refusals[0]?.failure ?? "expired"] ?? [];
  return refuse(code, code === "bad-fields" ? undefined : inRussian(refusals[0]?.cause), fieldErrorsOf(refusals));
}

const NO_SUCH_ACCOUNT = "Указанный номер лицевого счёта не существует! Пожалуйста, проверьте правильность ввода.";

const CHECKS: Record<CheckResult["outcome"], Code> = {
  ok: "ok",
  "no-debt": "ok",
  undecided: "ok",
  "not-offered": "not-supported",
  "unknown-function": "not-supported",
  "not-found": "no-subscriber",
  "no-records": "no-subscriber",
  "bad-fields": "bad-fields",
  "repeated-field": "bad-request",
  forbidden: "provider-refused",
  "bad-arguments": "provider-refused",
  "too-many": "provider-refused",
  error: "provider-refused",
  "no-personal-data": "identification-required",
  unavailable: "no-answer",
  stopped: "blocked",
  blocked: "insufficient-funds",
};

/** Nothing if the check says nothing against the account. */
export function objectionOf(service: Service, result: CheckResult, payment?: string): Answer | undefined {
  const code = CHECKS[result.outcome];
  if (code === "ok") return undefined;
  if (result.outcome === "bad-fields") return { code, errors: errorsOf(result.problems, payment) };
  const isAccountToBlame = code === "no-subscriber" || code === "provider-refused";
  const usual = code === "no-subscriber" ? NO_SUCH_ACCOUNT : VSEPLATEZHI_CODES[code][1];
  const text = ("message" in result && result.message) || usual;
  const field = isAccountToBlame ? accountRuleOf(service).code : payment && "payment";
  return { code, errors: field ? [{ field, text, payment }] : [] };
}
