export { formatAmount, formatMoney, MAX_AMOUNT_MINOR, parseAmount } from "./amount.ts";
export { apportion } from "./apportion.ts";
export * from "./calendar/index.ts";
export { currencyCode, currencyOf, currencyText, isCurrency } from "./currency.ts";
export { divideHalfUp, formatDecimal, greatest, least, parseDecimal, sumOf } from "./decimal.ts";
export { inOrder, type Price, percentText, priceBounds, priceFields, priceFor } from "./price.ts";
export { inverse, product, rateText, ratioOf, settled, times } from "./ratio.ts";
export { decimalText, SETTING_SCALE, scaled, settingInMinor, smallDecimalText } from "./setting.ts";
