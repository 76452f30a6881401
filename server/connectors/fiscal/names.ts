// The words for a receipt's values that ATOL Online began, and that T-Bank's API uses too.
import type { LineAgent, ReceiptLine, ReceiptSeller } from "../../core/payments/index.ts";

export const TAX_SYSTEM_NAMES: Record<ReceiptSeller["taxSystem"], string> = {
  general: "osn",
  "simplified-income": "usn_income",
  "simplified-profit": "usn_income_outcome",
  agricultural: "esn",
  patent: "patent",
};

export const VAT_NAMES: Record<ReceiptLine["vat"], string> = {
  ...{ none: "none", "0": "vat0", "5": "vat5", "7": "vat7", "10": "vat10", "20": "vat20", "22": "vat22" },
  ...{ "5/105": "vat105", "7/107": "vat107", "10/110": "vat110", "20/120": "vat120", "22/122": "vat122" },
};

export const METHOD_NAMES: Record<ReceiptLine["method"], string> = {
  ...{ "full-prepayment": "full_prepayment", prepayment: "prepayment", advance: "advance" },
  ...{ "full-payment": "full_payment", "partial-payment": "partial_payment" },
  ...{ credit: "credit", "credit-payment": "credit_payment" },
};

/** Those of format 1.05, which knows nothing of marking. */
export const SUBJECT_NAMES: Record<ReceiptLine["subject"], string> = {
  ...{ goods: "commodity", "excise-goods": "excise", work: "job", service: "service", payment: "payment" },
  ...{ "intellectual-property": "intellectual_activity", "agent-fee": "agent_commission", other: "another" },
  ...{ "markable-goods": "commodity", "markable-excise-goods": "excise" },
};

export const UNIT_NAMES: Record<ReceiptLine["unit"], string> = {
  ...{ piece: "шт", gram: "г", kilogram: "кг", tonne: "т", centimetre: "см", metre: "м", "square-metre": "м2" },
  ...{ millilitre: "мл", litre: "л", "cubic-metre": "м3", "kilowatt-hour": "кВт*ч", gigacalorie: "Гкал" },
  ...{ day: "сут", hour: "ч", minute: "мин", megabyte: "Мбайт", gigabyte: "Гбайт", other: "-" },
};

export const AGENT_NAMES: Record<LineAgent["type"], string> = {
  ...{ "bank-paying-agent": "bank_paying_agent", "bank-paying-subagent": "bank_paying_subagent" },
  ...{ "paying-agent": "paying_agent", "paying-subagent": "paying_subagent" },
  ...{ attorney: "attorney", "commission-agent": "commission_agent", other: "another" },
};

/** `2026-12-25` is `25.12.2026`. */
export const russianDate = (day: string): string => day.split("-").reverse().join(".");
