// YooKassa's words and numbers for the values of a fiscal receipt.
import type { LineAgent, ReceiptLine, ReceiptSeller } from "../../../core/payments/index.ts";
import { METHOD_NAMES } from "../../fiscal/names.ts";

export const TAX_SYSTEM_CODES: Record<ReceiptSeller["taxSystem"], number> = {
  ...{ general: 1, "simplified-income": 2, "simplified-profit": 3 },
  ...{ agricultural: 5, patent: 6 },
};

export const VAT_CODES: Record<ReceiptLine["vat"], number> = {
  ...{ none: 1, "0": 2, "10": 3, "20": 4, "10/110": 5, "20/120": 6 },
  ...{ "5": 7, "7": 8, "5/105": 9, "7/107": 10, "22": 11, "22/122": 12 },
};

export const PAYMENT_MODES: Record<ReceiptLine["method"], string> = {
  ...METHOD_NAMES,
  prepayment: "partial_prepayment",
};

/** By tag 1212. The other subjects have the usual names. */
export const MARKING_SUBJECTS: Record<number, string> = {
  ...{ 30: "non_marked_excise", 31: "marked_excise" },
  ...{ 32: "non_marked", 33: "marked" },
};

export const MARK_FIELDS = { gs1m: "gs_1m", short: "short", fur: "fur" } as const;

export const MEASURES: Record<ReceiptLine["unit"], string> = {
  ...{ piece: "piece", gram: "gram", kilogram: "kilogram", tonne: "ton", centimetre: "centimeter", metre: "meter" },
  ...{ "square-metre": "square_meter", millilitre: "milliliter", litre: "liter", "cubic-metre": "cubic_meter" },
  ...{ "kilowatt-hour": "kilowatt_hour", gigacalorie: "gigacalorie", day: "day", hour: "hour", minute: "minute" },
  ...{ megabyte: "megabyte", gigabyte: "gigabyte", other: "another" },
};

export const AGENT_TYPES: Record<LineAgent["type"], string> = {
  ...{ "bank-paying-agent": "banking_payment_agent", "bank-paying-subagent": "banking_payment_subagent" },
  ...{ "paying-agent": "payment_agent", "paying-subagent": "payment_subagent" },
  ...{ attorney: "attorney", "commission-agent": "commissioner", other: "agent" },
};
