// A receipt in the service's words. Version 5 gives some fields as the tax service's numbers, where version 4 has names.
import {
  type FiscalReceipt,
  type LineAgent,
  type ReceiptContent,
  type ReceiptLine,
  settlementOf,
  subjectCodeOf,
  timeZoneOf,
  totalOf,
  UNITS,
  vatOf,
} from "../../../core/payments/index.ts";
import { offsetMinutesAt, wallClock } from "../../../platform/clock.ts";
import { groupBy } from "../../../platform/group-by.ts";
import {
  AGENT_NAMES,
  METHOD_NAMES,
  russianDate,
  SUBJECT_NAMES,
  TAX_SYSTEM_NAMES,
  UNIT_NAMES,
  VAT_NAMES,
} from "../names.ts";
import type { Version } from "./settings.ts";

/** The nearest double to a sum with two decimals is printed with just those decimals. */
const roubles = (minor: bigint | string): number => Number(minor) / 100;

const agentOf = ({ type, operation, phones, receiverPhones, transferOperator }: LineAgent): object => ({
  type: AGENT_NAMES[type],
  paying_agent: operation || phones ? { operation, phones } : undefined,
  receive_payments_operator: receiverPhones && { phones: receiverPhones },
  money_transfer_operator: transferOperator,
});

/** Tag 2003: what becomes of a marked item. A weight, or a part of a pack, leaves the rest of it on sale. */
function plannedStatusOf({ unit, mark }: ReceiptLine, kind: FiscalReceipt["kind"]): number {
  const isWhole = unit === "piece" && !mark?.fraction;
  if (kind === "refund") return isWhole ? 3 : 4;
  if (isWhole) return 1;
  return unit === "piece" ? 5 : 2;
}

function markingOf(line: ReceiptLine, kind: FiscalReceipt["kind"]): object | undefined {
  const { mark } = line;
  if (!mark) return undefined;
  const { code, format, fraction, industry } = mark;
  return {
    // A GS1 code holds control characters, so it travels in base64.
    mark_code: { [format]: format === "gs1m" ? Buffer.from(code).toString("base64") : code },
    mark_processing_mode: "0",
    planned_status: plannedStatusOf(line, kind),
    mark_quantity: fraction,
    sectoral_item_props: industry && [
      {
        federal_id: industry.federalId,
        date: russianDate(industry.date),
        number: industry.number,
        value: industry.value,
      },
    ],
  };
}

function itemOf(line: ReceiptLine, kind: FiscalReceipt["kind"], version: Version): object {
  return {
    ...{ name: line.name, price: roubles(line.priceMinor), quantity: Number(line.quantity) },
    ...{ sum: roubles(line.amountMinor), payment_method: METHOD_NAMES[line.method] },
    ...(version === 5
      ? { measure: UNITS[line.unit], payment_object: subjectCodeOf(line), ...markingOf(line, kind) }
      : { measurement_unit: UNIT_NAMES[line.unit], payment_object: SUBJECT_NAMES[line.subject] }),
    vat: { type: VAT_NAMES[line.vat], sum: roubles(vatOf(line)) },
    ...{ agent_info: line.agent && agentOf(line.agent), supplier_info: line.supplier },
  };
}

function paymentsOf(content: ReceiptContent): object[] {
  const { cashlessMinor, prepaidMinor, creditMinor } = settlementOf(content);
  const payments = [cashlessMinor, prepaidMinor, creditMinor]
    .map((minor, index) => ({ type: index + 1, sum: roubles(minor) }))
    .filter(({ sum }) => sum > 0);
  // There must be one, even where every line is free.
  return payments.length > 0 ? payments : [{ type: 1, sum: 0 }];
}

const clientOf = ({ contact }: ReceiptContent): object => ({ [contact.includes("@") ? "email" : "phone"]: contact });

