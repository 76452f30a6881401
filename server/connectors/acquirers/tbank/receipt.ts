// A fiscal receipt in the bank's words. The terminal's own cash register registers it.
import type { ReceiptContent, ReceiptLine } from "../../../core/payments/index.ts";
import { totalOf } from "../../../core/payments/index.ts";
import type { TbankSettings } from "./settings.ts";

const TAXATIONS: Record<ReceiptContent["seller"]["taxSystem"], string> = {
  general: "osn",
  "simplified-income": "usn_income",
  "simplified-profit": "usn_income_outcome",
  agricultural: "esn",
  patent: "patent",
};

const TAXES: Record<ReceiptLine["vat"], string> = {
  ...{ none: "none", "0": "vat0", "5": "vat5", "7": "vat7", "10": "vat10", "20": "vat20", "22": "vat22" },
  ...{ "5/105": "vat105", "7/107": "vat107", "10/110": "vat110", "20/120": "vat120", "22/122": "vat122" },
};

const METHODS: Record<ReceiptLine["method"], string> = {
  ...{ "full-prepayment": "full_prepayment", prepayment: "prepayment", advance: "advance" },
  ...{ "full-payment": "full_payment", "credit-payment": "credit_payment" },
};

const OBJECTS: Record<ReceiptLine["subject"], string> = {
  ...{ goods: "commodity", "excise-goods": "excise", work: "job", service: "service", payment: "payment" },
  ...{ "intellectual-property": "intellectual_activity", "agent-fee": "agent_commission", other: "another" },
};

const UNITS: Record<ReceiptLine["unit"], string> = {
  ...{ piece: "шт", gram: "г", kilogram: "кг", tonne: "т", centimetre: "см", metre: "м", "square-metre": "м2" },
  ...{ millilitre: "мл", litre: "л", "cubic-metre": "м3", "kilowatt-hour": "кВт*ч", gigacalorie: "Гкал" },
  ...{ day: "сут", hour: "ч", minute: "мин", megabyte: "Мбайт", gigabyte: "Гбайт", other: "-" },
};

const feeLine = (feeMinor: bigint): ReceiptLine => ({
  ...{ name: "Комиссия за приём платежа", quantity: "1", unit: "piece" },
  ...{ priceMinor: String(feeMinor), amountMinor: String(feeMinor), vat: "none" },
  ...{ method: "full-payment", subject: "service" },
});

/** The bank wants lines for all the money that moves, so a fee that was added for the payer gets one. */
export function receiptOf(
  { ffdVersion }: TbankSettings,
  { seller, contact, lines }: ReceiptContent,
  amountMinor: bigint,
): object {
  const feeMinor = amountMinor - totalOf(lines);
  return {
    FfdVersion: ffdVersion,
    Taxation: TAXATIONS[seller.taxSystem],
    [contact.includes("@") ? "Email" : "Phone"]: contact,
    Items: [...lines, ...(feeMinor > 0n ? [feeLine(feeMinor)] : [])].map((line) => ({
      Name: line.name,
      Price: Number(line.priceMinor),
      Quantity: Number(line.quantity),
      Amount: Number(line.amountMinor),
      Tax: TAXES[line.vat],
      PaymentMethod: METHODS[line.method],
      PaymentObject: OBJECTS[line.subject],
      MeasurementUnit: ffdVersion === "1.2" ? UNITS[line.unit] : undefined,
    })),
  };
}
