import { z } from "zod";
import { declineReason, type Invoice, invoiceDeskOf, invoicesOf, openInvoice, SBP } from "../../core/payments/index.ts";
import { readJson } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import { qrImageUrl } from "../sources/index.ts";
import type { Answer, Bank, InvoiceRequest, InvoiceView } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import { payerFields, readPayer } from "./payer.ts";
import { quoteOf } from "./quote.ts";
import { freshView } from "./view.ts";
import { checkoutUrl, type Visit } from "./visit.ts";

const invoiceRequest: z.ZodType<InvoiceRequest> = z.object({ source: z.string(), ...payerFields });

function viewOfInvoice(deps: CheckoutDeps, invoice: Invoice): InvoiceView {
  if (invoice.state === "open" && invoice.payload)
    return { payload: invoice.payload, imagePath: new URL(qrImageUrl(deps, invoice)).pathname };
  return {
    failure: invoice.state === "paid" ? "returned" : invoice.state === "open" ? "issuer-unavailable" : "refused",
  };
}

/** What became of the order's latest invoice at a source. */
export async function latestInvoice(
  deps: CheckoutDeps,
  { order }: Visit,
  source: string,
): Promise<InvoiceView | undefined> {
  const invoice = (await invoicesOf(deps, order)).find((each) => each.source === source);
  const view = invoice && viewOfInvoice(deps, invoice);
  // Such a source's page shows who the payer is, so its address goes only to a caller who has just given their phone.
  return view && "payload" in view && invoiceDeskOf(deps, source)?.needsContact ? undefined : view;
}

export async function invoice(deps: CheckoutDeps, c: Call, visit: Visit): Promise<Response> {
  const request = invoiceRequest.safeParse(await readJson(c)).data;
  if (!request) return c.json({ error: "the body must be JSON with a source" }, 400);
  const { source } = request;
  const payer = readPayer(deps, visit, source, request);
  if ("invalid" in payer) return c.json<Answer>({ view: await freshView(deps, visit), invalid: payer.invalid }, 422);
  const result = await openInvoice(deps, {
    ...visit,
    source,
    ...payer,
    returnUrl: `${checkoutUrl(deps, visit.order)}?source=${encodeURIComponent(source)}`,
  });
  const view = await freshView(deps, visit);
  if (result.outcome === "fee-differs")
    return c.json<Answer>({ view, requote: quoteOf(visit.order, result.payerFeeMinor) }, 422);
  if (result.outcome === "open") return c.json<Answer>({ view, invoice: viewOfInvoice(deps, result.invoice) });
  const failure = result.outcome === "declined" ? declineReason(result.responseCode) : "merchant-unavailable";
  return c.json<Answer>({ view, invoice: result.outcome === "order-not-open" ? undefined : { failure } });
}

/** The banks whose apps can open the order's SBP link. */
export async function banks(deps: CheckoutDeps, c: Call, visit: Visit): Promise<Response> {
  const current = await latestInvoice(deps, visit, SBP);
  if (!current || "failure" in current) return c.json<Bank[]>([]);
  const members = (await invoiceDeskOf(deps, SBP)?.sbp?.members()) ?? [];
  return c.json<Bank[]>(members.map(({ name, linksTo }) => ({ name, ...linksTo(current.payload) })));
}
