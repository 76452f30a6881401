export {
  type FiscalReceipt,
  LINE_SUBJECTS,
  PAYMENT_METHODS,
  RECEIPT_STATES,
  type ReceiptContent,
  type ReceiptLine,
  TAX_SYSTEMS,
  UNITS,
  VAT_RATES,
} from "../../../../drizzle/schema/index.ts";
export { sendReceipts } from "./deliver.ts";
export { costOf, linesFor, QUANTITY_SCALE, totalOf, vatOf } from "./lines.ts";
export type { FiscalDeps, FiscalLink } from "./port.ts";
export { findReceipt, fromPresentSeller, listReceipts, queueFiscalReceipt, resubmitReceipt } from "./receipts.ts";
