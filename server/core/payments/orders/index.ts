export type { Order } from "../../../../drizzle/schema/index.ts";
export { asAsked } from "./asked.ts";
export { closeOrder, declineOrder, expireOrders } from "./close.ts";
export {
  type Contact,
  type ContactField,
  type ContactRules,
  contactOf,
  contactRules,
  isPayerName,
  readContact,
} from "./contact.ts";
export {
  type Announcer,
  announce,
  type MandateEvent,
  type OrderDeps,
  type OrderEvent,
  type Watcher,
} from "./events.ts";
export { findOrder, findOrderByReference, orderOf, ordersFollowing } from "./find.ts";
export { listOrders, ordersInTurn, referenceInTurn } from "./list.ts";
export { draftOrder, findRepeat, insertOrder, type OpenResult, type OrderRequest, openOrder } from "./draft.ts";
export { storedIdOf } from "./own-ids.ts";
export { releasePayout, reservePayout } from "./reserve.ts";
export { moveOrder, type OrderMove } from "./states.ts";
