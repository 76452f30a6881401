import type { Portion } from "../../../../drizzle/schema/index.ts";
import { MAX_AMOUNT_MINOR, priceFor, settingInMinor } from "../../money/index.ts";
import type { Basis } from "./interest.ts";
import { amountOf, scheduleOf, totalOf } from "./schedule.ts";
import { type Scheme, termsOf } from "./scheme.ts";

export interface Offer extends Basis {
  tenor: number;
  priceMinor: bigint;
  portions: Portion[];
  merchantFeeMinor: bigint;
}

export function offerOf({ terms, currency, purchaseDate }: Basis, priceMinor: bigint, tenor: number): Offer {
  const basis = { terms, currency, purchaseDate };
  const merchantFeeMinor = priceFor(terms.merchantFee, priceMinor, currency);
  return { ...basis, tenor, priceMinor, portions: scheduleOf(basis, priceMinor, tenor), merchantFeeMinor };
}

/** The portion that the payer pays on the page, unless the first is deferred. */
export const portionAtPurchase = ({ portions: [first], terms }: Offer): Portion | undefined =>
  terms.deferredMonths === 0 ? first : undefined;

/** In the order of the schemes and of their tenors. */
export function offersFor(schemes: readonly Scheme[], priceMinor: bigint, currency: string, date: string): Offer[] {
  const isWithin = (amountMinor: bigint, min = "0", max?: string): boolean =>
    amountMinor >= settingInMinor(min, currency) && (max === undefined || amountMinor <= settingInMinor(max, currency));
  const applies = ({ minAmount, maxAmount, validFrom = date, validUntil = date }: Scheme): boolean =>
    isWithin(priceMinor, minAmount, maxAmount) && validFrom <= date && date <= validUntil;
  function isSound(offer: Offer, { minPortion, maxPortion }: Scheme): boolean {
    const { portions, tenor } = offer;
    const first = portionAtPurchase(offer);
    return (
      portions.length === tenor &&
      portions.every((portion) => isWithin(amountOf(portion), minPortion, maxPortion)) &&
      // One early repayment may have to carry all of it.
      totalOf(portions) <= MAX_AMOUNT_MINOR &&
      (first === undefined || amountOf(first) < priceMinor)
    );
  }
  return schemes
    .filter(applies)
    .flatMap((scheme) =>
      scheme.tenors
        .map((tenor) => offerOf({ terms: termsOf(scheme), currency, purchaseDate: date }, priceMinor, tenor))
        .filter((offer) => isSound(offer, scheme)),
    );
}

/**
 * The full cost, as twelve times the monthly rate at which the portions are worth the price. It is only shown, so it
 * may be found in floating point.
 */
export function annualPercentOf({ portions, priceMinor, terms }: Offer): string {
  const amounts = portions.map((portion) => Number(amountOf(portion)));
  const worthAt = (rate: number): number =>
    amounts.reduce((sum, amount, place) => sum + amount / (1 + rate) ** (terms.deferredMonths + place), 0);
  let [low, high] = [0, Number(MAX_AMOUNT_MINOR)];
  for (let halvings = 0; halvings < 80; halvings++) {
    const middle = (low + high) / 2;
    if (worthAt(middle) > Number(priceMinor)) low = middle;
    else high = middle;
  }
  return (low * 1200).toFixed(3);
}
