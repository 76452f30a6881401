import type { Deal, Document, Mandate, Order } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { enqueue, type Notice, type Outbox } from "../../events/notifications/index.ts";
import type { PartyDeps, Terminal } from "../../merchants/parties/index.ts";

/** Everything in an event is as it stands after the change. */
export interface OrderEvent {
  type:
    | "authorised"
    | "incremented"
    /** A sale, or the first capture of a hold. */
    | "paid"
    /** Each later capture. */
    | "captured"
    | "verified"
    | "failed"
    | "expired"
    | "cancelled"
    /** Part of a sale or of a hold was given back. */
    | "reduced"
    | "refunded"
    | "refund-failed"
    | "refund-cancelled";
  terminal: Terminal;
  order: Order;
  deal?: Deal;
  document?: Document;
  /** The document that `document` continues. */
  original?: Document;
  /** Why the order failed, where no document says. */
  reason?: string;
}

export interface MandateEvent {
  type: "mandate-created" | "mandate-cancelled" | "mandate-stopped" | "mandate-resumed" | "mandate-updated";
  terminal: Terminal;
  mandate: Mandate;
  /** The order in which the payer agreed. */
  firstOrder: Order;
}

/** A protocol's wording of an event, or nothing if that protocol has none for it. */
export type Announcer = (event: OrderEvent | MandateEvent) => Notice | undefined;

/** Lets a subject that waits on orders or mandates add its writes to the commit of an event. */
export type Watcher = (event: OrderEvent | MandateEvent) => Write[];

export interface OrderDeps extends PartyDeps {
  watchers: readonly Watcher[];
  announcers: readonly Announcer[];
  outbox: Omit<Outbox, "stop">;
}

/** The outbox rows, and the watchers' writes, to commit with the change. */
export function announce(
  { announcers, watchers, outbox, clock }: OrderDeps,
  event: OrderEvent | MandateEvent,
): Write[] {
  const { partyId, id: terminalId } = event.terminal;
  const orderId = "order" in event ? event.order.id : event.mandate.orderId;
  const notices = announcers.flatMap((announcer) => announcer(event) ?? []);
  return [
    ...notices.map((notice) => enqueue(outbox, { partyId, terminalId, orderId }, notice, clock.now())),
    ...watchers.flatMap((watcher) => watcher(event)),
  ];
}
