import { z } from "zod";
import { hashOfKey, type ProtocolSettings } from "../../core/merchants/index.ts";
import { readWith } from "../../platform/readers/index.ts";
import { appScheme, shortCode, webAddress } from "../../platform/text.ts";
import { previousOf } from "../http/overlap.ts";

export const PROTOCOL = "yookassa";

export const directoryKeyOf = (shopId: string): string => `${PROTOCOL}:${shopId}`;

/** YooKassa's cabinet shows it as a number, so a parties file may give one. */
const shopId = z.preprocess((given) => (Number.isSafeInteger(given) ? String(given) : given), shortCode);

const SAFE_KEY_LENGTH = 32;

const secretKey = readWith(
  z.string().regex(/^[!-~]{8,200}$/, "must be 8 to 200 Latin letters, digits or signs"),
  (given, field) => {
    if (typeof given === "string" && given.length < SAFE_KEY_LENGTH)
      field.warn("is short enough to be guessed; `openssl rand -hex 24` makes a good one");
    return given;
  },
);

const options = {
  notifyUrl: webAddress().optional(),
  /** A decline cancels the payment. Otherwise the payer may try again on the page until it expires. */
  declineIsFinal: z.boolean().default(true),
  /** Those that a `return_url` may have, besides http and https. */
  appSchemes: z.array(appScheme).max(20).optional(),
};

const stored = z.object({
  shopId: shortCode,
  secretKeyHash: z.string(),
  ...options,
  previous: previousOf({ secretKeyHash: z.string() }),
});
export type YookassaSettings = z.output<typeof stored>;

export const YOOKASSA_SETTINGS: ProtocolSettings<YookassaSettings> = {
  name: PROTOCOL,
  secrets: ["secretKeyHash"],
  input: z
    .strictObject({ shopId, secretKey, ...options })
    .transform(({ secretKey, ...rest }) => ({ secretKeyHash: hashOfKey(secretKey), ...rest })),
  stored,
  directoryKeys: ({ shopId }) => ({ shopId: directoryKeyOf(shopId) }),
};
