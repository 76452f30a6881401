import { z } from "zod";
import { certificatePem, privateKeyPem } from "../../platform/crypto/pem.ts";
import type { OutboundRequest } from "../../platform/net/outbound.ts";
import { plainText } from "../../platform/text.ts";

/** How we prove ourselves to an agent's own server, and whom we trust for its TLS. */
export const notifyAuth = z
  .strictObject({
    user: plainText(200).refine((user) => !user.includes(":"), "must not contain a colon"),
    password: plainText(200),
    cert: certificatePem,
    key: privateKeyPem,
    ca: certificatePem,
  })
  .partial()
  .refine(({ user, password }) => !user === !password, {
    path: ["password"],
    error: "must be given together with user",
  })
  .refine(({ cert, key }) => !cert === !key, { path: ["key"], error: "must be given together with cert" })
  .default({});

export function withAuth(
  request: OutboundRequest,
  { user, password, ...tls }: z.output<typeof notifyAuth>,
): OutboundRequest {
  const authorization = user && `Basic ${Buffer.from(`${user}:${password}`).toString("base64")}`;
  return { ...request, headers: { ...request.headers, ...(authorization && { authorization }) }, tls };
}
