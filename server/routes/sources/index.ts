import { Hono } from "hono";
import {
  applyResult,
  deskOfInvoice,
  findCashLink,
  findInvoice,
  type PushPaymentDeps,
} from "../../core/payments/index.ts";
import { issueToken, readToken } from "../../platform/crypto/tokens.ts";
import type { RowKey } from "../../platform/ids.ts";
import { readBody } from "../http/body.ts";
import type { Call, Env, Site } from "../http/deps.ts";
import type { BusyAnswer } from "../http/gate.ts";
import { receiveBankCallback } from "./bank-callback.ts";
import type { SourceDeps } from "./deps.ts";
import { drawQr, QR_SIZES } from "./qr-image.ts";

export { acquirerCallbackUrl } from "./bank-callback.ts";
export { drawQr, QR_SIZES };

export function invoiceCallbackUrl({ keys, publicUrl }: Site): PushPaymentDeps["invoiceCallbackUrl"] {
  return (invoice) => `${publicUrl}/sources/callback/${issueToken(keys, "invoice-callback", invoice)}`;
}

/** The picture of an invoice's or a cash-register link's QR code. */
export function qrImageUrl({ keys, publicUrl }: Site, row: RowKey): string {
  return `${publicUrl}/qr/${issueToken(keys, "qr", row)}.png`;
}

/** It needs both the invoice's own secret address and its source's signature. */
async function receiveCallback(deps: SourceDeps, c: Call): Promise<Response> {
  const key = readToken(deps.keys, "invoice-callback", c.req.param("token") ?? "");
  const invoice = key && (await findInvoice(deps, key));
  const link = invoice && deskOfInvoice(deps, invoice)?.desk;
  if (!invoice || !link?.readCallback) return c.json({ error: "there is no such payment" }, 404);
  const message = { method: "POST", path: c.env.incoming.url ?? "", header: (name: string) => c.req.header(name) };
  const status = link.readCallback({ ...message, body: (await readBody(c)) ?? Buffer.alloc(0) });
  if (status === "unauthenticated")
    return c.json({ error: "x-signature does not match, or x-timestamp is over five minutes off" }, 401);
  if (status === "unreadable") return c.json({ error: "the body is not a payment's status" }, 400);
  return (await applyResult(deps, { invoice, result: status })) === "done"
    ? c.json({})
    : c.json({ error: "send it again shortly" }, 503);
}

async function showQr(deps: SourceDeps, c: Call): Promise<Response> {
  const key = readToken(deps.keys, "qr", c.req.param("file")?.replace(/\.png$/, "") ?? "");
  const payload = key && ((await findInvoice(deps, key)) ?? (await findCashLink(deps, key)))?.payload;
  if (!payload) return c.text("There is no such QR code", 404);
  const width = Number(c.req.query("size") ?? QR_SIZES.usual);
  if (!Number.isInteger(width) || width < QR_SIZES.least || width > QR_SIZES.most)
    return c.text(`size must be from ${QR_SIZES.least} to ${QR_SIZES.most}`, 400);
  const image = await drawQr(payload, width, width);
  return c.body(new Uint8Array(image), 200, { "content-type": "image/png", "cache-control": "private, max-age=3600" });
}

export const sourceBusy: BusyAnswer = (_deps, c, { cause }) => c.json({ error: cause }, 503);

export function sourceRoutes(deps: SourceDeps): Hono<Env> {
  return new Hono<Env>()
    .post("/sources/callback/:token", (c) => receiveCallback(deps, c))
    .on(["GET", "POST"], "/acquirers/:name/callback/:party?", (c) => receiveBankCallback(deps, c))
    .get("/qr/:file", (c) => showQr(deps, c));
}
