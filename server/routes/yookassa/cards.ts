import type { Document } from "../../core/payments/index.ts";
import type { Card } from "../../core/vault/index.ts";

/** By a scheme's name in lower case, with only its letters. */
const CARD_TYPES = new Map([
  ...["MasterCard", "Visa", "Mir", "UnionPay", "JCB", "AmericanExpress", "DinersClub"].map(
    (type) => [type.toLowerCase(), type] as const,
  ),
  ...Object.entries({ maestro: "MasterCard", amex: "AmericanExpress", diners: "DinersClub", discover: "DiscoverCard" }),
]);

type Described = Pick<Document, "cardMask" | "scheme"> & Partial<Pick<Document, "cardCountry" | "cardIssuer">>;

export const presentCardDigits = ({ cardMask, scheme, cardCountry, cardIssuer }: Described): object => ({
  first6: /^\d{6}/.exec(cardMask)?.[0],
  last4: cardMask.slice(-4),
  card_type: CARD_TYPES.get(scheme.toLowerCase().replace(/[^a-z]/g, "")) ?? "Unknown",
  issuer_country: cardCountry ?? undefined,
  issuer_name: cardIssuer ?? undefined,
});

/** The API's card must have an expiry, which a bank does not always tell of a card that was typed on its page. */
export function presentCard(described: Described, card: Card | undefined): { title?: string; card?: object } {
  if (!described.cardMask) return {};
  const title = `Bank card *${described.cardMask.slice(-4)}`;
  if (!card?.expiryYear) return { title };
  const expiry = { expiry_year: String(card.expiryYear), expiry_month: String(card.expiryMonth).padStart(2, "0") };
  return { title, card: { ...presentCardDigits(described), ...expiry } };
}
