// Merchants of the VsePlatezhi protocol, their payers and their servers. They sign with the demo shop's code.
import { randomBytes, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { parse, stringify } from "node:querystring";
import { type Credentials, type Fields, isGenuine, signed } from "../../sandbox/demo/shop/gateway-client.ts";
import type { Teardown } from "../../server/platform/jobs/teardown.ts";
import type { Answer as PageAnswer } from "../../server/routes/checkout/contract.ts";
import { until } from "../load.ts";
import { type Answer, FORM, insist, send } from "../rig/http.ts";

export interface Shop extends Credentials {
  template?: string;
  /** Its latest orders. */
  paid: string[];
}

const AMOUNT = "100.00";
const KEPT_ORDERS = 100;
export const CARD = { number: "4111111111111111", expiryMonth: 12, expiryYear: 2045, cvc: "739" };
const BROWSER = {
  language: "ru-RU",
  colorDepth: 24,
  screenWidth: 1280,
  screenHeight: 800,
  timeZoneOffsetMinutes: -180,
};
export const BANK_ACCOUNT = {
  ...{ inn: "7700000016", kpp: "770001001", account: "40702810000000000002" },
  ...{ bank: "АО «Демо Банк», г. Москва", bik: "044500002", correspondentAccount: "30101810000000000002" },
};

export interface Shops {
  all: Shop[];
  /** For a parties file. */
  merchants: object[];
  openPage(url: string, shop: Shop, fields?: Fields): Promise<string>;
  /** From the signed form to the page's "paid", with frictionless 3-D Secure. */
  checkout(url: string, shop: Shop, fields?: Fields): Promise<void>;
  subscribe(url: string, shops: Shop[]): Promise<void>;
  charge(url: string, shop: Shop): Promise<void>;
  askStatus(url: string, shop: Shop): Promise<void>;
  /** Whether a genuine notification has come for each order that was paid. */
  isNotified(): boolean;
}

export const post = (url: string, shop: Credentials, fields: Fields): Promise<Answer> =>
  send(url, stringify(signed(shop, fields)), FORM);

export async function openShops(teardown: Teardown, count: number): Promise<Shops> {
  const all = Array.from(
    { length: count },
    (_, index): Shop => ({
      merchant: String(1000 + index),
      terminal: "1",
      key: randomBytes(20).toString("hex"),
      paid: [],
    }),
  );
  const unheard = new Set<string>();
  let lastOrder = 0;

  function hear(fields: Fields): boolean {
    const shop = all[Number(fields.merchant) - 1000];
    if (!shop || !isGenuine(shop, fields) || fields.amount !== AMOUNT) return false;
    shop.template = fields.createdRecurrentTemplateId ?? shop.template;
    unheard.delete(fields.orderId ?? "");
    return true;
  }
  const receiver = createServer((request, response) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk: Buffer) => chunks.push(chunk));
    request.on("end", () =>
      response.writeHead(hear(parse(chunks.join("")) as Fields) ? 200 : 400, { "content-length": 0 }).end(),
    );
  });
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  teardown.add(async () => receiver.close().closeAllConnections());
  const notifyUrl = `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`;

  function newOrder(shop: Shop): string {
    const orderId = String(++lastOrder);
    unheard.add(orderId);
    if (shop.paid.push(orderId) > KEPT_ORDERS) shop.paid.shift();
    return orderId;
  }

  const shops: Shops = {
    all,
    merchants: all.map(({ merchant: number, terminal, key }) => ({
      ...{ number, name: `Shop ${number}`, mcc: "5499", currency: "RUB", product: "demo", bankAccount: BANK_ACCOUNT },
      terminals: [{ number: terminal, vseplatezhi: { key, notifyUrl } }],
    })),
    isNotified: () => unheard.size === 0,
    async openPage(url, shop, fields) {
      const answer = await post(`${url}/main`, shop, {
        orderId: String(++lastOrder),
        amount: AMOUNT,
        clientBackUrl: "https://shop.example/",
        ...fields,
      });
      insist(answer.status === 303, "an order", answer);
      return String(answer.headers.location);
    },
    async checkout(url, shop, fields) {
      const pageUrl = await shops.openPage(url, shop, { orderId: newOrder(shop), ...fields });
      const page = await send(pageUrl);
      insist(page.status === 200, "a payment page", page);
      const paid = await send(
        `${pageUrl}/card`,
        JSON.stringify({ attemptKey: randomUUID(), card: CARD, browser: BROWSER }),
      );
      insist(
        paid.status === 200 && (JSON.parse(String(paid.body)) as PageAnswer).view.step.name === "paid",
        "a card",
        paid,
      );
    },
    async subscribe(url, some) {
      for (const shop of some) shop.paid = [];
      for (const shop of some) await shops.checkout(url, shop, { recurrent: "true" });
      await until(shops.isNotified);
    },
    async charge(url, shop) {
      const orderId = newOrder(shop);
      const answer = await post(`${url}/recurrent`, shop, {
        orderId,
        amount: AMOUNT,
        recurrentTemplateId: shop.template ?? "",
      });
      insist(
        String(answer.body) === JSON.stringify({ data: { orderId, amount: AMOUNT } }),
        "a recurring charge",
        answer,
      );
    },
    async askStatus(url, shop) {
      const orderId = shop.paid[++lastOrder % shop.paid.length] ?? "";
      const answer = await post(`${url}/api/order/status`, shop, { orderId });
      insist(
        answer.body.includes(`"orderId":"${orderId}"`) && answer.body.includes('"orderStatusCode":"2"'),
        "a status request",
        answer,
      );
    },
  };
  return shops;
}

/** Gives each item in turn, for ever. */
export function inTurn<Item>(items: readonly Item[]): () => Item {
  let index = 0;
  return () => items[index++ % items.length] as Item;
}
