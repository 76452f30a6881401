import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { FUNDS_GUARD } from "../../ledger/index.ts";
import { warnOfLowBalance } from "../agents/index.ts";
import type { BillDeps } from "./deps.ts";
import { type PacketCard, planCardCharge } from "./packet-card.ts";
import { judgePayments, planPayments } from "./plan.ts";
import type { Origin, PaymentRequest } from "./request.ts";
import { findPayments } from "./store.ts";

/** With a card, the card pays and the deposit is not touched. */
export type PacketPayment = Omit<PaymentRequest, "paidBy"> & { card?: PacketCard };

const CHARGES_AT_ONCE = 10;

/**
 * Stores a packet's payments in one commit, each accepted or refused by itself, and returns them by their ids. An id that
 * is known already changes nothing, and gets the payment that it has.
 */
export function acceptPayments(
  deps: BillDeps,
  origin: Origin,
  packet: readonly PacketPayment[],
): Promise<Map<string, BillPayment>> {
  const seen = new Set<string>();
  const requests = packet.filter(({ reference }) => seen.size < seen.add(reference).size);
  let readsBalance = false;
  return untilSettled(async () => {
    const known = await findPayments(
      deps,
      origin,
      requests.map(({ reference }) => reference),
    );
    const fresh = requests
      .filter(({ reference }) => !known.has(reference))
      .map((request) => planCardCharge(deps, origin, request));
    if (fresh.length === 0) return known;
    const verdicts = await judgePayments(
      deps,
      origin,
      fresh.map(({ request }) => request),
      readsBalance,
    );
    const { payments, writes } = await planPayments(deps, origin, verdicts);
    const charges = payments.flatMap((payment, index) => (payment.orderId && fresh[index]?.charge?.(payment)) || []);
    if (origin.storeBy && deps.clock.now() >= origin.storeBy)
      throw new Error("a packet's payments waited too long to be stored");
    const result = await deps.db.tryCommit([...writes, ...charges.flatMap((charge) => charge.writes)]);
    if (!result.committed) {
      readsBalance ||= result.guard === FUNDS_GUARD;
      return LOST_RACE;
    }
    deps.snapshots?.notePosted(origin.agent.partyId, payments.length);
    for (const payment of payments) known.set(payment.reference, payment);
    await warnOfLowBalance(
      deps,
      origin.agent,
      payments.some(({ failure }) => failure === "insufficient-funds"),
    );
    while (charges.length > 0) {
      const charged = await Promise.all(charges.splice(0, CHARGES_AT_ONCE).map((charge) => charge.run()));
      for (const payment of charged) known.set(payment.reference, payment);
    }
    return known;
  });
}
