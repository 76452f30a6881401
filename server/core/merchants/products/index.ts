export { type Limits, limitsSchema } from "./limits.ts";
export { planProducts } from "./plan.ts";
export { type StandingOrder, standingOrder, standingOrdersSchema } from "./standing-order.ts";
export { NO_PRODUCT, type ProductTerms, productInput, tariffFor } from "./terms.ts";
export { onOffer, type ProductVersion, storedProducts, versionInForce } from "./versions.ts";
