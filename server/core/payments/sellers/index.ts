export type { Seller, SellerTransfer } from "../../../../drizzle/schema/index.ts";
export { TRANSFER_KINDS } from "../../../../drizzle/schema/index.ts";
export { debtIn, reviewDebt, sellersDebt, sellersDebtOf } from "./debts.ts";
export { deliverTransfers } from "./deliver.ts";
export { sellerMailChannel } from "./letter.ts";
export {
  approveSeller,
  createSeller,
  payeeDigestOf,
  type SellerDetails,
  suspendSeller,
  updateSeller,
} from "./lifecycle.ts";
export { storePayoutCard } from "./payout-card.ts";
export {
  changeSeller,
  countLiveSellers,
  findSeller,
  listSellers,
  liveSellersAfter,
  loadSeller,
  markSellersSettled,
  officialNameOf,
  SELLER_STATUSES,
  type SellerStatus,
  sellerStatusOf,
  sellersAmong,
} from "./store.ts";
export {
  findSellerTransfer,
  gainOf,
  listSellerTransfers,
  reversalsAmong,
  transfersAmong,
  transfersOfOrder,
} from "./transfers.ts";
export { catchUpLedgers, fundsOfSeller, fundsOfSellers } from "./transit.ts";
