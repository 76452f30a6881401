// Our own checks of a payment, short of limits and funds. In order: the first that fails is the cause of the refusal.
import type { Bill } from "../../../../drizzle/schema/index.ts";
import type { Agent } from "../../merchants/index.ts";
import { formatAmount, parseAmount } from "../../money/index.ts";
import { isAccountStopped, isStopped, stoppableMerchant } from "../../payments/index.ts";
import {
  accountRuleOf,
  amountBoundsOf,
  catalogueOf,
  type Field,
  fieldValue,
  findService,
  problemsIn,
  repeatedNameIn,
  type Service,
} from "../catalogue/index.ts";
import { type BillDeps, providerLinkOf } from "./deps.ts";
import type { PaymentRequest, Refusal } from "./request.ts";
import { paymentOfBill, paysItsBill } from "./store.ts";

export const isAgentBarred = async (deps: BillDeps, { state, terminal }: Agent): Promise<boolean> =>
  state !== "active" || isStopped(deps, stoppableMerchant(terminal.merchant.number));

/** The service, if this agent can take payments for it now. */
export async function usableService(
  deps: BillDeps,
  agent: Agent,
  idOrCode: number | string,
): Promise<Service | Refusal> {
  if (await isAgentBarred(deps, agent)) return { failure: "agent-suspended", cause: "the agent is suspended" };
  const service = await findService(deps, agent, idOrCode);
  if (!service) return { failure: "unknown-service", cause: "the service is not on the agent's list" };
  if (service.replacedBy)
    return { failure: "service-replaced", cause: `service ${service.replacedBy} has replaced it` };
  if (service.state !== "active") return { failure: "service-unavailable", cause: "the service is suspended" };
  if (!providerLinkOf(deps, service.provider))
    return { failure: "service-unavailable", cause: "the gateway has no link to the service's provider" };
  if (service.needsIdentification)
    return { failure: "identification-required", cause: "the service takes identified payers only" };
  return service;
}

/** The fields as the service's rules name them. */
export const withAccount = (service: Service, account: string, fields: readonly Field[]): Field[] => [
  { name: accountRuleOf(service).code, value: account },
  ...fields,
];

function checkFields(
  service: Service,
  { account, fields }: Pick<PaymentRequest, "account" | "fields">,
): Refusal | undefined {
  const repeated = repeatedNameIn(fields);
  if (repeated !== undefined) return { failure: "repeated-field", cause: `${repeated} is given twice` };
  const problems = problemsIn(service.fields, withAccount(service, account, fields), service.currency);
  if (problems.length === 0) {
    const hasContact = !service.needsContact || fieldValue(fields, "email") || fieldValue(fields, "phone");
    return hasContact ? undefined : { failure: "no-contact", cause: "email or phone is required" };
  }
  const causes = problems.map(
    ({ field, problem }) => `${field} ${problem === "missing" ? "is required" : "has the wrong form"}`,
  );
  const isAccount = problems[0]?.field === accountRuleOf(service).code;
  return { failure: isAccount ? "bad-account" : "bad-fields", problems, cause: causes.join("; ") };
}

function checkBounds(service: Service, amountMinor: bigint): Refusal | undefined {
  const { currency } = service;
  const { least, most } = amountBoundsOf(service);
  if (amountMinor >= least && amountMinor <= most) return undefined;
  const cause = `the amount must be from ${formatAmount(least, currency)} to ${formatAmount(most, currency)}`;
  return { failure: "amount-out-of-range", cause };
}

function checkParts(service: Service, fields: readonly Field[], amountMinor: bigint): Refusal | undefined {
  const { currency } = service;
  const parts = service.fields.filter(({ isAmount, code }) => isAmount && fieldValue(fields, code));
  const sum = parts.reduce(
    (total, { code }) => total + (parseAmount(fieldValue(fields, code) ?? "", currency) ?? 0n),
    0n,
  );
  if (parts.length === 0 || sum === amountMinor) return undefined;
  const cause = `the amounts in the fields add up to ${formatAmount(sum, currency)}`;
  return { failure: "bad-fields", problems: parts.map(({ code }) => ({ field: code, problem: "sum" })), cause };
}

/** All that is wrong with a payment's fields, and with its amount if that could be read. */
export function fieldRefusalsOf(
  service: Service,
  request: Pick<PaymentRequest, "account" | "fields">,
  amountMinor: bigint | undefined,
): Refusal[] {
  const ofFields = checkFields(service, request);
  if (amountMinor === undefined) return ofFields ? [ofFields] : [];
  // Amounts that cannot be read have no sum to be wrong.
  const isUnreadable = ofFields?.problems?.some(({ field }) =>
    service.fields.some(({ code, isAmount }) => isAmount && code === field),
  );
  const ofParts = isUnreadable ? undefined : checkParts(service, request.fields, amountMinor);
  return [ofFields, checkBounds(service, amountMinor), ofParts].flatMap((refusal) => refusal ?? []);
}

function checkFeeGiven(service: Service, { providerFeeMinor }: PaymentRequest): Refusal | undefined {
  if (service.providerFee ? providerFeeMinor !== undefined : !providerFeeMinor) return undefined;
  return {
    failure: "fee-differs",
    cause: service.providerFee ? "the provider's fee is required" : "the provider takes no fee",
  };
}

/** A code that the catalogue does not know is the agent's own word for a bank's means of payment, and passes. */
async function checkSource(deps: BillDeps, { sources }: Service, source: string): Promise<Refusal | undefined> {
  if (!sources || sources.includes(source) || !(await catalogueOf(deps)).tools.some(({ code }) => code === source))
    return undefined;
  return { failure: "source-not-allowed", cause: `the service cannot be paid by ${source}` };
}

async function checkBill(
  deps: BillDeps,
  { currency }: Service,
  { billNumber: number, account, amountMinor }: PaymentRequest,
  bill: Bill | undefined,
): Promise<Refusal | undefined> {
  if (!number) return undefined;
  if (!bill) return { failure: "bad-bill", cause: `the service has no bill ${number}` };
  const earlier = await paymentOfBill(deps, bill.partyId, number);
  if (earlier && paysItsBill(earlier)) return billInUse(number);
  if (account !== bill.account) return { failure: "bad-bill", cause: `bill ${number} is for another account` };
  return amountMinor === bill.amountMinor
    ? undefined
    : { failure: "bad-bill", cause: `bill ${number} is for ${formatAmount(bill.amountMinor, currency)}` };
}

export const billInUse = (number: number): Refusal => ({
  failure: "bad-bill",
  cause: `bill ${number} already has a payment`,
});

export async function checkStopList(deps: BillDeps, account: string): Promise<Refusal | undefined> {
  const isListed = await isAccountStopped(deps, account);
  return isListed ? { failure: "stopped", cause: "the account is on a stop list" } : undefined;
}

/** `bill` is the one that the request names, if its service has it. */
export async function screenPayment(
  deps: BillDeps,
  service: Service,
  request: PaymentRequest,
  bill: Bill | undefined,
): Promise<Refusal | undefined> {
  return (
    fieldRefusalsOf(service, request, request.amountMinor)[0] ??
    checkFeeGiven(service, request) ??
    (await checkSource(deps, service, request.source)) ??
    (await checkBill(deps, service, request, bill)) ??
    checkStopList(deps, request.account)
  );
}
