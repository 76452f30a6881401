// A fiscal receipt in YooKassa's words. YooKassa's own service registers it, or the register that the shop has connected there.
import { randomUUID } from "node:crypto";
import { parseDecimal } from "../../../core/money/index.ts";
import {
  type BankReceipts,
  costOf,
  QUANTITY_SCALE,
  type ReceiptContent,
  type ReceiptLine,
  settlementOf,
  subjectCodeOf,
} from "../../../core/payments/index.ts";
import { SUBJECT_NAMES } from "../../fiscal/names.ts";
import { payersFeeLine } from "../bank-api/index.ts";
import type { BeginClient, Client } from "./client.ts";
import {
  MAX_ITEMS,
  type ReceiptData,
  type ReceiptItem,
  type ReceiptRequest,
  type Refusal,
  receipt,
  roubles,
} from "./codec/index.ts";
import { accountFaultOf } from "./codes.ts";
import {
  AGENT_TYPES,
  MARK_FIELDS,
  MARKING_SUBJECTS,
  MEASURES,
  PAYMENT_MODES,
  TAX_SYSTEM_CODES,
  VAT_CODES,
} from "./receipt-words.ts";
import type { YookassaSettings } from "./settings.ts";

/** A request whose receipt is unfit is not sent, and ends as if YooKassa had refused it. */
export const UNFIT_RECEIPT: Refusal = { code: "invalid_request", parameter: "receipt" };

const digitsOf = (phone: string): string => phone.replace(/\D/g, "");

/** An item has no sum of its own. So a line that is a kopeck off its price times its quantity goes as one piece. */
function pricingOf({
  priceMinor,
  amountMinor,
  quantity,
  unit,
}: ReceiptLine): Pick<ReceiptItem, "amount" | "quantity" | "measure"> {
  const isExact = costOf(BigInt(priceMinor), parseDecimal(quantity, QUANTITY_SCALE) ?? 0n) === BigInt(amountMinor);
  return isExact
    ? { amount: roubles(BigInt(priceMinor)), quantity: Number(quantity), measure: MEASURES[unit] }
    : { amount: roubles(BigInt(amountMinor)), quantity: 1, measure: MEASURES.piece };
}

function markingOf({ code, format, fraction, industry }: NonNullable<ReceiptLine["mark"]>): Partial<ReceiptItem> {
  return {
    ...{ mark_mode: "0", mark_code_info: { [MARK_FIELDS[format]]: code }, mark_quantity: fraction },
    payment_subject_industry_details: industry && [
      {
        federal_id: industry.federalId,
        document_date: industry.date,
        document_number: industry.number,
        value: industry.value,
      },
    ],
  };
}

const itemOf = (line: ReceiptLine): ReceiptItem => ({
  ...{ description: line.name, ...pricingOf(line), vat_code: VAT_CODES[line.vat] },
  payment_mode: PAYMENT_MODES[line.method],
  payment_subject: MARKING_SUBJECTS[subjectCodeOf(line)] ?? SUBJECT_NAMES[line.subject],
  ...(line.mark && markingOf(line.mark)),
});

/** Russia has no summer time, so any date gives the same offset. */
function zoneNumberOf(timeZone = "Europe/Moscow"): number | undefined {
  const offset = new Intl.DateTimeFormat("en", { timeZone, timeZoneName: "shortOffset" }).format(Date.UTC(2026, 0));
  const hours = Number(/GMT\+(\d+)$/.exec(offset)?.[1]);
  return hours >= 2 && hours <= 12 ? hours - 1 : undefined;
}

function headOf({ seller, buyer, contact: given, inPerson, lines }: ReceiptContent): Omit<ReceiptData, "items"> {
  const contact = given || (seller.email ?? "");
  return {
    customer: {
      ...(contact.includes("@") ? { email: contact } : { phone: digitsOf(contact) }),
      ...{ full_name: buyer?.name, inn: buyer?.inn },
    },
    tax_system_code: TAX_SYSTEM_CODES[seller.taxSystem],
    internet: !inPerson,
    timezone: lines.some(({ mark }) => mark) ? zoneNumberOf(seller.timeZone) : undefined,
  };
}

