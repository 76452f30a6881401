// One JSON interface of our own to a service that runs cash registers. docs/integrate/fiscal-receipts.md describes it.
import { z } from "zod";
import {
  type FiscalLink,
  type FiscalReceipt,
  LINE_SUBJECTS,
  PAYMENT_METHODS,
  TAX_SYSTEMS,
  UNITS,
  VAT_RATES,
  vatOf,
} from "../../core/payments/index.ts";
import { plainText, webAddress } from "../../platform/text.ts";
import { bodyOf, type EndpointSettings, type JsonClient } from "../signed-json/index.ts";

const answer = z.discriminatedUnion("status", [
  z.object({ status: z.literal("pending") }),
  z.object({ status: z.literal("rejected"), reason: plainText(500).catch("no reason was given") }),
  z.object({
    status: z.literal("registered"),
    driveNumber: z.string().regex(/^\d{16}$/),
    documentNumber: z.int().positive(),
    sign: z.string().regex(/^\d{1,10}$/),
    registeredAt: z.iso.datetime({ offset: true }),
    url: webAddress().nullable().catch(null),
  }),
]);

/** Tag 1054. */
const OPERATIONS = { sale: 1, refund: 2 } as const;

function wordingOf({ kind, amountMinor, content: { seller, contact, lines } }: FiscalReceipt): object {
  return {
    ...{ register: seller.id, inn: seller.inn, taxSystem: TAX_SYSTEMS[seller.taxSystem], place: seller.place },
    ...{ operation: OPERATIONS[kind], contact, total: Number(amountMinor) },
    lines: lines.map((line) => ({
      ...{ name: line.name, quantity: line.quantity, unit: UNITS[line.unit] },
      ...{ price: Number(line.priceMinor), amount: Number(line.amountMinor) },
      ...{ vat: VAT_RATES[line.vat], vatAmount: Number(vatOf(line)) },
      ...{ method: PAYMENT_METHODS[line.method], subject: LINE_SUBJECTS[line.subject] },
    })),
  };
}

export function openFiscal(client: JsonClient, { timeoutMs }: EndpointSettings): FiscalLink {
  return {
    timeoutMs,
    async register(receipt) {
      // Only a rejection in so many words is final: a proxy's 404 or 422 does not say what an earlier try did.
      const path = `/receipts/${receipt.id}-${receipt.submission}`;
      const said = bodyOf(await client.call("PUT", path, answer, wordingOf(receipt)));
      if (!said || said.status === "pending") return undefined;
      if (said.status === "rejected") return { rejection: said.reason };
      const { status: _, ...registration } = said;
      return { registration };
    },
  };
}
