import {
  type BillDeps,
  findPayments,
  judgePayments,
  type Origin,
  type PaymentRequest,
  type Verdicts,
} from "../bills/index.ts";
import type { BasketRequest, Means, Objection } from "./request.ts";
import { findBasket } from "./store.ts";

export interface Ids {
  basketId?: string;
  orderId: string;
}

function fundingOf(means: Means, { orderId }: Ids): PaymentRequest["paidBy"] {
  if (means.by === "deposit") return { funding: "deposit" };
  return means.by === "pos" ? { funding: "pos", posBank: means.bank } : { funding: "order", orderId };
}

/** Whether the agent has used this basket's id or one of its payments'. */
export async function repeatIn(
  deps: BillDeps,
  origin: Origin,
  { reference, lines }: Pick<BasketRequest, "reference"> & { lines: { reference: string }[] },
): Promise<Objection | undefined> {
  // The payments are read first. They commit with their basket, so a copy of a whole request is always known as such.
  const [known] = (
    await findPayments(
      deps,
      origin,
      lines.map((line) => line.reference),
    )
  ).keys();
  if (await findBasket(deps, origin.agent.partyId, { reference })) return { outcome: "basket-exists" };
  return known === undefined ? undefined : { outcome: "payment-exists", reference: known };
}

/** Why the basket cannot be accepted whole just now, or else the verdicts to commit it by. */
export async function examine(
  deps: BillDeps,
  origin: Origin,
  request: BasketRequest,
  ids: Ids,
  readsBalance: boolean,
): Promise<Objection | Verdicts> {
  const { lines, means } = request;
  const isUsed =
    means.by === "paid-order" && (await findBasket(deps, origin.agent.partyId, { orderId: means.order.id }));
  const paidBy = fundingOf(means, ids);
  const verdicts = await judgePayments(
    deps,
    origin,
    lines.map((line) => ({ ...line, paidBy, basketId: ids.basketId })),
    readsBalance,
  );
  // Looked at last, since a copy that has just won would otherwise show as a lack of funds or as a used order.
  const repeat = await repeatIn(deps, origin, request);
  if (repeat) return repeat;
  if (isUsed) return { outcome: "order-used" };
  const refusals = verdicts.each.flatMap((each) =>
    "refusal" in each ? { ...each.refusal, reference: each.request.reference } : [],
  );
  return refusals.length > 0 ? { outcome: "refused", refusals } : verdicts;
}
