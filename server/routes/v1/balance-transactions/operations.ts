import type { z } from "zod";
import { listBalanceTransactions } from "../../../core/finance/index.ts";
import type { Seller } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { type Context, type Operation, operation, type Success } from "../operation.ts";
import { listOf, periodOf, presentPage } from "../paging.ts";
import { type Failure, invalid } from "../problems.ts";
import { presentBalanceTransaction } from "./present.ts";
import * as schemas from "./schemas.ts";

/** The merchant's own, or one of its sellers'. */
export async function listBalanceTransactionsOf(
  { deps, terminal: { partyId }, input }: Context<z.output<typeof schemas.listBalanceTransactions>>,
  seller?: Seller,
): Promise<Success<{ data: schemas.BalanceTransaction[]; nextCursor: string | null }> | Failure> {
  const [paymentId, cardPayoutId] = [readPublicId("pay", input.paymentId), readPublicId("po", input.payoutId)];
  if (paymentId && cardPayoutId) return invalid("paymentId", "cannot go with a payout to a card");
  const filter = {
    orderId: paymentId ?? cardPayoutId,
    bankPayoutId: readPublicId("bpo", input.payoutId),
    seller,
    ...periodOf(input),
  };
  return presentPage(await listBalanceTransactions(deps, { ...input, partyId }, filter), presentBalanceTransaction);
}

export const LIST_BALANCE_TRANSACTIONS: Operation = operation({
  id: "listBalanceTransactions",
  scope: "balance:read",
  method: "get",
  path: "/v1/balance-transactions",
  summary: "List balance transactions",
  description:
    "Each change in what we hold for the merchant, newest first. The nets of them all add up to the balance's total.",
  input: schemas.listBalanceTransactions,
  output: listOf(schemas.balanceTransaction),
  run: (context) => listBalanceTransactionsOf(context),
});