/** What the receipt of a payment, a capture or a refund has no field for. Without it, the receipt would say something untrue. */
function unfitPartOf(content: ReceiptContent): string | undefined {
  const { prepaidMinor, creditMinor } = settlementOf(content);
  if (prepaidMinor + creditMinor > 0n) return "a part that is prepaid or on credit";
  return content.lines.some(({ agent }) => agent) ? "an agent's line" : undefined;
}

/** YooKassa wants items for all the money that moves, so a fee that was added for the payer gets one. */
export function receiptFor(
  { log, settings }: Client,
  content: ReceiptContent,
  amountMinor: bigint,
): ReceiptData | "unfit" {
  const unfit = unfitPartOf(content);
  if (unfit) {
    log.warn({ link: settings.name, cause: `YooKassa takes no receipt with ${unfit}` }, "a request was not sent");
    return "unfit";
  }
  const feeMinor = amountMinor - settlementOf(content).cashlessMinor;
  return {
    ...headOf(content),
    items: [...content.lines, ...(feeMinor > 0n ? [payersFeeLine(feeMinor)] : [])].map(itemOf),
  };
}

function closingOf(paymentId: string, content: ReceiptContent): ReceiptRequest {
  const { cashlessMinor, prepaidMinor, creditMinor } = settlementOf(content);
  const parts = [
    ["cashless", cashlessMinor],
    ["prepayment", prepaidMinor],
    ["postpayment", creditMinor],
  ] as const;
  const items = content.lines.map((line) => {
    const { agent, supplier } = line;
    const phone = supplier?.phones[0] && digitsOf(supplier.phones[0]);
    const sold = { agent_type: agent && AGENT_TYPES[agent.type] };
    return { ...itemOf(line), ...sold, supplier: supplier && { name: supplier.name, inn: supplier.inn, phone } };
  });
  const settlements = parts.flatMap(([type, minor]) => (minor > 0n ? [{ type, amount: roubles(minor) }] : []));
  return { type: "payment", payment_id: paymentId, send: true, ...headOf(content), items, settlements };
}

/** The limits of YooKassa's own service. */
const [MAX_ITEMS_AT_SERVICE, MAX_QUANTITY_AT_SERVICE] = [80, 99_999.999];

function objectionTo({ lines, contact }: ReceiptContent, { register }: YookassaSettings): string | undefined {
  const maxItems = register === "connected" ? MAX_ITEMS : MAX_ITEMS_AT_SERVICE;
  if (lines.length > maxItems) return `YooKassa takes no receipt of more than ${maxItems} lines`;
  if (register === "connected") return undefined;
  if (contact && !contact.includes("@")) return "YooKassa's receipt service sends a receipt only to an email address";
  return lines.some(({ quantity }) => Number(quantity) > MAX_QUANTITY_AT_SERVICE)
    ? `YooKassa's receipt service takes no quantity above ${MAX_QUANTITY_AT_SERVICE}`
    : undefined;
}

export function receiptsAt(begin: BeginClient, settings: YookassaSettings): BankReceipts {
  return {
    objectionTo: (content) => objectionTo(content, settings),
    async close(payment, content) {
      const reply = await begin().post(
        "receipts",
        randomUUID(),
        closingOf(payment.issuerReference ?? "", content),
        receipt,
      );
      if ("body" in reply)
        return reply.body.status === "canceled"
          ? { outcome: "refused", cause: "YooKassa could not register it" }
          : { outcome: "taken" };
      if (!("refusal" in reply)) return reply;
      const { code, description = "YooKassa refused it", parameter } = reply.refusal;
      const fault = accountFaultOf(reply.refusal);
      return fault
        ? { outcome: "not-sent", cause: fault }
        : { outcome: "refused", cause: `${description.slice(0, 300)} (${parameter ?? code})` };
    },
  };
}
