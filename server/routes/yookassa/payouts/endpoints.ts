// Payouts to a card, from the shop's balance.
import { z } from "zod";
import {
  closeOrder,
  createPayout,
  type Document,
  documentsOf,
  listOrders,
  type Order,
  type OrderFilter,
  sendPayout,
} from "../../../core/payments/index.ts";
import { type Card, cardOf, isCardNumber } from "../../../core/vault/index.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, isRefusal, notFound, type Refusal, refusal } from "../errors.ts";
import { amount, freeText, metadata, oneOf, text, unsupported } from "../fields.ts";
import { createdIn, listFields, presentList } from "../lists.ts";
import { detailsOf } from "../notes.ts";
import { findShopsOrder, identityOf, idIn, ordersOfShop } from "../orders.ts";
import { findSavedMethod, NOT_SAVED } from "../payment-methods/saved.ts";
import { PAYOUT_PREFIX, presentPayout, STATUSES, statusOf } from "./present.ts";

const newPayout = z.strictObject({
  amount,
  payout_destination_data: z
    .strictObject({
      type: oneOf(["bank_card"]),
      card: z.strictObject({ number: z.string().refine(isCardNumber, "must be a card's number") }),
    })
    .optional(),
  ...{ payment_method_id: text(100).optional(), description: freeText(128).optional(), metadata },
  ...{ payout_token: unsupported(), deal: unsupported(), personal_data: unsupported() },
  ...{ self_employed: unsupported(), receipt_data: unsupported() },
});
type Asked = Context<z.output<typeof newPayout>>;

const creditOf = async ({ deps }: Context, order: Order): Promise<Document | undefined> =>
  (await documentsOf(deps, order)).findLast(({ kind }) => kind === "payout");

async function show(context: Context, id: string | undefined): Promise<object> {
  const order = await findShopsOrder(context, id);
  return order?.intent === "payout"
    ? presentPayout(context, order, await creditOf(context, order))
    : notFound("payout", "payout_id");
}

async function destinationOf(context: Asked): Promise<{ to: string | Card } | Refusal> {
  const { payout_destination_data: given, payment_method_id: id } = context.input;
  if (given)
    return id ? invalid("payment_method_id", "cannot go with payout_destination_data") : { to: given.card.number };
  if (!id) return invalid("payout_destination_data", "is required, unless payment_method_id is given");
  const mandate = await findSavedMethod(context, id);
  if (mandate?.state !== "active") return NOT_SAVED;
  const card = await cardOf(context.deps, mandate);
  return card.hasNumber ? { to: card } : invalid("payment_method_id", "names a card whose number only its bank knows");
}

async function reserve(context: Asked): Promise<Order | Refusal> {
  const { deps, terminal, input } = context;
  const { amountMinor, currency } = input.amount;
  if (currency !== terminal.merchant.currency)
    return invalid("amount.currency", `must be ${terminal.merchant.currency}`);
  const request = {
    ...identityOf(context),
    amountMinor,
    description: input.description,
    details: detailsOf(input.metadata),
  };
  const result = await createPayout(deps, terminal, request);
  if ("order" in result) return result.order;
  return result.outcome === "insufficient-funds"
    ? invalid("amount", "with its fee is more than the shop's balance covers")
    : refusal("forbidden", "Payouts are turned off for the shop's terminal, or it is not active");
}

const create = endpoint({
  method: "POST",
  path: "/payouts",
  input: newPayout,
  async run(context) {
    const { deps, terminal, operationId } = context;
    const [earlier, destination] = [await findShopsOrder(context, operationId), await destinationOf(context)];
    const order = earlier ?? (isRefusal(destination) ? destination : await reserve(context));
    if (isRefusal(order)) return order;
    if (!isRefusal(destination)) await sendPayout(deps, terminal, order, destination.to);
    // One that never left is open to another card, which nobody will give. Closing it frees its reserve.
    const tried = await findShopsOrder(context, operationId);
    if (tried?.state === "open") await closeOrder(deps, tried, "cancel");
    return show(context, operationId);
  },
});

const get = endpoint({
  method: "GET",
  path: "/payouts/:id",
  run: (context) => show(context, idIn(context.pathId, PAYOUT_PREFIX)),
});

type Query = z.output<z.ZodObject<typeof listFields>> & { status?: string };

function listPayouts(context: Context<Query>, filter: OrderFilter = {}): Promise<object> {
  const { deps, input } = context;
  async function present(order: Order): Promise<object | undefined> {
    const credit = await creditOf(context, order);
    return !input.status || input.status === statusOf(order, credit)
      ? presentPayout(context, order, credit)
      : undefined;
  }
  return presentList(
    context,
    (page) => listOrders(deps, page, { ...ordersOfShop(context), payouts: true, ...createdIn(input), ...filter }),
    (orders) => Promise.all(orders.map(present)),
  );
}

const list = endpoint({
  method: "GET",
  path: "/payouts",
  input: z.strictObject({
    ...listFields,
    status: oneOf(STATUSES).optional(),
    "payout_destination.type": oneOf(["bank_card", "yoo_money", "sbp"]).default("bank_card"),
  }),
  run: async (context) =>
    context.input["payout_destination.type"] === "bank_card" ? listPayouts(context) : { type: "list", items: [] },
});

/** `metadata[key]=value` becomes `metadata: {key: value}`. */
function withMetadataGathered(query: unknown): unknown {
  const fields = Object.entries(query as Record<string, string>);
  const keyIn = (name: string): string | undefined => /^metadata\[(.+)\]$/s.exec(name)?.[1];
  const pairs = fields.flatMap(([name, value]) => (keyIn(name) ? [[keyIn(name), value]] : []));
  return { metadata: Object.fromEntries(pairs), ...Object.fromEntries(fields.filter(([name]) => !keyIn(name))) };
}

const search = endpoint({
  method: "GET",
  path: "/payouts/search",
  input: z.preprocess(withMetadataGathered, z.strictObject({ ...listFields, metadata })),
  async run(context) {
    const [detail, ...more] = Object.entries(context.input.metadata ?? {}).map(([name, value]) => ({
      name,
      value: value ?? "",
    }));
    return more.length > 0 ? invalid("metadata", "must have one key") : listPayouts(context, { detail });
  },
});

export const PAYOUT_ENDPOINTS: Endpoint[] = [create, list, search, get];
