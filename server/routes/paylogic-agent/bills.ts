import { z } from "zod";
import { PAYLOGIC_STATES } from "../../../agent-protocol/paylogic/index.ts";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type Bill,
  closeBill,
  findBill,
  openBills,
  paymentOfBill,
  type Subscription,
} from "../../core/billpay/index.ts";
import type { SingleOperation } from "./point.ts";
import { stateOf } from "./states.ts";
import { moduleOperation, refusal, result, subscriber, writeFields } from "./subscription-module.ts";
import { int4 } from "./wire.ts";

export function writeNotifications(found: readonly { bill: Bill; subscription: Subscription }[]): XmlElement {
  const listed = found.map(({ bill, subscription: { subscriber: identifier, serviceId: service } }) => {
    const { number: id, subscriptionNumber: subscription, amountMinor: sum, period, description, fields } = bill;
    const attributes = { id, identifier, identificator: identifier, service, subscription, sum, period, description };
    return element("notification", attributes, writeFields(fields));
  });
  return element("notifications", {}, listed);
}

export const getNotifications: SingleOperation = moduleOperation(
  subscriber.partial({ identifier: true }).extend({ subscription: int4.optional() }),
  async (deps, point, { service, identifier, subscription }) => {
    const found = await openBills(deps, point, { serviceId: service, subscriber: identifier, number: subscription });
    return found.length > 0
      ? result("ok", [writeNotifications(found)])
      : result("ok", [], { message: "Нет абонентов требующих пополнения" });
  },
);

const ACTIONS = { PAID: "paid", CHARGED: "charged", DECLINED: "declined" } as const;

const BILL_STATES: Record<Bill["state"], string> = {
  open: "открыт",
  paid: "оплачен",
  charged: "передан на списание",
  declined: "отклонён",
  archived: "закрыт",
};

export const processNotification: SingleOperation = moduleOperation(
  subscriber.extend({
    id: int4,
    action: z
      .string()
      .toUpperCase()
      .pipe(z.enum(["PAID", "CHARGED", "DECLINED"], "must be PAID, CHARGED or DECLINED")),
  }),
  async (deps, point, { identifier, service, id, action }) => {
    const found = await findBill(deps, point, id);
    if (found?.subscription.serviceId !== service) return result("no-bill");
    if (found.subscription.subscriber !== identifier) return result("no-subscriber");
    const state = await closeBill(deps, point, id, ACTIONS[action]);
    return state === ACTIONS[action]
      ? result("ok")
      : refusal("wrong-request", `счёт уже ${BILL_STATES[state ?? "archived"]}`);
  },
);

export const getResult: SingleOperation = moduleOperation(z.object({ id: int4 }), async (deps, point, { id }) => {
  if (!(await findBill(deps, point, id))) return result("no-bill");
  const payment = await paymentOfBill(deps, point.agent.partyId, id);
  if (!payment) return result("no-payment");
  const { state, code: error, final } = stateOf(payment);
  if (!final) return result("ok", [], { message: "Проведение", state: PAYLOGIC_STATES.processing, error: 0 });
  return result("ok", [], { ...(state === PAYLOGIC_STATES.failed && { message: "Ошибка" }), state, error });
});
