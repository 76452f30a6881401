export { type Limits, limitsSchema } from "./limits.ts";
export { planProducts } from "./plan.ts";
export { type StandingOrder, standingOrder, standingOrdersSchema } from "./standing-order.ts";
export { NO_PRODUCT, type ProductTerms, productInput, tariffFor } from "./terms.ts";
export { inForce, onOffer, type ProductVersion, storedProducts } from "./versions.ts";
