import type { Terminal } from "../../core/merchants/index.ts";
import type { Order } from "../../core/payments/index.ts";
import { maskedId } from "../../core/vault/index.ts";
import { publicId } from "../../platform/ids.ts";
import type { Accent, Brand } from "./contract.ts";

export const shownNameOf = ({ branding, merchant }: Terminal): string => branding.name ?? merchant.name;

/** A reference that we made up ourselves means nothing to the payer. */
export const shownReferenceOf = ({ id, linkId, reference }: Order): string | null =>
  linkId || [id, publicId("pay", id), publicId("po", id)].includes(reference) ? null : maskedId(reference);

/** WCAG's relative luminance. */
function luminanceOf(colour: string): number {
  const [red = 0, green = 0, blue = 0] = [...Buffer.from(colour.slice(1), "hex")].map((byte) => {
    const share = byte / 255;
    return share <= 0.04045 ? share / 12.92 : ((share + 0.055) / 1.055) ** 2.4;
  });
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Either white or black has a contrast of at least 4.5 with any colour, so no brand can make the button unreadable. */
function accentOf(colour: string | undefined): Accent | undefined {
  return colour ? { colour, text: 1.05 / (luminanceOf(colour) + 0.05) >= 4.5 ? "#fff" : "#000" } : undefined;
}

export function brandOf(terminal: Terminal): Brand {
  const { logo, colour, darkColour = colour, theme } = terminal.branding;
  return {
    name: shownNameOf(terminal),
    logo,
    theme,
    light: accentOf(colour),
    dark: accentOf(darkColour),
    offerUrl: terminal.offerUrl,
  };
}
