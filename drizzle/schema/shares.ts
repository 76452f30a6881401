// How a payment is divided among a platform's sellers. Orders and documents store it. Amounts are minor units, as text.

/** What a platform asks for one seller. */
export interface Split {
  sellerId: string;
  amountMinor: string;
  /** The part of the amount that the platform keeps. */
  commissionMinor: string;
  /** The rest is not the seller's until the platform releases it. */
  isHeld?: true;
}

/** A seller's part of one document, whichever way that document moves money. */
export interface Share {
  sellerId: string;
  amountMinor: string;
  commissionMinor: string;
  /** What the seller gains or gives back: the amount less the commission, or all of it on a refund whose commission is kept. */
  netMinor: string;
  /** Parts of the net: held until the platform releases it, awaiting enrolment, and in the reserve. */
  heldMinor: string;
  awaitingMinor: string;
  reserveMinor: string;
}
