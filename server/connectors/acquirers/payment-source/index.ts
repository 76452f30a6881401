// One JSON interface of our own for every source that a payer pushes money from. docs/reference/sources.md describes it.

import { parsePhoneNumberFromString } from "libphonenumber-js";
import { z } from "zod";
import type { Merchant } from "../../../core/merchants/index.ts";
import type { Acquirer, AcquirerResult, InvoiceDesk, InvoiceRequest } from "../../../core/payments/index.ts";
import type { JsonClient, Reply } from "../../signed-json/index.ts";
import type { SourceSettings } from "./settings.ts";

export { type SourceSettings, sourceSettings } from "./settings.ts";

const UNKNOWN = { outcome: "unknown" } as const;
const NOT_FOUND = { outcome: "not-found", responseCode: "25" } as const;
const APPROVED = { outcome: "approved", responseCode: "00" } as const;
const DECLINED = { outcome: "declined", responseCode: "05" } as const;

/** The interface has no response codes, so its results get ISO 8583's plainest. */
const RESULTS = {
  waiting: { outcome: "pending" },
  processing: { outcome: "pending" },
  succeeded: APPROVED,
  declined: DECLINED,
  rejected: DECLINED,
  expired: { ...DECLINED, hasExpired: true },
} as const satisfies Record<string, AcquirerResult>;

const statusSchema: z.ZodType<AcquirerResult> = z.union([
  z.object({ status: z.enum(["waiting", "rejected", "expired"]) }).transform(({ status }) => RESULTS[status]),
  z
    .object({
      status: z.literal("paid"),
      transactionId: z.string().regex(/^[ -~]{1,100}$/),
      amount: z.int().positive(),
    })
    .transform(({ transactionId, amount }) => ({
      ...APPROVED,
      issuerReference: transactionId,
      amountMinor: BigInt(amount),
    })),
]);
const refundSchema: z.ZodType<AcquirerResult> = z
  .object({ status: z.enum(["succeeded", "declined", "processing"]) })
  .transform(({ status }) => RESULTS[status]);

export const merchantOf = ({ isoMerchantId, name, mcc }: Merchant): object => ({ id: isoMerchantId, name, mcc });

function toMessage(request: InvoiceRequest): object {
  const { merchant, amountMinor, payer, currency, purpose, lifetimeMinutes, callbackUrl, returnUrl, cashLinkId } =
    request;
  const country = payer?.phone && parsePhoneNumberFromString(payer.phone)?.country;
  return {
    ...{ currency, purpose, lifetimeMinutes, callbackUrl, returnUrl, cashLinkId },
    merchant: merchantOf(merchant),
    amount: Number(amountMinor),
    payer: payer && { ...payer, country },
  };
}

/** For a question. A refusal to answer it says nothing of the money. */
const toResult = (reply: Reply<AcquirerResult>): AcquirerResult =>
  reply === "not-found" ? NOT_FOUND : reply === "refused" ? UNKNOWN : (reply ?? UNKNOWN);

export function openSource(
  client: JsonClient,
  { source, presentation, currencies, needsPayer, timeoutMs }: SourceSettings,
): Acquirer & { desk: InvoiceDesk } {
  // A browser is sent to a redirect's payload, so that one must be a web address. A QR code may hold any text.
  const payload = z.object({
    payload:
      presentation === "redirect" ? z.url({ protocol: /^https?$/ }).max(2000) : z.string().regex(/^[^\p{Cc}]{1,500}$/u),
  });
  const desk: InvoiceDesk = {
    presentation,
    needsContact: needsPayer,
    async open(request) {
      const reply = await client.call("PUT", `/payments/${request.id}`, payload, toMessage(request));
      return typeof reply === "object" ? { outcome: "needs-payer", ...reply } : reply ? DECLINED : UNKNOWN;
    },
    statusOf: async ({ id }) => toResult(await client.call("GET", `/payments/${id}`, statusSchema)),
    withdraw: async ({ id }) => toResult(await client.call("DELETE", `/payments/${id}`, statusSchema)),
    readCallback(message) {
      if (!client.isGenuine(message)) return "unauthenticated";
      try {
        return statusSchema.parse(JSON.parse(message.body.toString()));
      } catch {
        return "unreadable";
      }
    },
  };
  return {
    name: source,
    timeoutMs,
    capabilities: { methods: [source], currencies, operations: { refund: "ask", return: "ask" } },
    // It keeps no connection, and whatever is sent while the source is down is asked about later.
    isUp: () => true,
    async send({ document: { id, invoiceId, amountMinor } }) {
      const reply = await client.call("PUT", `/refunds/${id}`, refundSchema, {
        paymentId: invoiceId,
        amount: Number(amountMinor),
      });
      return typeof reply === "object" ? reply : reply === "refused" ? DECLINED : UNKNOWN;
    },
    statusOf: async ({ document: { id } }) => toResult(await client.call("GET", `/refunds/${id}`, refundSchema)),
    invoices: { [source]: desk },
    desk,
  };
}
