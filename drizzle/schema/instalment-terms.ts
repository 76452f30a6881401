// What orders, attempts and plans store of an instalment scheme.

export const INSTALMENT_METHODS = ["annuity", "equal-principal", "flat-fee", "annual-fee", "portion-fee"] as const;

/** The part of a scheme that a plan keeps, whatever becomes of the scheme. */
export interface InstalmentTerms {
  code: string;
  method: (typeof INSTALMENT_METHODS)[number];
  percent: string;
  deferredMonths: number;
  freeMonths: number;
  dayCount: "monthly" | "actual";
  accruedInterest: "charged" | "waived";
  roundTo?: string;
  /** Whether interest that does not fit an annuity's portion is spread over the later ones. Without it, it is due at once. */
  spreadsInterest?: boolean;
  merchantFee: { percent: string; fixed: string; minimum?: string; maximum?: string };
  retryDays: number[];
}

/** The offer that a payer took. Its schedule follows from these and the price. */
export interface PlanChoice {
  terms: InstalmentTerms;
  tenor: number;
  purchaseDate: string;
  /** For the plan and the mandate that an approval will create. */
  planId: string;
  mandateId: string;
}

export interface InstalmentRequest {
  /** The order's own amount is the first portion while it has a `choice`. */
  priceMinor: string;
  isRequired: boolean;
  /** Left out, all the terminal's. */
  schemes?: string[];
  /** Set from when the first portion goes to the issuer, unless that is declined. */
  choice?: PlanChoice;
}
