// Looking an account up, by `verify` or by `advanced`.
import { childrenOf, element, type PaylogicFields, type XmlElement } from "../../../../agent-protocol/index.ts";
import type {
  AccountData,
  CheckAnswer,
  CheckRequest,
  Field,
  Lookup,
  ProviderFee,
} from "../../../core/billpay/index.ts";
import { cutTo } from "../../../platform/text.ts";
import { keptFields } from "../host/index.ts";
import type { Paylogic } from "./client.ts";
import { ADVANCED_OUTCOMES, type CheckOutcome, VERIFY_OUTCOMES } from "./statuses.ts";

export const MAX_INT4 = 2 ** 31 - 1;
/** Agents' XML parsers bound the depth, so it is bounded here too. */
const MAX_LEVELS = 8;

export const attributesOf = (fields: readonly Field[]): PaylogicFields =>
  Object.fromEntries(fields.map(({ name, value }) => [name, value]));

export const NOT_A_NUMBER = "the service's providerCode must be its number at the host";

export function numberOf({ service: { code } }: Lookup): number | undefined {
  return /^\d{1,10}$/.test(code) && Number(code) <= MAX_INT4 ? Number(code) : undefined;
}

/** Names a field that is too long for the protocol, which counts the bytes of UTF-8. */
export function excessIn({ account = "", fields }: Pick<Lookup, "account" | "fields">): string | undefined {
  const long = [{ name: "account", value: account }, ...fields].find(
    ({ name, value }) => Buffer.byteLength(name) > 50 || Buffer.byteLength(value) > 100,
  );
  return long && `${long.name} is too long for the provider`;
}

function dataIn(data: XmlElement, levels: number): AccountData {
  const inputs = childrenOf(data, "input").map(({ attributes: { key, keyTitle, value, valueTitle } }) => ({
    ...{ name: key, title: keyTitle, value, valueTitle },
  }));
  const lists = (levels > 0 ? childrenOf(data, "nested") : []).map((list) => ({
    name: cutTo(list.attributes.id ?? "list", 100),
    rows: childrenOf(list, "data").map((row) => dataIn(row, levels - 1)),
  }));
  return { fields: keptFields(inputs), lists };
}

function feeIn(data: XmlElement): ProviderFee | undefined {
  const [given] = childrenOf(data, "provider-fee");
  if (!given) return undefined;
  const { fee = "", name = "", "fee-percent": percent } = given.attributes;
  if (!/^\d{1,10}$/.test(fee)) throw new Error("the answer has no usable provider-fee");
  return { amountMinor: BigInt(fee), name, percent };
}

interface Found {
  outcome: CheckOutcome;
  data: AccountData;
  fee?: ProviderFee;
  message?: string;
}

async function verify({ client }: Paylogic, service: number, { account = "", fields }: CheckRequest): Promise<Found> {
  const { code, message, attributes, element: result } = await client.verify(service, account, attributesOf(fields));
  if (!Number.isInteger(code)) throw new Error("the answer has no code");
  const told = childrenOf(result, "attribute").map(({ attributes: given }) => ({
    ...{ name: given.name, value: given.value, title: given["key-title"], valueTitle: given["value-title"] },
  }));
  const data = { fields: keptFields(told), lists: [] };
  return { outcome: VERIFY_OUTCOMES[code] ?? "error", data, message: attributes.description ?? message };
}

/** The agent's own attributes win, since it may follow a scenario that has other names or units for these two. */
async function advanced({ client }: Paylogic, service: number, called: string, request: CheckRequest): Promise<Found> {
  const { account, fields, amountMinor } = request;
  const isAccountNamed = fields.some(({ value }) => value === account);
  const implied = { ...(account && !isAccountNamed && { account }), ...(amountMinor && { sum: String(amountMinor) }) };
  const result = await client.advanced({ service, function: called }, { ...implied, ...attributesOf(fields) });
  if (!Number.isInteger(result.code)) throw new Error("the answer has no code");
  const [data = element("data")] = childrenOf(result.element, "data");
  const outcome = result.code === 0 ? ADVANCED_OUTCOMES[result.service] : VERIFY_OUTCOMES[result.code];
  const message = result.data.inputs.message ?? result.attributes.description ?? result.message;
  return { outcome: outcome ?? "error", data: dataIn(data, MAX_LEVELS), fee: feeIn(data), message };
}

async function lookUp(host: Paylogic, service: number, checkFunction: string, request: CheckRequest): Promise<Found> {
  if (request.function !== "check") return advanced(host, service, request.function, request);
  // Only `advanced` tells a fee, and some services can be checked by nothing else.
  const verified = request.service.providerFee ? undefined : await verify(host, service, request);
  if (verified && verified.outcome !== "unknown-function") return verified;
  const found = await advanced(host, service, checkFunction, request);
  return found.outcome === "unknown-function" ? { ...found, outcome: "undecided" } : found;
}

export async function check(
  host: Paylogic,
  checkFunction: string,
  request: CheckRequest,
): Promise<CheckAnswer | undefined> {
  const service = numberOf(request);
  if (service === undefined) return { outcome: "error", message: NOT_A_NUMBER };
  const excess = excessIn(request);
  if (excess) return { outcome: "bad-arguments", message: excess };
  const found = await host.calls.attempt(() => lookUp(host, service, checkFunction, request));
  if (found instanceof Error) return undefined;
  const { outcome, data, fee, message } = found;
  // Our own lack of money is not the agent's, and says nothing against the account.
  if (outcome === "no-funds") host.calls.reportFault("our deposit at the host is too low for it to check accounts");
  if (outcome === "no-funds" || outcome === "unavailable") return undefined;
  return outcome === "ok" ? { outcome, data, fee } : { outcome, message: message && cutTo(message, 500) };
}
