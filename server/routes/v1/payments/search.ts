// The parameters that search the list of payments, and what the core makes of them.
import { z } from "zod";
import type { Search } from "../../../core/admin/index.ts";
import type { OrderFilter } from "../../../core/payments/index.ts";
import { plainText } from "../../../platform/text.ts";
import { inQuery, MAX_AMOUNT } from "../fields.ts";
import { type Failure, invalid } from "../problems.ts";
import { WITH_METADATA } from "../settings.ts";

const flag = (description: string) =>
  z
    .enum(["true", "false"], "must be true or false")
    .transform((given) => given === "true")
    .optional()
    .describe(description);

const amount = (description: string) => inQuery(0, MAX_AMOUNT).optional().describe(description);

export const searchFields = {
  search: plainText(254)
    .regex(/[^\s\p{Cf}]/u, "must not be blank")
    .optional()
    .describe(
      "A part of an email, phone, reference or description, in any letter case. Or a card's last four, an approval code or an RRN.",
    ),
  amount: amount("What was asked for, in minor units of the payment's own currency."),
  minAmount: amount("That amount is at least this."),
  maxAmount: amount("That amount is at most this."),
  metadata: plainText(551)
    .regex(/^[\w.-]{1,50}:./s, "must be a key, a colon and a value")
    .optional()
    .describe("A key, a colon and the whole of its value, such as cart:7731."),
  rrn: z
    .string()
    .regex(/^[\w-]{1,64}$/, "must be an RRN, such as 703109000042")
    .optional()
    .describe(
      "The bank's retrieval reference number of any of its transactions, a refund or a declined try among them.",
    ),
  lastFour: z
    .string()
    .regex(/^\d{4}$/, "must be four digits")
    .optional()
    .describe("Of any card that was tried, even if it was declined."),
  declined: flag("Whether a try at paying it was turned down, even if a later one succeeded."),
  refunded: flag("Whether any of it has been refunded."),
  disputed: flag("Whether it has had a dispute, whatever came of that."),
};

const inMinor = (given: number | undefined): bigint | undefined => (given === undefined ? undefined : BigInt(given));

export function searchOf(input: z.output<z.ZodObject<typeof searchFields>>, filter: OrderFilter): Search | Failure {
  const { search: text, amount, metadata, rrn, lastFour, declined, refunded, disputed } = input;
  if (amount !== undefined && (input.minAmount ?? input.maxAmount) !== undefined)
    return invalid("amount", "cannot go with minAmount or maxAmount");
  const { minAmount = amount, maxAmount = amount } = input;
  if ((minAmount ?? 0) > (maxAmount ?? MAX_AMOUNT)) return invalid("maxAmount", "must not be below minAmount");
  const [, name, value] = /^([^:]+):(.+)$/s.exec(metadata ?? "") ?? [];
  const detail = name && value ? { name, value } : undefined;
  return {
    // What other protocols keep in the same place is not shown as metadata.
    filter: { ...filter, protocol: detail && WITH_METADATA },
    criteria: { text, rrn, lastFour, detail, minAmountMinor: inMinor(minAmount), maxAmountMinor: inMinor(maxAmount) },
    flags: { declined, refunded, disputed },
  };
}
