import type { Document } from "../../../../drizzle/schema/index.ts";
import { after, HOUR_MS } from "../../../platform/clock.ts";
import {
  type Deal,
  type DealRefusal,
  heldOf,
  refundableOf,
  refusalOf,
  type Step,
  type StepName,
} from "../deals/index.ts";
import type { ReceiptContent } from "../fiscal/index.ts";
import type { Order } from "../orders/index.ts";
import type { Terminal } from "../../merchants/parties/index.ts";
import type { Card } from "../../vault/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { refundsIn } from "../documents/refunds.ts";
import { mayBeReversed } from "../documents/automatic-reversal.ts";

export interface StepRequest {
  name: StepName;
  /** The terminal that asks. It may be any of the merchant's: a purchase can be returned at another store. */
  terminal: Terminal;
  order: Pick<Order, "partyId" | "id">;
  /** The id for the step's document. A repeat with the same one does nothing, and gets the first result. */
  id?: string;
  /** Left out, it is all that there is to capture, reverse or refund. */
  amountMinor?: bigint;
  /** Left out, a capture is final, unless more shipments are expected. */
  final?: boolean;
  /** The refund to reverse. */
  refundId?: string;
  /** Left out, it is worked out from the lines that the payment has, if it has any. */
  receipt?: ReceiptContent;
  /** The payer is owed this money, so neither the party's balance, nor its state, nor its settings can hold it back. */
  isOwed?: boolean;
}

export type ReceiptRefusal = "receipt-needed" | "receipt-total" | "receipt-not-needed";

export type StepRefusal =
  | DealRefusal
  | ReceiptRefusal
  | "not-authorised"
  | "refunds-not-allowed"
  | "refund-not-reversible"
  | "insufficient-funds";

export interface Situation {
  deal: Deal;
  chain: Document[];
  /** What the step continues: the deal's opening, or the refund to reverse. */
  original: Document;
  /** Only where the deal is a card's. */
  card: Card | undefined;
}

export function stepFor(request: StepRequest, { deal, original }: Situation, now: Date): Step {
  const { name, terminal } = request;
  const isOfCharged = name === "refund" || deal.kind === "credit";
  const whole = name === "reverse-refund" ? original.amountMinor : isOfCharged ? refundableOf(deal) : heldOf(deal);
  const isLastShipment = deal.captures + 1 === deal.maxCaptures;
  return {
    name,
    amountMinor: request.amountMinor ?? whole,
    final: deal.kind === "split-shipment" ? isLastShipment || request.final === true : (request.final ?? true),
    now,
    reversibleUntil: after(original.createdAt, terminal.reversalPeriodHours * HOUR_MS),
  };
}

/** Release 0.1 counted a capture before the host had answered. Nothing may draw on that until it has. */
const hasUnconfirmedCapture = (chain: readonly Document[]): boolean =>
  chain.some(({ kind, state, tags }) => kind === "capture" && state === "pending" && !tags.awaitsHost);

export async function refusalFor(
  deps: AcquiringDeps,
  { terminal, isOwed }: StepRequest,
  situation: Situation,
  step: Step,
): Promise<StepRefusal | undefined> {
  const { deal, chain, original } = situation;
  // To another terminal, reversing a sale is a refund by another name.
  const isReturn =
    step.name === "refund" ||
    (step.name === "reverse" && deal.kind === "credit" && terminal.id !== original.terminalId);
  if (isReturn && !terminal.refunds && !isOwed) return "refunds-not-allowed";
  if ((step.name === "refund" || step.name === "capture") && hasUnconfirmedCapture(chain)) return "busy";
  if (step.name === "reverse-refund") {
    const refund = refundsIn(chain).find(({ document }) => document.id === original.id);
    const isBeingReversed = chain.some(({ originalId, state }) => originalId === original.id && state === "pending");
    if (refund?.status !== "succeeded" || isBeingReversed || !(await mayBeReversed(deps, original)))
      return "refund-not-reversible";
  }
  return refusalOf(deal, step);
}
