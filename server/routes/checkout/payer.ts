import { z } from "zod";
import { parseAmount } from "../../core/money/index.ts";
import { type ContactField, type Order, readContact } from "../../core/payments/index.ts";
import { rulesFor } from "./boot.ts";
import type { PayerInput } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import type { Visit } from "./visit.ts";

/** What comes with a payment by any source. */
export const payerFields = {
  contact: z.object({ name: z.string(), email: z.string(), phone: z.string() }).partial().optional(),
  language: z.enum(["ru", "en"]).optional(),
  agreedFee: z.string().optional(),
};

export function readPayer(
  deps: CheckoutDeps,
  visit: Visit,
  source: string,
  { contact = {}, language = "ru", agreedFee = "0" }: PayerInput,
): { contact: Partial<Order>; agreedFeeMinor: bigint } | { invalid: ContactField[] } {
  const read = readContact(visit.order, rulesFor(deps, visit, source), contact);
  return "invalid" in read
    ? read
    : { contact: { ...read.change, language }, agreedFeeMinor: parseAmount(agreedFee, visit.order.currency) ?? 0n };
}
