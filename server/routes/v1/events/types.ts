// Every type of event, by the object that it carries, and how a receiver chooses among them.
import { z } from "zod";

const typesOf = <const Subject extends string, const Names extends readonly string[]>(
  subject: Subject,
  ...names: Names
) => names.map((name) => `${subject}.${name}`) as `${Subject}.${Names[number]}`[];

const CHANGES = ["created", "paid", "overdue", "changed", "stopped", "completed"] as const;

export const EVENT_TYPES = {
  payment: typesOf(
    "payment",
    ...(["authorised", "incremented", "succeeded", "captured", "reduced", "failed", "expired", "cancelled"] as const),
    "held",
  ),
  declinedPayment: typesOf("payment", "declined"),
  refund: typesOf("refund", "succeeded", "failed", "cancelled"),
  payout: typesOf("payout", "succeeded", "failed", "expired", "cancelled"),
  mandate: typesOf("mandate", "created", "updated", "cancelled", "stopped"),
  dispute: typesOf("dispute", "opened", "changed", "closed", "debited", "credited", "contacted"),
  bankPayout: typesOf("bank-payout", "sent", "returned"),
  fiscalReceipt: typesOf("fiscal-receipt", "registered", "rejected"),
  savedCard: typesOf("saved-card", "updated", "removed"),
  updaterRegistration: typesOf("updater-registration", "changed"),
  accountUpdate: typesOf("account-update", "completed"),
  seller: typesOf("seller", "created", "updated", "bank_details_changed", "approved", "suspended", "resumed"),
  transfer: typesOf("transfer", "created"),
  instalmentPlan: typesOf("instalment-plan", ...CHANGES, "defaulted", "closed"),
  subscription: typesOf("subscription", ...CHANGES, "cancelled", "paused", "resumed", "settled"),
};

export type EventType = (typeof EVENT_TYPES)[keyof typeof EVENT_TYPES][number];

export const ALL_EVENT_TYPES: EventType[] = Object.values(EVENT_TYPES).flat();

/** A terminal's `webhookUrl` may have been set up before these existed, so it gets them only by `webhookEvents`. Every new type belongs here, unless only a new feature causes it. */
export const SENT_ON_REQUEST: readonly string[] = [
  "payment.declined",
  "payment.held",
  "subscription.paused",
  "subscription.resumed",
  "subscription.settled",
  "transfer.created",
];

type SubjectOf<Type> = Type extends `${infer Subject}.${string}` ? Subject : never;
export type EventSubject = SubjectOf<EventType>;

export const subjectOf = (type: string): EventSubject => type.slice(0, type.indexOf(".")) as EventSubject;

const PATTERNS = [...new Set(ALL_EVENT_TYPES.map((type) => `${subjectOf(type)}.*` as const))];

export const eventChoice = z
  .array(
    z.enum(
      ["*", ...PATTERNS, ...ALL_EVENT_TYPES],
      'must be a type of event such as "payment.succeeded", a pattern such as "payment.*", or "*"',
    ),
  )
  .min(1, "must name at least one type of event")
  .max(100, "must have at most 100 entries");

export const isChosen = (choice: readonly string[], type: string): boolean =>
  choice.includes(type) || choice.includes("*") || choice.includes(`${subjectOf(type)}.*`);
