import { z } from "zod";
import { pemSource } from "../../platform/crypto/pem.ts";
import { inRanges, LOOPBACK_RANGES } from "../../platform/net/addresses.ts";
import { wholeNumber } from "../../platform/text.ts";

export interface EndpointSettings {
  url: string;
  secret: string;
  tls?: { ca?: string; cert?: string; key?: string };
  timeoutMs: number;
  allowPlainHttp: boolean;
}

const isLoopback = inRanges(LOOPBACK_RANGES);

/** Answers are not signed, so only TLS vouches for a "paid". */
function isTrusted({ url, allowPlainHttp }: EndpointSettings): boolean {
  return (
    allowPlainHttp ||
    url.startsWith("https:") ||
    (URL.canParse(url) && isLoopback(new URL(url).hostname.replace(/^\[|\]$/g, "")))
  );
}

/** An endpoint's fields together with a connector's own. File paths count from `folder`. */
export function endpointSettings<Own extends z.ZodRawShape>(
  folder: string,
  own: Own,
): z.ZodType<EndpointSettings & z.output<z.ZodObject<Own>>> {
  const certificate = pemSource(folder, "certificate");
  const schema = z.strictObject({
    ...own,
    url: z.url({ protocol: /^https?$/, error: "must be an https address" }).transform((url) => url.replace(/\/$/, "")),
    secret: z.string().min(32, "must be at least 32 characters"),
    tls: z
      .strictObject({ ca: certificate, cert: certificate, key: pemSource(folder, "private key") })
      .partial()
      .optional(),
    timeoutMs: wholeNumber(100, 15_000).default(10_000),
    allowPlainHttp: z.boolean().default(false),
  }) as z.ZodType as z.ZodType<EndpointSettings & z.output<z.ZodObject<Own>>>;
  return schema.refine(isTrusted, {
    path: ["url"],
    error: "must be https, unless it is on loopback or allowPlainHttp is set",
  });
}
