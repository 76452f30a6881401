export { type Card, type CardSecrets, expiryOf, isExpired, maskOf } from "./card.ts";
export { badCardFields, type CardField, isCardNumber, isCvc, maskIfCard, maskSureCards } from "./check.ts";
export {
  namesCard,
  namesCardSecret,
  recordWithoutCardData,
  valueWithoutCardData,
  withoutCardData,
} from "./free-text.ts";
export { openCvc, sealCvc } from "./encrypted-cvc.ts";
export { maskedId, openIds, sealId } from "./encrypted-ids.ts";
export { cardOf, fingerprintOf, newCard, newCards, reissuedCard } from "./store.ts";
