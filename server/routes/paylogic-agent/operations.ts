import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { advanced } from "./advanced.ts";
import { noteWaitingPayments } from "./arrivals.ts";
import { balance } from "./balance.ts";
import { getNotifications, getResult, processNotification } from "./bills.ts";
import { cancel } from "./cancel.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import { commission, serviceCategories, tools } from "./dictionaries.ts";
import { forms, scenario } from "./forms.ts";
import { menu, menuVersion } from "./menu.ts";
import { registerOutlet } from "./outlet.ts";
import { onlinePayment, payments } from "./payment.ts";
import { inTurn, type Operation, type Point, type SingleOperation } from "./point.ts";
import { reconciliation } from "./reconciliation.ts";
import { confirm, paymentGap, status } from "./status.ts";
import { changeSubscription, getSubscriptions, subscription, unsubscribe, verifySubscriber } from "./subscriptions.ts";
import { verify } from "./verify.ts";

const once = (operation: SingleOperation): [number, Operation] => [1, inTurn(operation)];

/** By element: how many of it a packet may have, and what answers them. */
const OPERATIONS = new Map<string, [most: number, operation: Operation]>([
  ["payment", [100, payments]],
  ["opayment", once(onlinePayment)],
  ["status", [1000, status]],
  ["confirm", [1000, confirm]],
  ["payment-gap", [100, paymentGap]],
  ["cancel", once(cancel)],
  ["balance", once(balance)],
  ["tools", once(tools)],
  ["verify", once(verify)],
  ["advanced", once(advanced)],
  ["commission", once(commission)],
  ["reconciliation", once(reconciliation)],
  ["point", [100, inTurn(registerOutlet)]],
  ["menu", once(menu)],
  ["menu-version", once(menuVersion)],
  ["service-categories", once(serviceCategories)],
  ["forms", once(forms)],
  ["scenario", once(scenario)],
  ["verify_subscriber", once(verifySubscriber)],
  ["subscription", once(subscription)],
  ["unsubscribe", once(unsubscribe)],
  ["unsubscription", once(unsubscribe)],
  ["change_subscription", once(changeSubscription)],
  ["get_subscriptions", once(getSubscriptions)],
  ["get_notifications", once(getNotifications)],
  ["process_notification", once(processNotification)],
  ["get_result", once(getResult)],
]);

function byName({ children }: XmlElement): Map<string, XmlElement[]> {
  const groups = new Map<string, XmlElement[]>();
  for (const child of children) if (!groups.get(child.name)?.push(child)) groups.set(child.name, [child]);
  return groups;
}

/** What keeps a well-formed packet from being carried out at all. */
export function problemWith(packet: XmlElement): string | undefined {
  if (packet.name !== "request") return "the root element must be request";
  if (!/^\s*\d{1,10}\s*$/.test(packet.attributes.point ?? "")) return "point must be a number";
  if (packet.children.length === 0) return "the request is empty";
  for (const [name, { length }] of byName(packet)) {
    const [most] = OPERATIONS.get(name) ?? [];
    if (!most) return `${name} is not an element of this protocol`;
    if (length > most) return `a packet may have at most ${most} of ${name}`;
  }
  return undefined;
}

/** Elements of one name are carried out together, where the first of them stands. Answers keep the packet's order. */
export async function carryOut(deps: PaylogicAgentDeps, sender: Point, packet: XmlElement): Promise<XmlElement[]> {
  const point = await noteWaitingPayments(deps, sender, packet);
  const answers = new Map<string, XmlElement[] | undefined>();
  for (const [name, elements] of byName(packet))
    answers.set(name, await OPERATIONS.get(name)?.[1](deps, point, elements));
  return packet.children.flatMap(({ name }) => answers.get(name)?.shift() ?? []);
}
