import type { Deal, Document, Mandate, Order } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { enqueue, type Notice, type Outbox } from "../../events/index.ts";
import type { PartyDeps, Terminal } from "../../merchants/index.ts";
import type { Card } from "../../vault/index.ts";

/** Everything in an event is as it stands after the change. */
export interface OrderEvent {
  type:
    | "authorised"
    /** For review, by a risk rule. */
    | "held"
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
  /** The deal's documents and its card. An event about a refund leaves them out. */
  chain?: readonly Document[];
  card?: Card;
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
  card: Card;
  /** The order in which the payer agreed. */
  firstOrder: Order;
}

export interface Reversed extends Pick<OrderEvent, "terminal" | "order" | "deal"> {
  document: Document;
  original: Document;
}

/** One try at paying an order that was turned down. The order may be open to another, or may have failed with it. */
export interface DeclinedTry extends Pick<OrderEvent, "terminal" | "order"> {
  /** `bank` is the card's issuer or our acquirer, and `source` is the payer or their bank at SBP or a wallet. */
  by: "bank" | "3-d-secure" | "gateway" | "source";
  responseCode: string;
  /** Where the response code does not tell it. */
  reason?: string;
  source: string;
  card: { mask: string; scheme: string } | null;
}

/** A protocol's wording of an event for each of its receivers, or nothing if that protocol has none for it. */
export type WebhookFormat = (event: OrderEvent | MandateEvent) => Notice | Notice[] | undefined;

/** Adds writes to the commit of a payment's change, so that they are kept or lost with it. `server/event-handlers.ts` lists them. */
export interface EventHandler {
  onEvent?(event: OrderEvent | MandateEvent, deps: OrderDeps): Write[];
  /** For the final result of a first authorisation or an increment, also a decline that leaves the order open. */
  onResult?(deps: OrderDeps, order: Order, document: Document): Promise<Write[]>;
  /** For each try at paying that is turned down, whoever does that. Not for a payout. */
  onDeclined?(declined: DeclinedTry, deps: OrderDeps): Write[];
  /** For the bank's confirmation of a reversal, or of the return that took the place of a refused one. */
  onReversed?(reversed: Reversed, deps: OrderDeps): Write[];
}

export type OnEvent = NonNullable<EventHandler["onEvent"]>;
export type OnResult = NonNullable<EventHandler["onResult"]>;

export interface OrderDeps extends PartyDeps {
  eventHandlers: readonly EventHandler[];
  webhookFormats: readonly WebhookFormat[];
  outbox: Omit<Outbox, "stop">;
}

/** What the handlers commit with the event. */
export const handleEvent = (deps: OrderDeps, event: OrderEvent | MandateEvent): Write[] =>
  deps.eventHandlers.flatMap(({ onEvent }) => onEvent?.(event, deps) ?? []);

/** What the handlers commit with the end of the try. */
export const handleDeclined = (deps: OrderDeps, declined: DeclinedTry): Write[] =>
  deps.eventHandlers.flatMap(({ onDeclined }) => onDeclined?.(declined, deps) ?? []);

/** What the handlers commit with the confirmation. A reversal's own event is earlier, when it is stored. */
export const handleReversed = (deps: OrderDeps, reversed: Reversed): Write[] =>
  deps.eventHandlers.flatMap(({ onReversed }) => onReversed?.(reversed, deps) ?? []);

/** What the handlers commit with the result. */
export async function handleResult(deps: OrderDeps, order: Order, document: Document): Promise<Write[]> {
  return (await Promise.all(deps.eventHandlers.map(({ onResult }) => onResult?.(deps, order, document) ?? []))).flat();
}

/** Puts each protocol's notification of the event into the outbox. */
export const queueNotifications: OnEvent = (event, { webhookFormats, outbox, clock }) => {
  const { partyId, id: terminalId } = event.terminal;
  const orderId = "order" in event ? event.order.id : event.mandate.orderId;
  const sellerId = "order" in event ? event.order.sellerId : null;
  const notices = webhookFormats.flatMap((format) => format(event) ?? []);
  return notices.map((notice) => enqueue(outbox, { partyId, terminalId, orderId, sellerId }, notice, clock.now()));
};
