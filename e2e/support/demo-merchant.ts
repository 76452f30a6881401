import { orderStatus, signed } from "../../sandbox/demo/shop/gateway-client.ts";
import { openPage } from "../../server/testing/payer.ts";

let lastOrderId = Date.now();

/** Opens an order as a shop would. The result is also a payment page that needs no browser. */
export async function openOrder({ url, credentials, shopUrl }, fields = {}) {
  const orderId = String(++lastOrderId);
  const form = {
    orderId,
    amount: "100.00",
    clientBackUrl: `${shopUrl ?? "https://shop.example"}/shop/orders/${orderId}`,
    ...fields,
  };
  const response = await fetch(`${url}/main`, {
    method: "POST",
    body: new URLSearchParams(signed(credentials, form)),
    redirect: "manual",
  });
  return Object.assign(openPage(response.headers.get("location")), { orderId });
}

export const stateOf = async ({ url, credentials }, { orderId }) =>
  (await orderStatus(url, credentials, orderId)).orderStatusCode;

export const charged = async ({ shopUrl }) => (await (await fetch(`${shopUrl}/issuer/book`)).json()).totals.RUB.charged;

export async function payThroughChallenge(server) {
  const order = await openOrder(server);
  await order.reachChallenge();
  await order.answerChallenge("123456");
  await order.poll();
  return order;
}

export const shopPageOf = async ({ shopUrl }, { orderId }) => (await fetch(`${shopUrl}/shop/orders/${orderId}`)).text();
