// What an order keeps of its request in `details`: the shop's metadata as it is, for /v1 and the cabinet to show and search, and
// all the rest under one name of ours.
import type { Order } from "../../core/payments/index.ts";
import type { Metadata } from "./fields.ts";

export interface Notes {
  isQr?: true;
  enforce?: boolean;
  language?: "ru" | "en";
  /** On a charge without the payer. */
  paymentMethodId?: string;
  merchantCustomerId?: string;
  /** Its order's description is what the payer reads, so the payment's own is here. */
  invoice?: {
    cart: object[];
    expiresAt: string;
    description?: string;
    paymentDescription?: string;
    metadata?: Metadata;
  };
  /** The pairs that `details` cannot hold: those with a null, or with a name like ours. */
  otherMetadata?: Metadata;
}

const NOTES = "$yookassa";

export function detailsOf(metadata: Metadata = {}, notes: Notes = {}): Order["details"] {
  const fits = (pair: [string, string | null]): pair is [string, string] =>
    pair[1] !== null && !pair[0].startsWith("$");
  const pairs = Object.entries(metadata);
  const otherMetadata = Object.fromEntries(pairs.filter((pair) => !fits(pair)));
  return { ...Object.fromEntries(pairs.filter(fits)), [NOTES]: JSON.stringify({ ...notes, otherMetadata }) };
}

export const notesOf = ({ details }: Order): Notes => JSON.parse(details[NOTES] ?? "{}") as Notes;

export function metadataOf(order: Order): Metadata {
  const { [NOTES]: _, ...pairs } = order.details;
  return { ...pairs, ...notesOf(order).otherMetadata };
}
