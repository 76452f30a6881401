import type { Basket } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import {
  CARD,
  CODES,
  closeOrder,
  draftOrder,
  insertOrder,
  moveOrder,
  type Order,
  type OrderRequest,
  openQrOrder,
  type QrOrder,
} from "../../payments/index.ts";
import { chargeMandate } from "../../recurring/index.ts";
import { warnOfLowBalance } from "../agents/index.ts";
import { type BillDeps, type Origin, planPayments, wakePaymentsOf } from "../bills/index.ts";
import { requireUndenied, wasDenied } from "./denials.ts";
import { examine } from "./examine.ts";
import { type BasketRequest, type BasketResult, type Objection, totalOf } from "./request.ts";
import { insertBasket } from "./store.ts";

/** Commits the basket's writes together with whatever its means needs. False if a guard failed. */
async function commit(
  deps: BillDeps,
  { agent }: Origin,
  { means }: BasketRequest,
  wanted: OrderRequest,
  writes: Write[],
  lodged?: Order,
): Promise<boolean> {
  const now = deps.clock.now();
  if (means.by === "mandate") {
    const charged = await chargeMandate(deps, means.mandate, {
      ...means.order,
      ...wanted,
      initiative: means.initiative,
      alongside: writes,
    });
    return charged.outcome === "created";
  }
  if (means.by === "card")
    writes.push(insertOrder(draftOrder(agent.terminal, { ...means.order, ...wanted, source: CARD }, now)));
  if (means.by === "sbp" && lodged)
    writes.push(moveOrder(lodged, "attempt", now, { details: means.order.details ?? {} }).moved);
  if (means.by === "paid-order") writes.push(wakePaymentsOf(deps.dispatcher, means.order, now));
  return (await deps.db.tryCommit(writes)).committed;
}

async function accept(deps: BillDeps, origin: Origin, request: BasketRequest): Promise<BasketResult> {
  const { reference, lines, means } = request;
  const { partyId, terminal } = origin.agent;
  const ids = { basketId: reference && newId(), orderId: means.by === "paid-order" ? means.order.id : newId() };
  let qr: QrOrder | undefined;
  let number = 0;
  let rounds = 0;

  const result = await untilSettled<BasketResult>(async () => {
    const verdicts = await examine(deps, origin, request, ids, rounds++ > 0);
    if ("outcome" in verdicts)
      return verdicts.outcome === "payment-exists" && rounds > 1
        ? { ...verdicts, outcome: "payment-running" }
        : verdicts;
    if (rounds > 1 && (await wasDenied(deps, origin, request))) return { outcome: "denied" };
    if (reference) number ||= Number(await deps.counters.next(`baskets:${partyId}`));
    const wanted = {
      id: ids.orderId,
      protocol: origin.protocol,
      reference: String(number),
      amountMinor: totalOf(lines),
    };
    // The bank is asked first, so that its silence uses up none of the agent's ids. Nobody sees the code before the
    // basket is stored, and until then the order has no details by which it would be announced.
    if (means.by === "sbp" && !qr) {
      const opened = await openQrOrder(deps, terminal, { ...means.order, ...wanted, details: {} });
      if ("responseCode" in opened) return { outcome: "no-qr", ...opened };
      qr = opened;
    }
    if (qr && deps.clock.now() >= qr.order.expiresAt)
      return { outcome: "no-qr", responseCode: CODES.issuerUnavailable };
    const { payments, writes } = await planPayments(deps, origin, verdicts);
    const basket: Basket | undefined =
      ids.basketId && reference
        ? {
            partyId,
            id: ids.basketId,
            reference,
            number,
            orderId: payments[0]?.orderId ?? null,
            createdAt: deps.clock.now(),
          }
        : undefined;
    const isStored = await commit(
      deps,
      origin,
      request,
      wanted,
      [...writes, requireUndenied(origin, request), ...(basket ? [insertBasket(basket)] : [])],
      qr?.order,
    );
    return isStored ? { outcome: "accepted", payments, basket, qrPayload: qr?.payload } : LOST_RACE;
  });
  if (qr && result.outcome !== "accepted") await closeOrder(deps, qr.order, "cancel");
  return result;
}

/** Stores all of a basket's payments, or none. A refusal is not stored, so the same ids may be tried again. */
export async function acceptBasket(deps: BillDeps, origin: Origin, request: BasketRequest): Promise<BasketResult> {
  const result = await accept(deps, origin, request);
  const isShort =
    result.outcome === "refused" && result.refusals.some(({ failure }) => failure === "insufficient-funds");
  if (request.means.by === "deposit") await warnOfLowBalance(deps, origin.agent, isShort);
  return result;
}

/** What `acceptBasket` would object to just now. Nothing is stored. */
export async function verifyBasket(
  deps: BillDeps,
  origin: Origin,
  request: BasketRequest,
): Promise<Objection | undefined> {
  const verdicts = await examine(deps, origin, request, { orderId: newId() }, true);
  return "outcome" in verdicts ? verdicts : undefined;
}
