// A payment or a basket, by the agent's id for it, by ours, or by both if they agree.

import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type Basket,
  type BillPayment,
  catalogueOf,
  findBasket,
  findOrDeny,
  findPaymentByNumber,
  findPayments,
  type Service,
  serviceIn,
} from "../../core/billpay/index.ts";
import { type Answer, refuse } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { MAX_ID_LENGTH, readNumber, textIn } from "./wire.ts";

export async function serviceOf(deps: VsePlatezhiAgentDeps, { serviceId }: BillPayment): Promise<Service> {
  const service = serviceIn(await catalogueOf(deps), serviceId);
  if (!service) throw new Error(`the catalogue has no service ${serviceId}`);
  return service;
}

const paymentByReference = (
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  reference: string,
): Promise<BillPayment | undefined> =>
  findOrDeny(deps, caller, "payment", reference, async () =>
    (await findPayments(deps, caller, [reference])).get(reference),
  );

export async function paymentNamed(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  ...places: (XmlElement | undefined)[]
): Promise<BillPayment | Answer> {
  const [theirs, ours] = [textIn("agentTransactionId", ...places), textIn("serverTransactionId", ...places)];
  if (!theirs && !ours) return refuse("no-transaction-id");
  if (theirs && theirs.length > MAX_ID_LENGTH) return refuse("long-transaction-id");
  const payment = ours
    ? await findPaymentByNumber(deps, caller.agent.partyId, readNumber(ours))
    : await paymentByReference(deps, caller, theirs ?? "");
  return payment?.series === caller.series && (theirs ?? payment.reference) === payment.reference
    ? payment
    : refuse("no-transaction");
}

export async function basketNamed(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  ...places: (XmlElement | undefined)[]
): Promise<Basket | Answer> {
  const [reference, ours] = [textIn("agentRequestId", ...places), textIn("serverRequestId", ...places)];
  if (!reference && !ours) return refuse("no-transaction-id");
  if (reference && reference.length > MAX_ID_LENGTH) return refuse("long-request-id");
  const find = (): Promise<Basket | undefined> =>
    findBasket(deps, caller.agent.partyId, { reference, number: ours ? readNumber(ours) : undefined });
  // Our own number is given out only once the basket is stored.
  const basket = await (reference && !ours ? findOrDeny(deps, caller, "basket", reference, find) : find());
  return basket ?? refuse("no-transaction");
}
