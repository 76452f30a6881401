import { hasOverdueDemand } from "../../../core/finance/index.ts";
import { terminalOf } from "../../../core/merchants/index.ts";
import {
  closeOrder,
  createPayout,
  findByReferenceAndExpire,
  findOrderAndExpire,
  listOrders,
  type Order,
  payOutToSeller,
} from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { named } from "../lookup.ts";
import { type Context, type Operation, operation, type Success } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { orderRequestOf, referenceInUse, wrongCurrency } from "../payments/order-request.ts";
import { type Failure, fail } from "../problems.ts";
import { unlistedScheme } from "../return-addresses.ts";
import { givenSeller } from "../sellers/given.ts";
import { PROTOCOL } from "../settings.ts";
import { presentPayout } from "./present.ts";
import type { Payout } from "./schemas.ts";
import * as schemas from "./schemas.ts";

function namedPayout(context: Context<unknown>): Promise<Order | Failure> {
  return named(context, "po", (key) =>
    findOrderAndExpire(context.deps, key).then((order) => (order?.intent === "payout" ? order : undefined)),
  );
}

async function current(context: Context<unknown>): Promise<Success<Payout> | Failure> {
  const order = await namedPayout(context);
  return "problem" in order
    ? order
    : { body: presentPayout(context.deps, await terminalOf(context.deps, order), order) };
}

const create = operation({
  id: "createPayout",
  scope: "payouts:write",
  method: "post",
  path: "/v1/payouts",
  summary: "Create a payout",
  description:
    "Reserves the amount from the available balance. Give its url to the recipient alone: whoever opens it chooses the card.",
  input: schemas.createPayout,
  output: schemas.payout,
  statuses: [
    [201, "Created"],
    [200, "The payout that this reference created before"],
  ],
  async run(context) {
    const { deps, terminal, input, operationId } = context;
    const refused = wrongCurrency(context) ?? unlistedScheme(context);
    if (refused) return refused;
    const given = await givenSeller(context);
    if ("problem" in given) return given;
    if (given.seller && (await hasOverdueDemand(deps, terminal.merchant))) {
      const isRepeat = await findByReferenceAndExpire(
        deps,
        terminal,
        PROTOCOL,
        input.reference ?? publicId("po", operationId),
      );
      if (!isRepeat) return fail("seller_not_payable", "The platform has not met the operator's demand");
    }
    const request = {
      ...orderRequestOf(context, "automatic"),
      reference: input.reference ?? publicId("po", operationId),
      successUrl: input.returnUrl,
      failureUrl: input.returnUrl,
      lifetimeSeconds: input.expiresInSeconds,
    };
    const result = await (given.seller
      ? payOutToSeller(deps, terminal, { ...request, sellerId: given.seller.id })
      : createPayout(deps, terminal, request));
    if (result.outcome === "no-card")
      return fail("seller_not_payable", "The seller has stored no card; send it a card link");
    if (result.outcome === "seller-barred")
      return fail("seller_not_payable", `The seller's status is ${result.status}`);
    if (result.outcome === "conflict") return referenceInUse(result.field);
    if (result.outcome === "insufficient-funds") return fail("insufficient_funds");
    if (result.outcome === "not-allowed")
      return fail("not_enabled", "payouts is off, or the terminal or merchant is suspended");
    return { status: result.outcome === "created" ? 201 : 200, body: presentPayout(deps, terminal, result.order) };
  },
});

const get = operation({
  id: "getPayout",
  scope: "payouts:read",
  method: "get",
  path: "/v1/payouts/{id}",
  summary: "Get a payout",
  output: schemas.payout,
  run: current,
});

const list = operation({
  id: "listPayouts",
  scope: "payouts:read",
  method: "get",
  path: "/v1/payouts",
  summary: "List payouts",
  input: schemas.listPayouts,
  output: listOf(schemas.payout),
  async run({ deps, terminal: { partyId }, input }) {
    const page = await listOrders(deps, { ...input, partyId }, { payouts: true, reference: input.reference });
    return presentPage(page, async (order) => presentPayout(deps, await terminalOf(deps, order), order));
  },
});

const cancel = operation({
  id: "cancelPayout",
  scope: "payouts:write",
  method: "post",
  path: "/v1/payouts/{id}/cancel",
  summary: "Cancel a payout",
  description: "Only while it is pending. Its reserve goes back to the balance.",
  output: schemas.payout,
  async run(context) {
    const order = await namedPayout(context);
    if ("problem" in order) return order;
    const isCancelled = order.state === "cancelled" || (await closeOrder(context.deps, order, "cancel"));
    return isCancelled ? current(context) : fail("not_pending");
  },
});

export const PAYOUT_OPERATIONS: readonly Operation[] = [create, get, list, cancel];
