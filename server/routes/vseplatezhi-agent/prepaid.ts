// SBP money that was paid before its basket was known: by a QR code, or at a cash register.

import { findBasket } from "../../core/billpay/index.ts";
import { findByReferenceAndExpire, findOrderByTransfer, type Order } from "../../core/payments/index.ts";
import { type Answer, refuse } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { CASH_ORDERS, QR_ORDERS } from "./settings.ts";

export interface Prepaid {
  kind: "qr" | "operation";
  id: string;
}

const CODES = {
  qr: { missing: "no-qr", unpaid: "qr-unpaid", used: "qr-used", "sum-differs": "qr-sum-differs" },
  operation: {
    missing: "no-operation",
    unpaid: "operation-unpaid",
    used: "operation-used",
    "sum-differs": "operation-sum-differs",
  },
} as const;

export function refusePrepaid({ kind, id }: Prepaid, cause: keyof (typeof CODES)["qr"]): Answer {
  return refuse(CODES[kind][cause], cause === "sum-differs" ? undefined : id.slice(0, 100));
}

/** An operation that was never paid has no id of the bank's, and goes by its activation's. */
export async function findPrepaid(
  deps: VsePlatezhiAgentDeps,
  { agent }: Caller,
  { kind, id }: Prepaid,
): Promise<Order | undefined> {
  if (kind === "qr") return findByReferenceAndExpire(deps, agent.terminal, QR_ORDERS, id);
  const order =
    (await findOrderByTransfer(deps, agent.partyId, id)) ??
    (await findByReferenceAndExpire(deps, agent.terminal, CASH_ORDERS, id));
  return order?.protocol === CASH_ORDERS ? order : undefined;
}

export const isUsed = async (deps: VsePlatezhiAgentDeps, { partyId, id }: Order): Promise<boolean> =>
  (await findBasket(deps, partyId, { orderId: id })) !== undefined;

export async function paidOrderOf(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  prepaid: Prepaid,
): Promise<Order | Answer> {
  const order = await findPrepaid(deps, caller, prepaid);
  if (!order) return refusePrepaid(prepaid, "missing");
  if (await isUsed(deps, order)) return refusePrepaid(prepaid, "used");
  return order.state === "paid" ? order : refusePrepaid(prepaid, "unpaid");
}
