/** Why we give a record the result D, by its error code. None quotes the record, which may hold a card's number. */
export const DECLINES = {
  "no-card": "It has neither a card number nor a token",
  "two-cards": "It has both a card number and a token; give one",
  "bad-number": "The card number has a wrong length or check digit",
  "rounded-number": "A spreadsheet has rounded the card number; format its column as text, and enter it again",
  "no-expiry": "A card number needs its expiry date",
  "bad-expiry": "The expiry date is not a month such as 12/27 or 2027-12",
  "unknown-token": "The merchant has no such card token, mandate or saved card",
  "mandate-ended": "The mandate has been cancelled or stopped",
  "bad-reg-number": "RegNumber must be at most 64 characters, with no control characters",
  "wrong-merchant": "MerchantID, TerminalID or BranchCode is not this merchant's",
  "no-branch-code": "TerminalID needs BranchCode, unless there is a MerchantID",
  "no-updater": "The gateway has no link to an account updater for this card",
  "not-registered": "The merchant is not registered with the account updater of this card's scheme",
  "no-answer": "The scheme gave no usable answer in 7 days",
} as const;

export type Decline = keyof typeof DECLINES;

export function explain({ result, errorCode }: { result: string | null; errorCode: string | null }): string | null {
  if (result === "J") return "The scheme rejected the inquiry";
  return result === "D" ? DECLINES[errorCode as Decline] : null;
}
