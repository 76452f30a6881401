import { z } from "zod";
import { plainText } from "../../../platform/text.ts";

const MAX_LOGO_LENGTH = 90_000;
const colour = z.string().regex(/^#[0-9a-f]{6}$/i, "must be a colour such as #1d4fd8");

export const branding = z.strictObject({
  /** Shown to payers in place of the merchant's legal name. */
  name: plainText(100).optional(),
  /** In the settings themselves, so that the payment page loads nothing from anyone else. */
  logo: z
    .string()
    .max(MAX_LOGO_LENGTH, "must be an image of at most 64 KiB")
    .regex(
      /^data:image\/(png|jpeg|webp|svg\+xml);base64,[A-Za-z0-9+/]+={0,2}$/,
      "must be a PNG, JPEG, WebP or SVG image as a base64 data: address",
    )
    .optional(),
  colour: colour.optional(),
  darkColour: colour.optional(),
  theme: z.enum(["auto", "light", "dark"], 'must be "auto", "light" or "dark"').default("auto"),
});
