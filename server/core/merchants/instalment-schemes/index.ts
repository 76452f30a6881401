export { annualPercentOf, type Offer, offerOf, offersFor, portionAtPurchase } from "./offers.ts";
export { type Repayment, type RepaymentBounds, repay, repaymentBounds, waive } from "./revise.ts";
export { amountOf, feesOf, principalOf, totalOf } from "./schedule.ts";
export { schemesSchema } from "./scheme.ts";
