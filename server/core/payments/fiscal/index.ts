export {
  AGENT_TYPES,
  type FiscalReceipt,
  LINE_SUBJECTS,
  type LineAgent,
  MARK_FORMATS,
  PAYMENT_METHODS,
  RECEIPT_PURPOSES,
  RECEIPT_RULES,
  RECEIPT_STATES,
  type ReceiptContent,
  type ReceiptFault,
  type ReceiptLine,
  type ReceiptSeller,
  type Registration,
  TAX_SYSTEMS,
  UNITS,
  VAT_RATES,
} from "../../../../drizzle/schema/index.ts";
export type { Amendment, ReceiptResult } from "./by-request.ts";
export { asDelivered, closePrepayment } from "./closing.ts";
export { buyerContactOf, fromPresentSeller, mayHaveReceipt, readReceiptContact, sellerOf } from "./content.ts";
export { correctReceipt, makeMissingReceipt, movementsWithoutReceipt, resubmitReceipt } from "./corrections.ts";
export { portionReceipt, returnOnCredit } from "./credit.ts";
export { sendReceipts } from "./deliver.ts";
export { fiscalLinkOf, hasBankWithRegister, isStrictOnReceipts, paymentAtBanksRegister } from "./destination.ts";
export {
  costOf,
  isPrepaid,
  linesOutOf,
  onePiece,
  QUANTITY_SCALE,
  settlementOf,
  subjectCodeOf,
  totalOf,
  vatOf,
} from "./lines.ts";
export type { FiscalAnswer, FiscalDeps, FiscalLink, FiscalLinks } from "./port.ts";
export { listOpenPrepayments } from "./prepayments.ts";
export { draftReceipt, queueFiscalReceipt, queueReceipt } from "./queue.ts";
export { findReceipt, listReceipts } from "./receipts.ts";
export { dayAt, faultsOfRefund, faultsOfSale, isSite, NO_RECEIPT, timeZoneOf, withWarnings } from "./rules.ts";
export {
  type FiscalHistory,
  fiscalHistoryOf,
  leftOfCharge,
  onCreditOf,
  openPrepaidOf,
  receiptsOfOrder,
  soldOf,
  unchargedOf,
} from "./stock.ts";
export { type SuppliedPart, suppliedPartsOf, supplyOf } from "./suppliers.ts";
