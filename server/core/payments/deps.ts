import type { Document } from "../../../drizzle/schema/index.ts";
import type { Write } from "../../platform/db/writes.ts";
import type { Order, OrderDeps } from "./orders/index.ts";
import type { IssuerLink, RefundLink } from "./acquirers/port.ts";

/** Lets a subject that builds on acquiring add its writes to the commit that ends a first request or an increment. */
export type Follower = (deps: OrderDeps, order: Order, document: Document) => Promise<Write[]>;

/** For a follower's write. If it fails, the follower is asked again, and the order is not taken to be another's. */
export const FOLLOWED_GUARD = "followed";

export interface AcquiringDeps extends OrderDeps {
  issuerLinks: readonly IssuerLink[];
  sourceLinks: readonly RefundLink[];
  followers: readonly Follower[];
  recovery: { wake(): void };
}
