import { text } from "node:stream/consumers";
import { statementFile } from "../../../core/finance/index.ts";
import { addDays } from "../../../core/money/index.ts";
import { fundsOfSeller } from "../../../core/payments/index.ts";
import { listBalanceTransactionsOf } from "../balance-transactions/operations.ts";
import { balanceTransaction, listBalanceTransactions } from "../balance-transactions/schemas.ts";
import { presentFunds } from "../money/present.ts";
import { balance } from "../money/schemas.ts";
import { type Operation, operation } from "../operation.ts";
import { listOf } from "../paging.ts";
import { invalid } from "../problems.ts";
import { namedSeller } from "./given.ts";
import * as schemas from "./schemas.ts";

const MOST_STATEMENT_DAYS = 93;

const getBalance = operation({
  id: "getSellerBalance",
  scope: "sellers:read",
  method: "get",
  path: "/v1/sellers/{id}/balance",
  summary: "Get a seller's balance",
  output: balance,
  async run(context) {
    const seller = await namedSeller(context);
    if ("problem" in seller) return seller;
    return {
      body: {
        balances: [presentFunds(await fundsOfSeller(context.deps, seller, context.terminal.merchant.currency), 0n)],
      },
    };
  },
});

const listTransactions = operation({
  id: "listSellerBalanceTransactions",
  scope: "sellers:read",
  method: "get",
  path: "/v1/sellers/{id}/balance-transactions",
  summary: "List a seller's balance transactions",
  description: "Newest first. A share's fee is your commission. The nets of them all add up to the seller's total.",
  input: listBalanceTransactions,
  output: listOf(balanceTransaction),
  async run(context) {
    const seller = await namedSeller(context);
    return "problem" in seller ? seller : listBalanceTransactionsOf(context, seller);
  },
});

const getStatement = operation({
  id: "getSellerStatement",
  scope: "sellers:read",
  method: "get",
  path: "/v1/sellers/{id}/statement",
  summary: "Get a seller's statement",
  description: `The same CSV file as a merchant's statement, with an opening and a closing balance, for up to ${MOST_STATEMENT_DAYS} days.`,
  input: schemas.getSellerStatement,
  output: schemas.sellerStatement,
  async run(context) {
    const { deps, terminal, input } = context;
    const seller = await namedSeller(context);
    if ("problem" in seller) return seller;
    if (input.to < input.from) return invalid("to", "must not be before from");
    if (input.to >= addDays(input.from, MOST_STATEMENT_DAYS))
      return invalid("to", `must be within ${MOST_STATEMENT_DAYS} days of from`);
    const { name, content } = statementFile(deps, terminal.merchant, input, seller);
    return { body: { name, csv: await text(content()) } };
  },
});

export const SELLER_MONEY_OPERATIONS: readonly Operation[] = [getBalance, listTransactions, getStatement];
