// What a named key may do. Each operation needs one scope, and a few need another for some of what they can be asked.

export const SCOPES = [
  ...["payments:read", "payments:write", "refunds:write", "payouts:read", "payouts:write"],
  ...["payment-links:read", "payment-links:write", "mandates:read", "mandates:write"],
  ...["customers:read", "customers:write", "erasures:write"],
  ...["subscriptions:read", "subscriptions:write", "instalments:read", "instalments:write"],
  ...["saved-cards:read", "saved-cards:write", "account-updater:read", "account-updater:write"],
  ...["receipts:read", "receipts:write", "disputes:read", "disputes:write", "balance:read"],
  ...["sellers:read", "sellers:write", "transfers:read", "transfers:write"],
  ...["events:read", "events:write", "webhooks:read", "webhooks:write", "keys:read", "keys:write"],
] as const;

export type Scope = (typeof SCOPES)[number];

/** Every scope, those of later releases too. A terminal's own secret key has it. */
export const EVERY_SCOPE = "*";

/** What may change a thing may read it. */
export const covers = (held: readonly string[], wanted: string): boolean =>
  held.includes(EVERY_SCOPE) || held.includes(wanted) || held.includes(wanted.replace(/:read$/, ":write"));
