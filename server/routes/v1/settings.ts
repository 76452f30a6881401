import { z } from "zod";
import { hashOfKey, type ProtocolSettings } from "../../core/merchants/index.ts";
import { readWith } from "../../platform/readers/index.ts";
import { appScheme, webAddress } from "../../platform/text.ts";
import { previousOf } from "../http/overlap.ts";
import { eventChoice } from "./events/types.ts";

export const PROTOCOL = "api";

/** The protocols whose orders keep a merchant's metadata as their details. Among those, a name that begins with $ is ours. */
export const WITH_METADATA = [PROTOCOL, "yookassa"];

export const directoryKeyOf = (secretKeyHash: string): string => `api:${secretKeyHash}`;

const SECRET = /^whsec_([A-Za-z0-9+/]{22,86}={0,2})$/;
const MIN_SECRET_BYTES = 24;

/** Node.js reads base64 with wrong padding, and so signs with it. The libraries that shops verify with throw. */
function secretThat(ifInexact: "refuse" | "warn"): z.ZodString {
  return readWith(z.string().regex(SECRET, "must be whsec_ and 16 to 64 bytes in base64"), (given, field) => {
    const [, text] = SECRET.exec(String(given)) ?? [];
    if (!text) return given;
    const key = Buffer.from(text, "base64");
    if (key.toString("base64") !== text)
      field[ifInexact](
        "is not exact base64, so Standard Webhooks libraries cannot read it; `openssl rand -base64 32` makes one",
      );
    else if (key.length < MIN_SECRET_BYTES) field.warn("is shorter than the 24 bytes that Standard Webhooks asks for");
    return given;
  });
}

const webhookSecret = secretThat("refuse");
const webhook = {
  webhookUrl: webAddress().optional(),
  /** What is sent to it. By default, all but `SENT_ON_REQUEST`. */
  webhookEvents: eventChoice.optional(),
  webhookSecret: webhookSecret.optional(),
  /** While it is set, each webhook carries a signature by it too. A bad secret is retired through it, so it may hold one. */
  previousWebhookSecret: secretThat("warn").optional(),
};

/** Those that a `returnUrl` may have, besides http and https. */
const appSchemes = z.array(appScheme).max(20).optional();

const hasSecret = z.refine<{ webhookUrl?: string; webhookSecret?: string }>(
  (block) => !block.webhookUrl || block.webhookSecret,
  {
    path: ["webhookSecret"],
    error: "is required with webhookUrl",
  },
);

const stored = z
  .object({
    secretKeyHash: z.string(),
    ...webhook,
    appSchemes,
    previous: previousOf({ secretKeyHash: z.string(), webhookSecret }),
  })
  .check(hasSecret);

export const API_SETTINGS: ProtocolSettings<z.output<typeof stored>> = {
  name: PROTOCOL,
  secrets: ["secretKeyHash", "webhookSecret"],
  input: z
    .strictObject({
      secretKey: z.string().regex(/^sk_[!-~]{32,200}$/, "must be sk_ and 32 or more characters"),
      ...webhook,
      appSchemes,
    })
    .check(hasSecret)
    .transform(({ secretKey, ...rest }) => ({ secretKeyHash: hashOfKey(secretKey), ...rest })),
  stored,
  // Only named keys work there, and no key has this hash.
  inTestMode: ({ appSchemes }) => ({ secretKeyHash: "", appSchemes }),
  directoryKeys: ({ secretKeyHash, previous }) => ({
    secretKey: directoryKeyOf(secretKeyHash),
    ...(previous?.secretKeyHash && { previous: directoryKeyOf(previous.secretKeyHash) }),
  }),
};
