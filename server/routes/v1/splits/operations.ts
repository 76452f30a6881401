import { holdingsOf, type Order, releaseShares, transfersOfOrder } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import type { ApiDeps } from "../deps.ts";
import { namedOrder } from "../lookup.ts";
import { type Operation, operation, type Success } from "../operation.ts";
import { fail } from "../problems.ts";
import { presentShare } from "./present.ts";
import * as schemas from "./schemas.ts";

async function sharesOf(deps: ApiDeps, order: Order): Promise<Success<schemas.Shares>> {
  return { body: { data: holdingsOf(await transfersOfOrder(deps, order)).map(presentShare) } };
}

const list = operation({
  id: "listShares",
  scope: "payments:read",
  method: "get",
  path: "/v1/payments/{id}/shares",
  summary: "List a payment's shares",
  description:
    "Where each seller stands after the payment's captures, refunds and chargebacks. Empty until something is charged.",
  output: schemas.shares,
  async run(context) {
    const order = await namedOrder(context);
    return "problem" in order ? order : sharesOf(context.deps, order);
  },
});

const release = operation({
  id: "releaseShares",
  scope: "transfers:write",
  method: "post",
  path: "/v1/payments/{id}/release",
  summary: "Release held shares",
  description:
    "Gives one seller, or each, all that is held for it in this payment. A repeat finds nothing held, and changes nothing.",
  input: schemas.releaseShares,
  output: schemas.shares,
  async run(context) {
    const order = await namedOrder(context);
    if ("problem" in order) return order;
    const result = await releaseShares(context.deps, order, readPublicId("sel", context.input.sellerId));
    return "refusal" in result ? fail("no_share") : sharesOf(context.deps, order);
  },
});

export const SHARE_OPERATIONS: readonly Operation[] = [list, release];
