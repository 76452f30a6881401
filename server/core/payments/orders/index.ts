export type { Order } from "../../../../drizzle/schema/index.ts";
export { asAsked } from "./asked.ts";
export { closeOrder, declineOrder, expireOrders } from "./close.ts";
export { consentOf, withConsent } from "./consent.ts";
export {
  type Contact,
  type ContactField,
  type ContactRules,
  contactOf,
  contactRules,
  isPayerName,
  readContact,
} from "./contact.ts";
export { type CreateResult, draftOrder, findRepeat, insertOrder, type OrderRequest } from "./draft.ts";
export {
  type DeclinedTry,
  type EventHandler,
  handleDeclined,
  handleEvent,
  handleResult,
  handleReversed,
  type MandateEvent,
  type OnEvent,
  type OnResult,
  type OrderDeps,
  type OrderEvent,
  queueNotifications,
  type WebhookFormat,
} from "./events.ts";
export {
  findByReferenceAndExpire,
  findOrderAndExpire,
  loadOrderAndExpire,
  orderOf,
  ordersAmong,
  ordersFollowing,
} from "./find.ts";
export {
  AWAITS_REVIEW,
  listOrders,
  listReviews,
  type OrderFilter,
  ordersInTurn,
  passesFilter,
  referenceInTurn,
} from "./list.ts";
export { storedIdOf } from "./own-ids.ts";
export { releasePayout, reservePayout } from "./reserve.ts";
export { moveOrder, type OrderMove } from "./states.ts";
export { contactOfPayer, payerOf, withoutOthersContact, withVisitor } from "./visitors.ts";
