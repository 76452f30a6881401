import { z } from "zod";
import { formatAmount } from "../../core/money/index.ts";
import { findSavedCard, type Order, previewFee, ROUTING_DIGITS } from "../../core/payments/index.ts";
import { readJson } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import type { Quote, QuoteRequest } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import type { Visit } from "./visit.ts";

export function quoteOf({ amountMinor, currency }: Order, payerFeeMinor: bigint): Quote {
  return { fee: formatAmount(payerFeeMinor, currency), total: formatAmount(amountMinor + payerFeeMinor, currency) };
}

const quoteRequest: z.ZodType<QuoteRequest> = z.object({
  source: z.string().optional(),
  prefix: z
    .string()
    .regex(/^\d{1,8}$/)
    .optional(),
  savedCardId: z.guid().optional(),
});

/** The fee for the card in hand, since a tariff may price schemes differently. */
export async function quote(deps: CheckoutDeps, c: Call, { terminal, order }: Visit): Promise<Response> {
  const request = quoteRequest.safeParse(await readJson(c)).data;
  if (!request) return c.json({ error: "the body must be JSON with a prefix or a savedCardId" }, 400);
  const saved = request.savedCardId ? await findSavedCard(deps, order, request.savedCardId) : undefined;
  const { payerFeeMinor } = await previewFee(deps, terminal, order, {
    source: request.source,
    prefix: saved?.prefix(ROUTING_DIGITS) ?? request.prefix,
  });
  return c.json<Quote>(quoteOf(order, payerFeeMinor));
}
