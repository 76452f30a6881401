export type { CashLink, Invoice } from "../../../../drizzle/schema/index.ts";
export {
  activateCashLink,
  activeInvoiceOf,
  deactivateCashLink,
  findCashLink,
  lastInvoiceOf,
  registerCashLink,
} from "./cash-links.ts";
export type { PushPaymentDeps } from "./deps.ts";
export { type InvoiceResult, openInvoice } from "./open.ts";
export { findOrderByTransfer, openQrOrder, type QrOrder } from "./qr-order.ts";
export { queryInvoices } from "./queries.ts";
export {
  deskOfInvoice,
  deskOfOrder,
  deskOfTerminal,
  needsCard,
  SBP,
  sourcesOfOrder,
  sourcesOfTerminal,
} from "./sources.ts";
export { findInvoice, invoicesOf, isWithPayer, wasRefused } from "./store.ts";
