import type { CheckoutDeps } from "../checkout/deps.ts";
export type VsePlatezhiMerchantDeps = CheckoutDeps;
