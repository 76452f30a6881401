export type { CashLink, Invoice } from "../../../../drizzle/schema/index.ts";
export {
  activateCashLink,
  activeInvoiceOf,
  deactivateCashLink,
  findCashLink,
  lastInvoiceOf,
  registerCashLink,
} from "./cash-links.ts";
export { type InvoiceResult, openInvoice } from "./open.ts";
export type { InvoiceRequest, InvoiceStatus, MemberBank, SignedMessage, SourceLink, TransferDeps } from "./port.ts";
export { findOrderByTransfer, openQrOrder, type QrOrder } from "./qr-order.ts";
export { queryInvoices } from "./queries.ts";
export { applyStatus } from "../results/invoice.ts";
export { CARD, needsCard, SBP, sourceLinkOf, sourcesOfOrder, sourcesOfTerminal } from "./sources.ts";
export { findInvoice, invoicesOf } from "./store.ts";
