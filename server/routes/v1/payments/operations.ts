import { searchOrders } from "../../../core/admin/index.ts";
import type { OrderRequest } from "../../../core/payments/index.ts";
import {
  CARD,
  cardObstacleOf,
  createPayment,
  draftOrder,
  needsCard,
  sourcesOfOrder,
  sourcesOfTerminal,
} from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { spellingAmong } from "../../../platform/readers/index.ts";
import { givenCustomer } from "../customers/given.ts";
import { receiptOfSale } from "../fiscal-receipts/content.ts";
import { namedOrder } from "../lookup.ts";
import type { Context } from "../operation.ts";
import { type Operation, operation } from "../operation.ts";
import { listOf, periodOf, presentPage } from "../paging.ts";
import type { Failure } from "../problems.ts";
import { fail, invalid } from "../problems.ts";
import { unlistedScheme } from "../return-addresses.ts";
import { splitsOfSale } from "../splits/given.ts";
import { instalmentsOf } from "./instalments.ts";
import { conversionFor, mandateTermsOf, orderRequestOf, referenceInUse } from "./order-request.ts";
import { loadPayment, obstacleOf, presentPayment, presentPayments, statesOf } from "./present.ts";
import * as schemas from "./schemas.ts";
import { searchOf } from "./search.ts";

/** The terminal takes cards, so if none of its acquirers can take this payment, it is for what the payment asks. */
function unsupportedByBank({ deps, terminal }: Context<unknown>, request: OrderRequest): Failure | undefined {
  const order = draftOrder(terminal, request, deps.clock.now());
  if (sourcesOfOrder(deps, terminal, order).length > 0 || cardObstacleOf(deps, terminal)) return undefined;
  const asked = order.shipments ? "capture a hold in several shipments" : `take a card payment in ${order.currency}`;
  const cause = order.intent === "verification" ? "check a card without charging it" : asked;
  return fail("not_enabled", `The terminal's bank cannot ${cause}`);
}

const create = operation({
  id: "createPayment",
  scope: "payments:write",
  method: "post",
  path: "/v1/payments",
  summary: "Create a payment",
  description:
    "Send the payer to its checkoutUrl. Trust only a webhook or a GET for the result, never the payer's return.",
  input: schemas.createPayment,
  output: schemas.paymentInFull,
  statuses: [
    [201, "Created"],
    [200, "The payment that this reference created before"],
  ],
  async run(context) {
    const { deps, terminal, input } = context;
    if (input.capture === "manual" && input.amount === 0) return invalid("amount", "must be above 0 for a hold");
    if (input.shipments && input.capture !== "manual") return invalid("shipments", 'needs capture "manual"');
    if (input.shipments && !terminal.partialShipments) return fail("not_enabled", "partialShipments is off");
    const unlisted = unlistedScheme(context);
    if (unlisted) return unlisted;
    const terms = mandateTermsOf(input);
    if ("problem" in terms) return terms;
    const customer = await givenCustomer(context);
    if ("problem" in customer) return customer;
    const { email = customer.email, phone = customer.phone } = input;
    const conversion = await conversionFor(context);
    if ("problem" in conversion) return conversion;
    const fiscal = await receiptOfSale(deps, input, {
      ...{ terminal, currency: input.currency, contacts: [email, phone] },
      ...{ isOnCredit: input.instalments !== undefined, mayGetLinesLater: input.capture === "manual" },
    });
    if ("problem" in fiscal) return fiscal;
    if (input.splits?.length && input.instalments) return invalid("splits", "cannot go with instalments");
    const shared = await splitsOfSale(deps, terminal, input, {
      ...conversion,
      ...fiscal,
      amountMinor: BigInt(input.amount),
    });
    if ("problem" in shared) return shared;
    const instalments = await instalmentsOf(context, conversion);
    if ("problem" in instalments) return instalments;
    const request = {
      ...conversion,
      ...fiscal,
      ...shared,
      ...orderRequestOf(context, input.capture),
      createsMandate: input.mandate ?? null,
      ...terms,
      source:
        input.source && (spellingAmong([CARD, ...sourcesOfTerminal(deps, terminal)], input.source) ?? input.source),
      ...instalments,
    };
    const source = request.source ?? (needsCard({ intent: "sale", ...request }) ? CARD : undefined);
    if (source && source !== CARD && needsCard({ intent: "sale", ...request }))
      return invalid("source", "must be card for a hold, a card check, a mandate or another currency");
    if (source && !sourcesOfTerminal(deps, terminal).includes(source))
      return fail("not_enabled", `${source} is not among the terminal's sources`);
    const unsupported = source === CARD && unsupportedByBank(context, { ...request, shipments: input.shipments });
    if (unsupported) return unsupported;
    const result = await createPayment(deps, terminal, {
      ...request,
      shipments: input.shipments,
      userId: customer.userId,
      email,
      phone,
      successUrl: input.returnUrl,
      failureUrl: input.cancelUrl ?? input.returnUrl,
      lifetimeSeconds: input.expiresInSeconds,
    });
    if (result.outcome === "conflict") return referenceInUse(result.field);
    if (result.outcome === "repeated") return { status: 200, body: await loadPayment(deps, result.order) };
    const created = presentPayment(deps, terminal, result.order, undefined);
    return { body: { ...created, ...obstacleOf(deps, terminal, result.order), refunds: [], transactions: [] } };
  },
});

const get = operation({
  id: "getPayment",
  scope: "payments:read",
  method: "get",
  path: "/v1/payments/{id}",
  summary: "Get a payment",
  output: schemas.paymentInFull,
  async run(context) {
    const order = await namedOrder(context);
    return "problem" in order ? order : { body: await loadPayment(context.deps, order) };
  },
});

const list = operation({
  id: "listPayments",
  scope: "payments:read",
  method: "get",
  path: "/v1/payments",
  summary: "List or search payments",
  description:
    "Newest first, on all the merchant's terminals, whichever protocol created them. A payment must pass every filter that is given.",
  input: schemas.listPayments,
  output: listOf(schemas.payment),
  async run(context) {
    const [{ deps, input }, { partyId }] = [context, context.terminal];
    const customer = await givenCustomer(context);
    if ("problem" in customer) return customer;
    const { status } = input;
    if (input.subscriptionId && input.instalmentPlanId)
      return invalid("instalmentPlanId", "cannot go with subscriptionId");
    const search = searchOf(input, {
      states: status && statesOf(status),
      reference: input.reference,
      mandateId: readPublicId("mnd", input.mandateId),
      userId: customer.userId,
      linkId: readPublicId("lnk", input.paymentLinkId),
      seriesId: readPublicId("sub", input.subscriptionId) ?? readPublicId("ipl", input.instalmentPlanId),
      ...periodOf(input),
    });
    if ("problem" in search) return search;
    const page = await searchOrders(deps, { ...input, partyId }, search);
    return presentPage({ ...page, rows: await presentPayments(deps, partyId, page.rows) }, (payment) => payment);
  },
});

export const PAYMENT_OPERATIONS: readonly Operation[] = [create, get, list];
