// What the cabinet's pages are sent. Types only. Amounts are in minor units, and times are ISO 8601.
export type {
  AccountUpdate,
  AccountUpdateRecord,
  ApiKey,
  BankPayout,
  Dispute,
  DisputeInFull,
  Event,
  FiscalReceipt,
  InstalmentPlan,
  Mandate,
  Payment,
  PaymentLines,
  PaymentLink,
  Prepayment,
  ReceiptLine,
  Subscription,
  UpdaterRegistration,
  WebhookEndpoint,
  WebhookTry,
} from "../v1/contract.ts";
export type { EventSubject } from "../v1/events/types.ts";
export type { Scope as KeyScope } from "../v1/scopes.ts";
export type * from "./agent-contract.ts";
export type * from "./books-contract.ts";
export type * from "./common-contract.ts";
export type * from "./log-contract.ts";
export type * from "./merchant-contract.ts";
export type * from "./operator-contract.ts";
export type * from "./payment-contract.ts";
export type * from "./risk-contract.ts";
export type * from "./routing-contract.ts";
export type * from "./seller-contract.ts";
export type * from "./settings-contract.ts";
