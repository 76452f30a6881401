export type { Basket } from "../../../../drizzle/schema/index.ts";
export { acceptBasket, verifyBasket } from "./accept.ts";
export { findOrDeny } from "./denials.ts";
export { repeatIn } from "./examine.ts";
export { payerFeeFor } from "./fee.ts";
export { type BasketRequest, type Line, type Means, type Objection, totalOf } from "./request.ts";
export { findBasket } from "./store.ts";
