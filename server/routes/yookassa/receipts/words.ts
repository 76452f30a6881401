// The API's words and numbers for the values of a fiscal receipt, each with ours. Those that we cannot register are left out.
import type { LineAgent, ReceiptLine, ReceiptSeller } from "../../../core/payments/index.ts";

export const TAX_SYSTEMS = {
  1: "general",
  2: "simplified-income",
  3: "simplified-profit",
  5: "agricultural",
  6: "patent",
} as const satisfies Record<number, ReceiptSeller["taxSystem"]>;

export const VAT_RATES = {
  ...{ 1: "none", 2: "0", 3: "10", 4: "20", 5: "10/110", 6: "20/120" },
  ...{ 7: "5", 8: "7", 9: "5/105", 10: "7/107", 11: "22", 12: "22/122" },
} as const satisfies Record<number, ReceiptLine["vat"]>;

export const PAYMENT_MODES = {
  full_prepayment: "full-prepayment",
  partial_prepayment: "prepayment",
  advance: "advance",
  full_payment: "full-payment",
  credit_payment: "credit-payment",
} as const satisfies Record<string, ReceiptLine["method"]>;

/** Goods that are subject to marking are `markable` to us until the receipt has their code. */
export const SUBJECTS = {
  ...{ commodity: "goods", excise: "excise-goods", job: "work", service: "service", payment: "payment" },
  ...{ intellectual_activity: "intellectual-property", agent_commission: "agent-fee", another: "other" },
  ...{ non_marked: "markable-goods", non_marked_excise: "markable-excise-goods" },
  ...{ marked: "markable-goods", marked_excise: "markable-excise-goods" },
} as const satisfies Record<string, ReceiptLine["subject"]>;

export const MEASURES = {
  ...{ piece: "piece", gram: "gram", kilogram: "kilogram", ton: "tonne", centimeter: "centimetre", meter: "metre" },
  ...{ square_meter: "square-metre", milliliter: "millilitre", liter: "litre", cubic_meter: "cubic-metre" },
  ...{ kilowatt_hour: "kilowatt-hour", gigacalorie: "gigacalorie", day: "day", hour: "hour", minute: "minute" },
  ...{ megabyte: "megabyte", gigabyte: "gigabyte", another: "other" },
} as const satisfies Record<string, ReceiptLine["unit"]>;

/** A raw code is what the scanner read, which is a GS1 DataMatrix. */
export const MARK_FORMATS = { gs_1m: "gs1m", short: "short", fur: "fur", mark_code_raw: "gs1m" } as const;

export const AGENT_TYPES = {
  ...{ banking_payment_agent: "bank-paying-agent", banking_payment_subagent: "bank-paying-subagent" },
  ...{ payment_agent: "paying-agent", payment_subagent: "paying-subagent" },
  ...{ attorney: "attorney", commissioner: "commission-agent", agent: "other" },
} as const satisfies Record<string, LineAgent["type"]>;
