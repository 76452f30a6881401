import { type Agent, findInstitution } from "../../merchants/index.ts";
import type { BillDeps, BillPayment } from "../bills/index.ts";
import { transferFactsOf } from "../bills/index.ts";
import type { Recipient, Service } from "../catalogue/index.ts";
import type { PaymentOrder } from "./payment-order.ts";

export { drawPaymentOrder } from "./payment-order.ts";
export { drawStateReceipt } from "./state-receipt.ts";
export { russianDate } from "./wording.ts";

/** The form has room for six digits, and they may not all be zeros. */
export const paymentOrderNumberOf = ({ number }: BillPayment): string => String((((number ?? 1) - 1) % 999_999) + 1);

/** The agent's institution makes the transfer, for the payer whom the agent served. */
export async function paymentOrderOf(
  deps: BillDeps,
  agent: Agent,
  service: Service,
  payment: BillPayment,
): Promise<PaymentOrder> {
  const { recipient, account, payer, payerStatus = "13", purpose } = transferFactsOf(deps, service, payment);
  const { name = agent.name, requisites } = (await findInstitution(deps, agent.institution)) ?? {};
  return {
    ...{ number: paymentOrderNumberOf(payment), paidAt: payment.endedAt ?? payment.createdAt, timeZone: deps.timeZone },
    ...{ amountMinor: payment.amountMinor, recipient, purpose },
    payer: { ...requisites, name: payer ? `${name} //${payer}//` : name },
    budget: service.stateCharges ? { uin: account, payerStatus } : undefined,
  };
}

/** The details without which a payment order would not be one. */
export function missingFrom(order: PaymentOrder): string[] {
  const needed: (keyof Recipient)[] = ["name", "inn", "account", "bank", "bik"];
  return (["payer", "recipient"] as const).flatMap((side) =>
    needed.filter((detail) => !order[side][detail]).map((detail) => `${side}.${detail}`),
  );
}
