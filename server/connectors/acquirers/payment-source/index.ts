// One JSON interface of our own for every source that a payer pushes money from. docs/sources.md describes it.
import { parsePhoneNumberFromString } from "libphonenumber-js";
import { z } from "zod";
import type { Merchant } from "../../../core/merchants/parties/index.ts";
import type { InvoiceRequest, InvoiceStatus, SourceLink } from "../../../core/payments/push-payments/index.ts";
import type { JsonClient, Reply } from "../../signed-json/index.ts";
import type { SourceSettings } from "./settings.ts";

export { type SourceSettings, sourceSettings } from "./settings.ts";

const statusSchema: z.ZodType<InvoiceStatus> = z.union([
  z.object({ status: z.enum(["waiting", "rejected", "expired"]) }),
  z
    .object({
      status: z.literal("paid"),
      transactionId: z.string().regex(/^[ -~]{1,100}$/),
      amount: z.int().positive(),
    })
    .transform(({ amount, ...paid }) => ({ ...paid, amountMinor: BigInt(amount) })),
]);
const refundSchema = z.object({ status: z.enum(["succeeded", "declined", "processing"]) });

export const merchantOf = ({ isoMerchantId, name, mcc }: Merchant): object => ({ id: isoMerchantId, name, mcc });

function toMessage({ merchant, amountMinor, payer, id: _id, ...rest }: InvoiceRequest): object {
  const country = payer?.phone && parsePhoneNumberFromString(payer.phone)?.country;
  return {
    ...rest,
    merchant: merchantOf(merchant),
    amount: Number(amountMinor),
    payer: payer && { ...payer, country },
  };
}

function toStatus(reply: Reply<InvoiceStatus>): InvoiceStatus | undefined {
  return reply === "not-found" ? { status: reply } : reply === "refused" ? undefined : reply;
}

export function openSource(
  client: JsonClient,
  { source, presentation, currencies, needsPayer, timeoutMs }: SourceSettings,
): SourceLink {
  // A browser is sent to a redirect's payload, so that one must be a web address. A QR code may hold any text.
  const payload = z.object({
    payload:
      presentation === "redirect" ? z.url({ protocol: /^https?$/ }).max(2000) : z.string().regex(/^[^\p{Cc}]{1,500}$/u),
  });
  return {
    ...{ source, presentation, currencies, needsPayer, timeoutMs },
    async register(request) {
      const reply = await client.call("PUT", `/payments/${request.id}`, payload, toMessage(request));
      return reply === "not-found" ? "refused" : reply;
    },
    statusOf: async (id) => toStatus(await client.call("GET", `/payments/${id}`, statusSchema)),
    withdraw: async (id) => toStatus(await client.call("DELETE", `/payments/${id}`, statusSchema)),
    async refund({ id, invoiceId, amountMinor }, mayExist) {
      const path = `/refunds/${id}`;
      const known = mayExist ? await client.call("GET", path, refundSchema) : "not-found";
      const reply =
        known === "not-found"
          ? await client.call("PUT", path, refundSchema, { paymentId: invoiceId, amount: Number(amountMinor) })
          : known;
      if (known === "not-found" && reply === "refused") return "declined";
      const status = typeof reply === "object" ? reply.status : "processing";
      return ({ succeeded: "approved", declined: "declined", processing: "unknown" } as const)[status];
    },
    readCallback(message) {
      if (!client.isGenuine(message)) return "unauthenticated";
      try {
        return statusSchema.parse(JSON.parse(message.body.toString()));
      } catch {
        return "unreadable";
      }
    },
  };
}
