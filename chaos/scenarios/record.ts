interface Belief {
  status?: string;
  net: number;
  held: number;
}

/** What the clients believe, from nothing but their own requests and the answers to them. Amounts are in kopecks. */
export interface Told {
  /** By a payment's or a payout's id, or by a basket's name. A payout's `net` is below zero. */
  orders: Map<string, Belief>;
  /** By notification: what a client believes of an order instead, if that comes. */
  corrections: Map<string, [order: string, belief: Belief]>;
  /** By the agent's id for each. */
  bills: Map<string, { number: number; credited: number }>;
  /** By the name of their line: the totals of the receipts that must be registered, in order. A refund's is below zero. */
  receipts: Map<string, number[]>;
  /** By a seller's id: all that it has been given, less what it has given back and the payouts that were asked for. */
  sellers: Map<string, number>;
  /** Notifications that must have come, and those that may have. No other may. */
  mustHear: Set<string>;
  mayHear: Set<string>;
  /** Answers that no client should get, and scenarios that never ended. */
  surprises: string[];
  operations: Record<string, number>;
  throughBanks: Record<string, number>;
}

export const nothingTold = (): Told => ({
  ...{ orders: new Map(), bills: new Map(), receipts: new Map(), mustHear: new Set(), mayHear: new Set() },
  ...{ corrections: new Map(), sellers: new Map(), surprises: [], operations: {}, throughBanks: {} },
});

export function countOperation({ operations }: Told, name: string, count = 1): void {
  operations[name] = (operations[name] ?? 0) + count;
}
