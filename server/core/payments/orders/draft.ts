import { randomUUID } from "node:crypto";
import { type Order, orders } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, SECOND_MS } from "../../../platform/clock.ts";
import { isSameWhenStored } from "../../../platform/config/plan.ts";
import { insertRow } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Terminal } from "../../merchants/index.ts";
import { withoutCardData } from "../../vault/index.ts";
import { type ReceiptHints, receiptOfNewOrder } from "../fiscal/content.ts";
import { asAsked } from "./asked.ts";
import type { OrderDeps } from "./events.ts";
import { findByReferenceAndExpire } from "./find.ts";

type Derived =
  "partyId" | "terminalId" | "currency" | "state" | "declineCode" | "createdAt" | "changedAt" | "expiresAt";

export type OrderRequest = Pick<Order, "protocol" | "reference" | "amountMinor"> &
  Partial<Omit<Order, Derived>> &
  ReceiptHints & { lifetimeSeconds?: number };

/** A repeat must agree with the first request on these. Its other fields are ignored. */
const IDENTITY = [
  "chargeKind",
  "amountMinor",
  "currency",
  "intent",
  "shipments",
  "createsMandate",
  "parentId",
  "mandateId",
  "userId",
  "sellerId",
  "splits",
  "receipt",
] as const;

export type CreateResult =
  { outcome: "created" | "repeated"; order: Order } | { outcome: "conflict"; field: (typeof IDENTITY)[number] };

const freeText = (text: string | null = null): string | null => text && withoutCardData(text);

/** An open order that is not stored yet. */
export function draftOrder(terminal: Terminal, request: OrderRequest, now: Date): Order {
  const lifetimeMs = (request.lifetimeSeconds ?? terminal.orderLifetimeSeconds) * SECOND_MS;
  const order: Order = {
    partyId: terminal.partyId,
    id: request.id ?? newId(),
    terminalId: terminal.id,
    protocol: request.protocol,
    reference: request.reference,
    amountMinor: request.amountMinor,
    currency: request.fx?.from ?? terminal.merchant.currency,
    fx: request.fx ?? null,
    intent: request.intent ?? "sale",
    source: request.source ?? null,
    payoutFeeMinor: request.payoutFeeMinor ?? 0n,
    payerName: freeText(request.payerName),
    lockedFields: request.lockedFields ?? [],
    typedFields: [],
    language: request.language ?? null,
    appUrl: request.appUrl ?? null,
    shipments: request.shipments ?? null,
    chargeKind: request.chargeKind ?? null,
    parentId: request.parentId ?? null,
    mandateId: request.createsMandate ? randomUUID() : (request.mandateId ?? null),
    createsMandate: request.createsMandate ?? null,
    mandateTerms: request.mandateTerms ?? null,
    consents: null,
    instalments: request.instalments ?? null,
    seriesId: request.seriesId ?? null,
    planFeeMinor: request.planFeeMinor ?? null,
    linkId: request.linkId ?? null,
    splits: request.splits?.length ? request.splits : null,
    sellerId: request.sellerId ?? null,
    visitors: null,
    declineCode: null,
    risk: null,
    review: null,
    declineIsFinal: request.declineIsFinal ?? false,
    description: freeText(request.description),
    email: request.email ?? null,
    phone: request.phone ?? null,
    userId: request.userId ?? null,
    savedCardId: request.savedCardId ?? null,
    savesCard: request.savesCard ?? false,
    successUrl: request.successUrl ?? null,
    failureUrl: request.failureUrl ?? null,
    receipt: request.receipt ?? null,
    details: request.details ?? {},
    state: "open",
    createdAt: now,
    changedAt: now,
    // Its rate is fixed now, and we do not stand by a rate for longer than a day.
    expiresAt: after(now, request.fx ? Math.min(lifetimeMs, DAY_MS) : lifetimeMs),
  };
  order.receipt = receiptOfNewOrder(terminal, order, request);
  return order;
}

export function insertOrder(order: Order): Write {
  return insertRow(orders, order, "order");
}

const givenLinesOf = ({ receipt }: Order): unknown => (receipt?.isDefault ? undefined : receipt?.lines);

function differsIn(name: (typeof IDENTITY)[number], order: Order, draft: Order): boolean {
  if (name === "splits") return !isSameWhenStored(order.splits, draft.splits);
  // The seller's details and its default line are ours, and may have changed since.
  if (name === "receipt") return !isSameWhenStored(givenLinesOf(order), givenLinesOf(draft));
  // The id of a mandate that is still to be created is ours, and differs in every draft.
  return order[name] !== draft[name] && !(name === "mandateId" && draft.createsMandate);
}

/** What became of an earlier request with the draft's reference, if there was one. */
export async function findRepeat(deps: OrderDeps, terminal: Terminal, draft: Order): Promise<CreateResult | undefined> {
  const order = await findByReferenceAndExpire(deps, terminal, draft.protocol, draft.reference);
  if (!order) return undefined;
  const field = IDENTITY.find((name) => differsIn(name, asAsked(order), draft));
  return field ? { outcome: "conflict", field } : { outcome: "repeated", order };
}
