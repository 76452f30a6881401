export type { PayerSubscription } from "../../../../drizzle/schema/index.ts";
export { dateAfter } from "./calendar.ts";
export { cancelSubscription, reviseSubscription } from "./change.ts";
export { SUBSCRIPTIONS } from "./course.ts";
export { subscribe } from "./open.ts";
export { findSubscription, isLive, listSubscriptions } from "./store.ts";
