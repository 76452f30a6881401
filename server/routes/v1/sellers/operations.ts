import type { z } from "zod";
import { bankAccountFaults } from "../../../core/merchants/index.ts";
import {
  CARD,
  createPayment,
  createSeller,
  draftOrder,
  listSellers,
  mayPayOut,
  NOT_A_PLATFORM,
  type OrderRequest,
  type SellerDetails,
  sourcesOfOrder,
  updateSeller,
} from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { checkoutUrl } from "../../checkout/index.ts";
import { type Context, type Operation, operation } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { unlistedScheme } from "../return-addresses.ts";
import { PROTOCOL } from "../settings.ts";
import { namedSeller } from "./given.ts";
import { presentSeller } from "./present.ts";
import * as schemas from "./schemas.ts";

/** The schema has checked the account's digits. Whether it is in the platform's currency can be told only here. */
function detailsOf({
  terminal,
  input,
}: Context<z.output<typeof schemas.updateSeller>>): Partial<SellerDetails> | Failure {
  const { payoutSchedule: schedule, ...details } = input;
  const [fault] = input.bankAccount ? bankAccountFaults(input.bankAccount, terminal.merchant.currency) : [];
  if (fault) return invalid(`bankAccount.${fault[0]}`, fault[1]);
  return {
    ...details,
    payoutSchedule: schedule && {
      interval: schedule.interval,
      day: schedule.day,
      minimumMinor: schedule.minimum?.toString(),
    },
  };
}

const create = operation({
  id: "createSeller",
  scope: "sellers:write",
  method: "post",
  path: "/v1/sellers",
  summary: "Create a seller",
  description:
    "A name is enough to give it shares. It needs a bank account or a card to be paid, and an INN and a phone to be on receipts.",
  auditedAs: "create seller",
  input: schemas.createSeller,
  output: schemas.seller,
  statuses: [
    [201, "Created"],
    [200, "The seller that this reference created before, unchanged"],
  ],
  async run(context) {
    const {
      deps,
      terminal: { merchant },
      input,
      operationId,
      isConfined,
    } = context;
    if (!merchant.platform) return fail("not_enabled", NOT_A_PLATFORM);
    if (isConfined) return fail("not_enabled", "The terminal is suspended");
    const details = detailsOf(context);
    if ("problem" in details) return details;
    const { seller, isNew } = await createSeller(deps, merchant, {
      ...details,
      id: operationId,
      name: input.name,
      reference: input.reference,
    });
    return { status: isNew ? 201 : 200, body: presentSeller(merchant, seller) };
  },
});

const get = operation({
  id: "getSeller",
  scope: "sellers:read",
  method: "get",
  path: "/v1/sellers/{id}",
  summary: "Get a seller",
  output: schemas.seller,
  async run(context) {
    const seller = await namedSeller(context);
    return "problem" in seller ? seller : { body: presentSeller(context.terminal.merchant, seller) };
  },
});

const list = operation({
  id: "listSellers",
  scope: "sellers:read",
  method: "get",
  path: "/v1/sellers",
  summary: "List sellers",
  description: "Newest first.",
  input: schemas.listSellers,
  output: listOf(schemas.seller),
  async run({ deps, terminal: { merchant }, input }) {
    const page = await listSellers(deps, merchant, input, { ...input, isInDebt: input.inDebt !== undefined });
    return presentPage(page, (seller) => presentSeller(merchant, seller));
  },
});

const update = operation({
  id: "updateSeller",
  scope: "sellers:write",
  method: "post",
  path: "/v1/sellers/{id}",
  summary: "Change a seller",
  description:
    "A field that is left out stays, and null empties it. A new bank account is announced to you and to the seller, and may need the operator's approval.",
  auditedAs: "change seller",
  input: schemas.updateSeller,
  output: schemas.seller,
  async run(context) {
    const found = await namedSeller(context);
    if ("problem" in found) return found;
    const details = detailsOf(context);
    if ("problem" in details) return details;
    const seller = await updateSeller(context.deps, found, details);
    return seller ? { body: presentSeller(context.terminal.merchant, seller) } : fail("not_found");
  },
});

const createCardLink = operation({
  id: "createCardLink",
  scope: "sellers:write",
  method: "post",
  path: "/v1/sellers/{id}/card-links",
  summary: "Ask a seller for its card",
  description:
    "Makes a card check. The card that passes it becomes the seller's card for payouts, which is announced as a new bank account is.",
  auditedAs: "ask seller for card",
  input: schemas.createCardLink,
  output: schemas.cardLink,
  statuses: [[201, "Created"]],
  async run(context) {
    const { deps, terminal, input, operationId } = context;
    const seller = await namedSeller(context);
    if ("problem" in seller) return seller;
    const unlisted = unlistedScheme(context);
    if (unlisted) return unlisted;
    if (!mayPayOut(terminal)) return fail("not_enabled", "payouts is off, or the terminal or merchant is suspended");
    const request: OrderRequest = {
      ...{ id: operationId, protocol: PROTOCOL, reference: publicId("pay", operationId), sellerId: seller.id },
      ...{ intent: "verification", amountMinor: 0n, description: seller.name, lifetimeSeconds: input.expiresInSeconds },
      ...{ successUrl: input.returnUrl, failureUrl: input.returnUrl },
    };
    if (!sourcesOfOrder(deps, terminal, draftOrder(terminal, request, deps.clock.now())).includes(CARD))
      return fail("not_enabled", "The terminal's bank cannot check a card without charging it");
    const result = await createPayment(deps, terminal, request);
    if (result.outcome === "conflict") return fail("reference_in_use");
    const { order } = result;
    return {
      body: {
        url: checkoutUrl(deps, order),
        paymentId: publicId("pay", order.id),
        expiresAt: order.expiresAt.toISOString(),
      },
    };
  },
});

export const SELLER_OPERATIONS: readonly Operation[] = [create, get, list, update, createCardLink];
