import { type FiscalReceipt, type ReceiptLine, settlementOf } from "../../../core/payments/index.ts";
import { presentAmount, wordFor } from "../fields.ts";
import { AGENT_TYPES, MARK_FORMATS, MEASURES, PAYMENT_MODES, SUBJECTS, TAX_SYSTEMS, VAT_RATES } from "./words.ts";

export const RECEIPT_PREFIX = "rt-";

/** A bank that has taken a receipt for its own register tells us no more of it. */
export const STATUSES = {
  pending: "pending",
  registered: "succeeded",
  "with-bank": "succeeded",
  rejected: "canceled",
} as const;

/** `isComing` if there is no receipt yet, but there are lines for one. */
export const registrationOf = (receipt: FiscalReceipt | undefined, isComing: boolean): string | undefined =>
  receipt ? STATUSES[receipt.state] : isComing ? "pending" : undefined;

function presentMark({ code, format, fraction, industry }: NonNullable<ReceiptLine["mark"]>): object {
  return {
    ...{
      mark_mode: "0",
      mark_code_info: { [wordFor<string>(MARK_FORMATS, format) ?? format]: code },
      mark_quantity: fraction,
    },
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

function presentItem(line: ReceiptLine): object {
  const { mark, agent, supplier, subject } = line;
  return {
    ...{
      description: line.name,
      quantity: Number(line.quantity),
      amount: presentAmount(BigInt(line.priceMinor), "RUB"),
    },
    ...{ vat_code: Number(wordFor(VAT_RATES, line.vat)), measure: wordFor(MEASURES, line.unit) },
    payment_mode: wordFor<string>(PAYMENT_MODES, line.method),
    payment_subject: mark
      ? subject.endsWith("excise-goods")
        ? "marked_excise"
        : "marked"
      : wordFor(SUBJECTS, subject),
    ...(mark && presentMark(mark)),
    agent_type: agent && wordFor(AGENT_TYPES, agent.type),
    supplier: supplier && { name: supplier.name, inn: supplier.inn, phone: supplier.phones[0]?.replace(/\D/g, "") },
  };
}

/** A receipt for money that went back has the id of that refund. */
export const refundIdOf = ({ id, kind, correctsId }: FiscalReceipt): string | undefined =>
  kind === "refund" && !correctsId ? id : undefined;

export function presentReceipt(receipt: FiscalReceipt): object {
  const { content, registration } = receipt;
  const { cashlessMinor, prepaidMinor, creditMinor } = settlementOf(content);
  const parts = Object.entries({ cashless: cashlessMinor, prepayment: prepaidMinor, postpayment: creditMinor });
  return {
    id: RECEIPT_PREFIX + receipt.id,
    type: receipt.kind === "sale" ? "payment" : "refund",
    ...{ payment_id: receipt.orderId, refund_id: refundIdOf(receipt), status: STATUSES[receipt.state] },
    ...(registration && {
      ...{
        fiscal_document_number: String(registration.documentNumber),
        fiscal_storage_number: registration.driveNumber,
      },
      ...{ fiscal_attribute: registration.sign, fiscal_provider_id: receipt.ticket ?? receipt.id },
      // The PHP SDK reads a time only if it has milliseconds.
      registered_at: new Date(registration.registeredAt).toISOString(),
    }),
    items: content.lines.map(presentItem),
    settlements: parts.flatMap(([type, minor]) => (minor > 0n ? { type, amount: presentAmount(minor, "RUB") } : [])),
    internet: !content.inPerson,
    tax_system_code: Number(wordFor(TAX_SYSTEMS, content.seller.taxSystem)),
  };
}
