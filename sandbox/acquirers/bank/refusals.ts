import type { Context } from "hono";

export const REFUSALS = {
  unknown: { status: 404, error: "The bank knows no such link." },
  "bad-crc": { status: 422, error: "The link's checksum is wrong." },
  altered: { status: 422, error: "The link differs from the one that the bank issued." },
  inactive: { status: 409, error: "This cash-register link has no payment waiting." },
  busy: { status: 409, error: "This cash-register link already has a payment waiting." },
  expired: { status: 410, error: "This payment has expired." },
  paid: { status: 409, error: "This payment has already been paid." },
  rejected: { status: 409, error: "This payment has already been refused." },
} as const;

export type Refusal = keyof typeof REFUSALS;

export const refuse = (c: Context, refusal: Refusal): Response =>
  c.json({ error: REFUSALS[refusal].error }, REFUSALS[refusal].status);
