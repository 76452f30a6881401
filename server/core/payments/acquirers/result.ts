// What a bank can say of an operation or an invoice.
export type AcquirerResult =
  /** A pushed payment has `amountMinor`, since the payer may have sent another sum than was asked. */
  | { outcome: "approved"; responseCode: string; authCode?: string; issuerReference?: string; amountMinor?: bigint }
  /** A code that no table has is doubtful: it is most likely a decline, but money may have moved. */
  | { outcome: "declined"; responseCode: string; isDoubtful?: true; hasExpired?: true }
  /** The bank has it, and has not decided. */
  | { outcome: "pending" }
  /** The payer must act: scan this link, or go to this address. */
  | { outcome: "needs-payer"; payload: string }
  /** The bank does not know what we ask about or reverse, or not yet. */
  | { outcome: "not-found"; responseCode: string }
  /** The request may have reached the bank. */
  | { outcome: "unknown" }
  /** Not one byte of it left. */
  | { outcome: "not-sent" };
