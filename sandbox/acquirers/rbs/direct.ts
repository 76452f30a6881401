// The methods by which a merchant pays an order itself, with a card's number or a binding.
import { randomUUID } from "node:crypto";
import { authenticationValue } from "../../secrets.ts";
import type { Binding, Order } from "./book.ts";
import {
  ACTION,
  authenticate,
  authorise,
  change,
  current,
  decline,
  faultOfCard,
  finishChallenge,
  isPayable,
  keptCard,
  needsChallenge,
  returnAddress,
} from "./payments.ts";
import { type Call, denied, jsonIn, orderIn, Refusal, required, SUCCESS, wrongState } from "./request.ts";

const WRONG_ECI = -2020;

const packed = (message: object): string => Buffer.from(JSON.stringify(message)).toString("base64url");

/** A declined card is answered with `errorCode` 0 too. */
function answerFor({ rbs }: Call, order: Order): object {
  if (order.state === "AT_ACS") {
    const creq = { threeDSServerTransID: order.threeDs?.id, messageType: "CReq", messageVersion: "2.2.0" };
    return { errorCode: 0, is3DSVer2: true, acsUrl: `${rbs.webUrl}/rbs/acs/challenge`, packedCReq: packed(creq) };
  }
  const info = order.actionCode === ACTION.approved ? "Your order is proceeded, redirecting..." : "Operation declined";
  return { errorCode: 0, info, ...(order.state !== "CREATED" && { redirect: returnAddress(order) }) };
}

/** The first of the two calls that 3-D Secure 2 takes. Only some issuers have a 3DS Method. */
function beginThreeDs(call: Call, order: Order): object {
  const { rbs, form } = call;
  const threeDs = { id: randomUUID(), finishUrl: form.get("threeDSVer2FinishUrl") ?? undefined, wrongCodes: 0 };
  change(rbs, order, { threeDs });
  const data = {
    threeDSServerTransID: threeDs.id,
    threeDSMethodNotificationURL: form.get("threeDSMethodNotificationUrl"),
  };
  const hasMethod = needsChallenge(order) || order.card?.authentication === "silent-method";
  return {
    ...{ errorCode: 0, is3DSVer2: true, threeDSServerTransId: threeDs.id },
    ...(hasMethod && { threeDSMethodURL: `${rbs.webUrl}/rbs/acs/method`, threeDSMethodDataPacked: packed(data) }),
  };
}

/** The sandbox's ACS derives each proof from the card and the transaction, so one that was mixed up on the way is declined. */
function payWithProof(call: Call, order: Order, number: string): Order {
  const { eci, cavv, xid, threeDsType, threeDSProtocolVersion } = jsonIn(call, "jsonParams");
  if (call.account.cardData !== "own-3ds") throw denied();
  const isGenuine = threeDSProtocolVersion && cavv === authenticationValue(call.rbs.seed, number, String(xid));
  // The merchant may have asked for a challenge of a card that needs none.
  const fullTypes = needsChallenge(order) ? ["3"] : ["3", "4"];
  const isInOrder = ["07", "10"].includes(String(eci))
    ? cavv === undefined && (threeDsType ?? "0") === "0"
    : isGenuine && (["01", "06", "09"].includes(String(eci)) ? ["5"] : fullTypes).includes(String(threeDsType));
  return eci && isInOrder ? authorise(call.rbs, order) : decline(call.rbs, order, WRONG_ECI);
}

export function payOrder(call: Call): object {
  const { rbs, account, form } = call;
  if (!account.cardData) throw denied();
  const found = orderIn(call, "MDORDER");
  const number = required(call, "$PAN", /^\d{12,19}$/);
  const expiration = form.get("$EXPIRY") ?? required(call, "YYYY", /^\d{4}$/) + required(call, "MM", /^\d\d$/);
  for (const name of ["TEXT", "language"]) required(call, name);
  required(call, "$CVC", /^\d{3,4}$/);
  if (!isPayable(found)) throw wrongState();
  const order: Order = { ...found, card: keptCard(number, expiration), paymentWay: "CARD" };
  const fault = faultOfCard(rbs, number, expiration);
  if (fault) return answerFor(call, decline(rbs, order, fault));
  if (jsonIn(call, "jsonParams").eci) return answerFor(call, payWithProof(call, order, number));
  if (order.card?.authentication === "not-enrolled") return answerFor(call, authorise(rbs, order));
  const transaction = form.get("threeDSServerTransId");
  if (!transaction) return beginThreeDs(call, order);
  if (transaction !== order.threeDs?.id) throw new Refusal(5, "[threeDSServerTransId] is invalid");
  return answerFor(call, authenticate(rbs, order));
}

export function finishThreeDs(call: Call): object {
  const found = call.rbs.book.byCode(required(call, "threeDSServerTransId"));
  if (found?.login !== call.account.login) throw new Refusal(6, "Order not found");
  const finished = finishChallenge(call.rbs, current(call.rbs, found));
  if (!finished) throw wrongState();
  return answerFor(call, finished);
}

function bindingIn(call: Call): Binding {
  const binding = call.rbs.book.bindings.get(required(call, "bindingId"));
  if (binding?.login !== call.account.login || !binding.isActive) throw new Refusal(2, "Binding not found");
  return binding;
}

export function payByBinding(call: Call): object {
  const { rbs, form } = call;
  const [found, { id: bindingId, card, clientId }] = [orderIn(call, "mdOrder"), bindingIn(call)];
  if (found.clientId !== clientId) throw new Refusal(5, found.clientId ? "Access denied" : "[clientId] is empty");
  if (!isPayable(found)) throw wrongState();
  const order: Order = { ...found, card, bindingId, paymentWay: "CARD_BINDING" };
  const isWithoutPayer = form.get("tii") === "U" || order.features.includes("AUTO_PAYMENT");
  if (!isWithoutPayer) {
    required(call, "cvc", /^\d{3,4}$/);
    return answerFor(call, authenticate(rbs, order));
  }
  if (order.isTwoPhase) throw new Refusal(5, "[tii] is for one-phase payments only");
  return answerFor(call, authorise(rbs, order, card.merchantInitiated ?? card.issuer));
}

export function getBindings(call: Call): object {
  const wanted = required(call, "clientId");
  const bindings = [...call.rbs.book.bindings.values()]
    .filter(({ login, clientId, isActive }) => isActive && login === call.account.login && clientId === wanted)
    .map(({ id, card }) => ({ bindingId: id, maskedPan: card.maskedPan, expiryDate: card.expiration }));
  if (bindings.length === 0) throw new Refusal(2, "Information not found");
  return { ...SUCCESS, bindings };
}

export function unbind(call: Call): object {
  call.rbs.book.save({ binding: { ...bindingIn(call), isActive: false } });
  return SUCCESS;
}
