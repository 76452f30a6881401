import type { Platform } from "../../../platform/platform.ts";
import { isSameName } from "../../../platform/readers/index.ts";
import { type Priced, type Pricing, priceOf, type Terminal } from "../../merchants/index.ts";
import { routeOf } from "../routing/index.ts";

/** The fee before anything is paid. `card` is another source, or a scheme or a card's first digits, if either is known yet. */
export async function previewFee(
  platform: Platform,
  terminal: Terminal,
  { amountMinor, currency, fx }: Pick<Priced, "amountMinor" | "currency" | "fx">,
  card: { source?: string; scheme?: string; prefix?: string } = {},
): Promise<Pricing> {
  const { source = "card" } = card;
  const scheme = card.prefix ? (await routeOf(platform, card.prefix, terminal.preferredSchemes))?.scheme : card.scheme;
  return priceOf(platform, terminal.merchant, {
    amountMinor,
    currency,
    fx,
    scheme: isSameName("card", source) ? scheme : source,
    source,
  });
}
