import {
  createTransfer,
  findSellerTransfer,
  listSellerTransfers,
  NOT_A_PLATFORM,
  reverseTransfer,
  type SellerTransfer,
  TRANSFER_KINDS,
  type TransferRefusal,
  type TransferResult,
} from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { named } from "../lookup.ts";
import { type Context, type Operation, operation, type Success } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { wrongCurrency } from "../payments/order-request.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { givenSeller } from "../sellers/given.ts";
import { presentTransfer } from "./present.ts";
import * as schemas from "./schemas.ts";

const REFUSALS: Record<TransferRefusal, Failure> = {
  "insufficient-funds": fail("insufficient_funds", "Whoever gives the money must have it available"),
  "reference-in-use": fail(
    "reference_in_use",
    "The transfer with this reference has another seller, amount or direction",
  ),
  "seller-suspended": fail("seller_not_payable", "The seller is suspended"),
  "exceeds-remaining": fail("exceeds_remaining", "The amount is more than what has not been reversed"),
};

const STATUSES = [
  [201, "Made"],
  [200, "The one that this reference made before"],
] as const;

function answer(result: TransferResult): Success<schemas.Transfer> | Failure {
  if ("refusal" in result) return REFUSALS[result.refusal];
  return { status: result.outcome === "created" ? 201 : 200, body: presentTransfer(result.transfer) };
}

/** A seller can be paid out, so a merchant whose own payouts have been stopped must not get its money out that way. */
function barOf({ terminal: { state, merchant } }: Context<unknown>): Failure | undefined {
  if (!merchant.platform) return fail("not_enabled", NOT_A_PLATFORM);
  return state === "active" && merchant.state === "active"
    ? undefined
    : fail("not_enabled", "The terminal or merchant is suspended");
}

const namedTransfer = (context: Context<unknown>): Promise<SellerTransfer | Failure> =>
  named(context, "trf", (key) => findSellerTransfer(context.deps, key));

const create = operation({
  id: "createTransfer",
  scope: "transfers:write",
  method: "post",
  path: "/v1/transfers",
  summary: "Transfer money to or from a seller",
  description: "Such as a bonus or a fine. It is available to the other side at once.",
  input: schemas.createTransfer,
  output: schemas.transfer,
  statuses: STATUSES,
  async run(context) {
    const { deps, terminal, input, operationId: id } = context;
    const given = barOf(context) ?? wrongCurrency(context) ?? (await givenSeller(context));
    if ("problem" in given) return given;
    if (!given.seller) return invalid("sellerId", "is required");
    const amountMinor = BigInt(input.direction === "to_seller" ? input.amount : -input.amount);
    const { reference, description } = input;
    return answer(
      await createTransfer(deps, terminal.merchant, {
        id,
        sellerId: given.seller.id,
        amountMinor,
        reference,
        description,
      }),
    );
  },
});

const reverse = operation({
  id: "reverseTransfer",
  scope: "transfers:write",
  method: "post",
  path: "/v1/transfers/{id}/reversals",
  summary: "Reverse a transfer, in whole or in part",
  description: "A share goes back by a refund of its payment instead.",
  input: schemas.reverseTransfer,
  output: schemas.transfer,
  statuses: STATUSES,
  async run(context) {
    const {
      deps,
      terminal,
      input: { amount, ...naming },
      operationId: id,
    } = context;
    const original = await namedTransfer(context);
    if ("problem" in original) return original;
    const barred = barOf(context);
    if (barred) return barred;
    if (original.kind !== "transfer") return fail("not_reversible");
    const amountMinor = amount === undefined ? undefined : BigInt(amount);
    return answer(await reverseTransfer(deps, terminal.merchant, original, { ...naming, id, amountMinor }));
  },
});

const get = operation({
  id: "getTransfer",
  scope: "transfers:read",
  method: "get",
  path: "/v1/transfers/{id}",
  summary: "Get a transfer",
  output: schemas.transfer,
  async run(context) {
    const transfer = await namedTransfer(context);
    return "problem" in transfer ? transfer : { body: presentTransfer(transfer) };
  },
});

const list = operation({
  id: "listTransfers",
  scope: "transfers:read",
  method: "get",
  path: "/v1/transfers",
  summary: "List transfers",
  description: "All that has moved between you and your sellers, shares included, newest first.",
  input: schemas.listTransfers,
  output: listOf(schemas.transfer),
  async run({ deps, terminal: { partyId }, input }) {
    const filter = {
      ...{
        sellerId: readPublicId("sel", input.sellerId),
        orderId: readPublicId("pay", input.paymentId),
        reference: input.reference,
      },
      kind: TRANSFER_KINDS.find((kind) => schemas.transferTypeOf(kind) === input.type),
    };
    return presentPage(await listSellerTransfers(deps, { ...input, partyId }, filter), presentTransfer);
  },
});

export const TRANSFER_OPERATIONS: readonly Operation[] = [create, reverse, get, list];
