// The plug-in in a PHP process, connected to a real gateway. Its webhooks are kept until a test hands them over.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { onTestFinished, vi } from "vitest";
import { findSampleLanguages } from "../../../scripts/sample-languages.js";
import { FISCAL } from "../../../server/testing/api.ts";
import { CARDS, openPage } from "../../../server/testing/payer.ts";

let php = "";

/** Returns a function that runs one of shop.php's commands. */
export function startPhp() {
  php ||= findSampleLanguages().php;
  const child = spawn(php, [join(import.meta.dirname, "shop.php")], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void child.stdin.end());
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return async (...command) => {
    child.stdin.write(`${JSON.stringify(command)}\n`);
    const { result, error } = JSON.parse((await lines.next()).value);
    if (error) throw new Error(error);
    return result;
  };
}

export const roubles = (kopecks) => (kopecks / 100).toFixed(2);

/** An item as WooCommerce stores it: its total is without tax, and the id of its tax rate is here the rate itself. */
export function itemOf({ type = "line_item", name, quantity = 1, amount, percent }) {
  const tax = percent === undefined ? 0 : (amount * percent) / (100 + percent) / 100;
  const taxes = { total: percent === undefined ? {} : { [percent]: tax.toFixed(6) } };
  return { type, name, quantity, total: (amount / 100 - tax).toFixed(6), taxes };
}

/** The items' ids are 1, 2 and so on. */
export function orderOf(items, total = items.reduce((sum, { amount }) => sum + amount, 0)) {
  const percents = new Set(items.flatMap(({ percent }) => percent ?? []));
  const rates = [...percents].map((percent) => ({ type: "tax", rate_id: percent, rate_percent: percent }));
  const all = [...items.map(itemOf), ...rates];
  return { total: roubles(total), items: Object.fromEntries(all.map((item, index) => [index + 1, item])) };
}

/** A refund of these items, each with the `id` of the order's own. */
export const refundOf = (amount, items = []) => ({
  amount: roubles(amount),
  items: items.map(({ id, quantity = 1, ...item }) => ({
    ...itemOf({ ...item, quantity: -quantity, amount: -item.amount }),
    _refunded_item_id: id,
  })),
});

export async function startShop(gateway, settings = {}) {
  const cashRegister = settings.receipts && { ...FISCAL.cashRegister, strict: true };
  const merchant = await gateway.shop({ tariff: { percent: "0.00" }, terminal: { cashRegister } });
  const call = startPhp();
  const connect = (changes) =>
    call("connect", merchant.receiver.url, {
      url: gateway.url,
      secret_key: merchant.secretKey,
      ...settings,
      ...changes,
    });
  await connect();

  /** The latest webhook of this type as the gateway sent it, once there is one. */
  async function webhook(type) {
    const find = () => merchant.receiver.requests.findLast(({ body }) => JSON.parse(body).type === type);
    const { headers, body } = await vi.waitUntil(find, { timeout: 20_000 });
    const signed = ["id", "timestamp", "signature"].map((name) => [name, headers[`webhook-${name}`]]);
    return { headers: Object.fromEntries(signed), body };
  }
  const deliver = ({ headers, body }, secondsLater = 0) => call("webhook", headers, body, secondsLater);

  async function order(fields = orderOf([{ name: "Чай", amount: 100_00 }])) {
    const id = await call("order", fields);
    const read = () => call("read", id);
    const path = async () => `/payments/${(await read())._sluice_payment.id}`;
    const placed = {
      id,
      read,
      place: () => call("place", id),
      edit: (changes) => call("edit", id, changes),
      act: (action) => call("act", id, action),
      refund: (...given) => call("refund", id, ...given),
      payment: async (more = "") => merchant.api(`GET ${await path()}${more}`),
      /** As in the cabinet, without the shop. */
      atGateway: async (action, body) => merchant.api(`POST ${await path()}/${action}`, body),
      /** The shop does not hear of it. */
      payUnheard: async (card = CARDS.visa) => openPage(await placed.place()).enter(card),
      pay: (card) => placed.payUnheard(card).then(() => placed.act("refresh")),
    };
    return placed;
  }

  const statuses = async () => (await merchant.api("GET /payments")).data.map(({ status }) => status).reverse();
  const hear = async (type) => deliver(await webhook(type));
  return { merchant, call, connect, order, webhook, deliver, hear, statuses };
}
