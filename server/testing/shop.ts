import { randomBytes } from "node:crypto";
import { signed } from "../../sandbox/demo/shop/gateway-client.ts";
import { apiOf } from "./api.ts";
import { openPage } from "./payer.ts";
import { startReceiver } from "./receiver.ts";

let lastNumber = 5000;

/** A merchant that integrates from outside, and signs with the demo shop's code, not the gateway's. */
export async function createShop(
  gateway,
  {
    tariff = { percent: "2.00" },
    product: terms,
    merchant = {},
    terminal = {},
    vseplatezhi = {},
    api = {},
    chronopay = {},
  } = {},
) {
  const number = String(++lastNumber);
  const receiver = await startReceiver();
  const credentials = { merchant: number, terminal: "1001", key: randomBytes(20).toString("hex") };
  const secretKey = `sk_${randomBytes(20).toString("hex")}`;
  const webhookSecret = `whsec_${randomBytes(24).toString("base64")}`;
  const product = {
    product: `${number.padStart(6, "0")}-0001-0001`,
    sharedSecret: "секрет",
    allowedIps: ["127.0.0.1"],
  };
  let lastOrderId = 0;

  async function configure(changes = {}) {
    const block = { key: credentials.key, notifyUrl: `${receiver.url}/vp`, ...vseplatezhi, ...changes.vseplatezhi };
    const blocks = {
      vseplatezhi: block,
      api: { secretKey, webhookSecret, ...api, ...changes.api },
      chronopay: { ...product, ...chronopay },
    };
    const terminals = [
      { number: "1001", ...terminal, ...changes.terminal, ...blocks },
      ...(changes.otherTerminals ?? []),
    ];
    const fields = {
      number,
      name: "ООО «Пример»",
      mcc: "4900",
      currency: "RUB",
      ...(terms ? { product: `p${number}` } : { tariff: `t${number}` }),
      ...merchant,
      ...changes.merchant,
    };
    const tariffs = [{ code: `t${number}`, ...(changes.tariff ?? tariff) }];
    const own = { code: `p${number}`, approval: "all-contracts", tariff: `t${number}`, ...terms, ...changes.product };
    const result = await gateway.apply({
      tariffs,
      products: terms ? [own] : [],
      merchants: [{ ...fields, terminals }],
    });
    if (result.problems) throw new Error(JSON.stringify(result.problems));
  }
  await configure();
  const [{ id: partyId }] = await gateway.sql`select id from parties where code = ${number}`;

  const shop = {
    partyId,
    credentials,
    receiver,
    secretKey,
    webhookSecret,
    ...product,
    ...apiOf(gateway, secretKey),
    configure,
    close: receiver.close,
    form: (fields = {}) => ({
      orderId: String(++lastOrderId),
      amount: "100.00",
      clientBackUrl: "https://shop.example/back",
      ...fields,
    }),
    postRaw: (path, body, headers) => fetch(gateway.url + path, { method: "POST", body, headers, redirect: "manual" }),
    post: (path, fields) => shop.postRaw(path, new URLSearchParams(signed(credentials, fields))),
    /** Posts the signed form as the payer's browser would, and returns the page that it lands on. */
    async order(fields) {
      const form = shop.form(fields);
      const response = await shop.post("/main", form);
      if (response.status !== 303)
        throw new Error(`/main said ${response.status}: ${response.headers.get("x-sluice-error")}`);
      return Object.assign(openPage(response.headers.get("location")), { orderId: form.orderId });
    },
    status: async ({ orderId }, path = "/api/order/status") => (await (await shop.post(path, { orderId })).json()).data,
    stateOf: async (order) => (await shop.status(order)).orderStatusCode,
    notifications: () =>
      receiver.requests
        .filter(({ path }) => path === "/vp")
        .map(({ body }) => Object.fromEntries(new URLSearchParams(body))),
    documents: ({ orderId }) => gateway.sql`
      select d.* from documents d join orders o on o.party_id = d.party_id and o.id = d.order_id
      where d.party_id = ${partyId} and o.reference = ${orderId} order by d.number`,
  };
  return shop;
}
