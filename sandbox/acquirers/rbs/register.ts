import { randomUUID } from "node:crypto";
import { dynamicLink, newCode } from "../bank/links.ts";
import type { Order } from "./book.ts";
import { ACTION, change, isPayable } from "./payments.ts";
import { amountIn, type Call, jsonIn, orderIn, Refusal, required, SUCCESS, wrongState } from "./request.ts";

const ADDRESS = /^https?:\/\/[^\s/]+\S{0,500}$/;
const OTHER_CURRENCIES = ["840", "978"];
const FEATURES = ["VERIFY", "FORCE_CREATE_BINDING", "AUTO_PAYMENT", "FORCE_TDS", "FORCE_FULL_TDS", "FORCE_SSL"];
const MAX_LENGTHS = { description: 598, clientId: 255, sessionTimeoutSecs: 9 };

function checkFields(call: Call): void {
  const { account, form } = call;
  for (const [name, most] of Object.entries(MAX_LENGTHS))
    if ((form.get(name) ?? "").length > most) throw new Refusal(5, `[${name}] is invalid`);
  if (account.isOldEdition) required(call, "orderNumber", /^.{1,32}$/);
  for (const feature of form.getAll("features")) {
    if (!FEATURES.includes(feature)) throw new Refusal(14, "Features are specified incorrectly");
    if (account.deniedFeatures?.includes(feature)) throw new Refusal(13, `The merchant may not use ${feature}`);
  }
}

function addressIn(call: Call, name: string): string {
  const address = required(call, name, ADDRESS);
  if (!URL.canParse(address)) throw new Refusal(4, `[${name}] is invalid`);
  return address;
}

function orderOf(call: Call, isTwoPhase: boolean): Order {
  const { rbs, account, form } = call;
  const optional = (name: string): string | undefined => (form.get(name) ? addressIn(call, name) : undefined);
  const lifetimeSeconds = form.has("sessionTimeoutSecs") ? amountIn(call, "sessionTimeoutSecs") : 1200;
  return {
    ...{ id: randomUUID(), login: account.login, orderNumber: required(call, "orderNumber", /^.{1,36}$/) },
    ...{ amount: amountIn(call), currency: form.get("currency") ?? account.roubleCode, isTwoPhase },
    ...{ description: form.get("description") ?? "", language: form.get("language") ?? "ru" },
    ...{
      returnUrl: addressIn(call, "returnUrl"),
      failUrl: optional("failUrl"),
      callbackUrl: optional("dynamicCallbackUrl"),
    },
    ...{ clientId: form.get("clientId") || undefined, features: form.getAll("features") },
    ...{ date: rbs.now(), expiresAt: rbs.now() + lifetimeSeconds * 1000 },
    ...{ state: "CREATED", actionCode: ACTION.untried, tries: 0, approved: 0, deposited: 0, refunds: [] },
  };
}

export function register(call: Call, isTwoPhase: boolean): object {
  const { rbs, account } = call;
  const [order, { web2app }] = [orderOf(call, isTwoPhase), jsonIn(call, "jsonParams")];
  checkFields(call);
  if (rbs.book.byNumber(account.login, order.orderNumber))
    throw new Refusal(1, "Order with this number was already processed");
  if (![account.roubleCode, ...OTHER_CURRENCIES].includes(order.currency)) throw new Refusal(3, "Unknown currency");
  if (order.amount === 0 && !order.features.includes("VERIFY")) throw new Refusal(5, "[amount] is invalid");
  if (order.features.includes("FORCE_CREATE_BINDING") && !order.clientId) throw new Refusal(5, "[clientId] is empty");
  rbs.book.save({ order });
  const sberPay = account.hasSberPay ? { sbolDeepLink: `${rbs.webUrl}/rbs/app/${order.id}` } : { sbolInactive: "true" };
  return {
    orderId: order.id,
    formUrl: `${rbs.webUrl}/rbs/payment/merchants/pay?mdOrder=${order.id}`,
    ...(String(web2app) === "true" && { externalParams: sberPay }),
  };
}

export function getQr(call: Call): object {
  const order = orderIn(call, "mdOrder");
  if (!isPayable(order) || order.isTwoPhase || order.currency !== call.account.roubleCode) throw wrongState();
  const qr = order.qr ?? { id: newCode() };
  change(call.rbs, order, { qr });
  return { qrId: qr.id, qrStatus: "STARTED", payload: dynamicLink(qr.id, order.amount) };
}

export function rejectQr(call: Call): object {
  const [order, qrId] = [orderIn(call, "mdOrder"), required(call, "qrId")];
  if (order.qr?.id !== qrId || !isPayable(order)) return { rejected: false };
  change(call.rbs, order, { qr: { ...order.qr, isRejected: true } });
  return { rejected: true };
}

export function declineOrder(call: Call): object {
  for (const name of ["orderId", "orderNumber"]) required(call, name);
  const order = orderIn(call);
  if (!isPayable(order) && order.state !== "AT_ACS") throw wrongState();
  change(call.rbs, order, { state: "DECLINED", actionCode: ACTION.byMerchant });
  return SUCCESS;
}