function companyOf({ seller }: ReceiptContent): object {
  return {
    email: seller.email,
    sno: TAX_SYSTEM_NAMES[seller.taxSystem],
    inn: seller.inn,
    payment_address: seller.place,
  };
}

function receiptOf({ kind, content, createdAt }: FiscalReceipt, version: Version): object {
  const { seller, buyer, inPerson, lines, correction } = content;
  return {
    client: { ...clientOf(content), ...buyer },
    company: companyOf(content),
    items: lines.map((line) => itemOf(line, kind, version)),
    payments: paymentsOf(content),
    total: roubles(totalOf(lines)),
    internet: !inPerson,
    // Tag 1011 counts the zones from Kaliningrad's, and is for marked goods.
    timezone: lines.some(({ mark }) => mark) ? offsetMinutesAt(createdAt, timeZoneOf(seller)) / 60 - 1 : undefined,
    additional_check_props: correction?.wrongSign,
  };
}

/** A correction of format 1.05 has no lines, only the tax at each rate. At a rate with no tax, that is the amount itself. */
function vatsOf({ lines }: ReceiptContent): object[] {
  return [...groupBy(lines, ({ vat }) => vat)].map(([vat, alike]) => ({
    type: VAT_NAMES[vat],
    sum: roubles(vat === "none" || vat === "0" ? totalOf(alike) : alike.reduce((sum, line) => sum + vatOf(line), 0n)),
  }));
}

function operationOf(receipt: FiscalReceipt, version: Version): [operation: string, fields: object] {
  const [{ kind, content }, { correction }] = [receipt, receipt.content];
  const operation = kind === "sale" ? "sell" : "sell_refund";
  // In format 1.05 a wrong receipt is put right by ordinary ones, which name its fiscal sign.
  if (!correction || (version === 4 && correction.wrongSign))
    return [operation, { receipt: receiptOf(receipt, version) }];
  const info = { type: correction.basis === "self" ? "self" : "instruction", base_date: russianDate(correction.date) };
  const fields =
    version === 5
      ? { ...receiptOf(receipt, version), correction_info: { ...info, base_number: correction.number } }
      : {
          ...{ company: { ...companyOf(content), email: undefined }, client: clientOf(content) },
          ...{ payments: paymentsOf(content), vats: vatsOf(content), internet: !content.inPerson },
          correction_info: { ...info, base_number: correction.number ?? "б/н" },
        };
  return [`${operation}_correction`, { correction: fields }];
}

export function requestOf(receipt: FiscalReceipt, version: Version): { path: string; body: object } {
  const { seller } = receipt.content;
  const [operation, fields] = operationOf(receipt, version);
  const { date, time } = wallClock(receipt.createdAt, timeZoneOf(seller));
  return {
    path: `${seller.id}/${operation}`,
    body: { timestamp: `${russianDate(date)} ${time}`, external_id: `${receipt.id}-${receipt.round}`, ...fields },
  };
}

const MAX_LINES = 100;
const MAX_MINOR_IN_V4 = 10_000_000_000_00n;
const MAX_RATES_IN_V4 = 6;

export function objectionTo(
  { kind, content }: Pick<FiscalReceipt, "kind" | "content">,
  version: Version,
): string | undefined {
  const { lines, correction } = content;
  if (lines.length > MAX_LINES) return `The fiscal service takes at most ${MAX_LINES} lines`;
  if (version === 5) return undefined;
  const hasNoLines = correction && !correction.wrongSign;
  const unfit = [
    lines.some(({ mark }) => mark) && "marked goods",
    totalOf(lines) > MAX_MINOR_IN_V4 && "a total above ten billion roubles",
    hasNoLines && kind === "refund" && "a correction for a refund that had no receipt",
    hasNoLines &&
      vatsOf(content).length > MAX_RATES_IN_V4 &&
      `a correction with more than ${MAX_RATES_IN_V4} rates of VAT`,
  ].find(Boolean);
  return unfit ? `Version 4 of the ATOL protocol cannot register ${unfit}` : undefined;
}
