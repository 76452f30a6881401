// The client's messages. Sums are in minor units, and an agent's ids are 64-bit.
import { childrenOf, element, type XmlElement } from "../xml/index.ts";
import { writePaylogicTime } from "./time.ts";

export type PaylogicFields = Record<string, string>;

export interface PaylogicPayment {
  id: bigint;
  service: number;
  account: string;
  sum: number;
  sumIn?: number;
  check?: number;
  source?: string;
  /** By default now. */
  date?: Date;
  delayed?: boolean;
  onlineVerify?: boolean;
  sendSmsCheck?: boolean;
  terminalVpsId?: string;
  billId?: number;
  attributes?: PaylogicFields;
  derivations?: PaylogicFields;
  providerFee?: PaylogicProviderFee;
}

export interface PaylogicProviderFee {
  fee: number;
  name: string;
  percent?: string;
}

export interface PaylogicResult {
  code: number;
  message?: string;
  /** Its `attribute`, `derivation` and `error-detail` children, by name. */
  attributes: PaylogicFields;
  /** All that the gateway said. */
  element: XmlElement;
}

export interface PaylogicPaymentResult extends PaylogicResult {
  id: bigint;
  state: number;
  substate: number;
  final: boolean;
  trans: number;
}

export interface PaylogicData {
  inputs: PaylogicFields;
  nested: Record<string, PaylogicData[]>;
  providerFee?: PaylogicProviderFee;
}

export interface PaylogicBill {
  id: number;
  identifier: string;
  service: number;
  subscription: number;
  sum: number;
  period: string;
  description: string;
  attributes: PaylogicFields;
}

export const writeFields = (fields: PaylogicFields = {}, tag = "attribute"): XmlElement[] =>
  Object.entries(fields).map(([name, value]) => element(tag, { name, value }));

export function writePayment(tag: string, payment: PaylogicPayment): XmlElement {
  const { id, service, account, sum, check = 0, source, date = new Date(), providerFee } = payment;
  const attributes = {
    ...{ id, sum, "sum-in": payment.sumIn, check, service, source, account, date: writePaylogicTime(date) },
    delayed: payment.delayed ? 1 : undefined,
    "online-verify": payment.onlineVerify,
    "send-sms-check": payment.sendSmsCheck,
    ...{ "terminal-vps-id": payment.terminalVpsId, "bill-id": payment.billId },
  };
  return element(tag, attributes, [
    ...writeFields(payment.attributes),
    ...writeFields(payment.derivations, "derivation"),
    providerFee && element("provider-fee", { ...providerFee }),
  ]);
}

export function readFields({ children }: XmlElement): PaylogicFields {
  const named = children.filter(({ name }) => ["attribute", "derivation", "error-detail"].includes(name));
  return Object.fromEntries(named.map(({ attributes: { name = "", value = "" } }) => [name, value]));
}

export function readResult(result: XmlElement): PaylogicResult {
  const { code, message } = result.attributes;
  return { code: Number(code), message, attributes: readFields(result), element: result };
}

export function readPaymentResult(result: XmlElement): PaylogicPaymentResult {
  const { id = "", state, substate, final, trans = 0 } = result.attributes;
  return {
    ...readResult(result),
    id: BigInt(id),
    state: Number(state),
    substate: Number(substate),
    final: final === "1",
    trans: Number(trans),
  };
}

export function readData(data: XmlElement): PaylogicData {
  const [fee] = childrenOf(data, "provider-fee");
  return {
    inputs: Object.fromEntries(childrenOf(data, "input").map(({ attributes }) => [attributes.key, attributes.value])),
    nested: Object.fromEntries(
      childrenOf(data, "nested").map((list) => [list.attributes.id, list.children.map(readData)]),
    ),
    providerFee: fee && {
      fee: Number(fee.attributes.fee),
      name: fee.attributes.name ?? "",
      percent: fee.attributes["fee-percent"],
    },
  };
}

export function readBill(bill: XmlElement): PaylogicBill {
  const { id, identifier = "", service, subscription, sum, period = "", description = "" } = bill.attributes;
  const numbers = { id: Number(id), service: Number(service), subscription: Number(subscription), sum: Number(sum) };
  return { ...numbers, identifier, period, description, attributes: readFields(bill) };
}
