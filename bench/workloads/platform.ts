// A marketplace on the native API: its sellers, its charges, and the server that hears its webhooks.
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Teardown } from "../../server/platform/jobs/teardown.ts";
import { insist, send } from "../rig/http.ts";
import { BANK_ACCOUNT, CARD } from "./shops.ts";

const SECRET_KEY = `sk_benchmark_${"0".repeat(32)}`;
const SHARE = { amount: 30_00, commission: 3_00 };

export interface Marketplace {
  /** For a parties file. */
  merchant: object;
  addSeller(url: string): Promise<string>;
  /** Takes a first payment, and returns its mandate. */
  subscribe(url: string): Promise<string>;
  /** With a share for each of these sellers. */
  charge(url: string, mandateId: string, sellerIds: readonly string[]): Promise<void>;
  /** Whether a webhook has come for each charge. */
  isNotified(): boolean;
}

export async function openMarketplace(teardown: Teardown): Promise<Marketplace> {
  let unheard = 0;
  const receiver = createServer((request, response) =>
    request.resume().on("end", () => {
      unheard--;
      response.writeHead(200, { "content-length": 0 }).end();
    }),
  );
  await once(receiver.listen(0, "127.0.0.1"), "listening");
  teardown.add(async () => receiver.close().closeAllConnections());
  const api = {
    ...{ secretKey: SECRET_KEY, webhookSecret: `whsec_${"A".repeat(32)}`, webhookEvents: ["payment.succeeded"] },
    webhookUrl: `http://127.0.0.1:${(receiver.address() as AddressInfo).port}/`,
  };

  async function post(
    url: string,
    path: string,
    body: object,
  ): Promise<{ id: string; mandateId: string; status: string }> {
    const answer = await send(`${url}/v1${path}`, JSON.stringify(body), { authorization: `Bearer ${SECRET_KEY}` });
    insist(answer.status === 200 || answer.status === 201, path, answer);
    return JSON.parse(String(answer.body));
  }

  return {
    merchant: {
      ...{ number: "999", name: "Marketplace", mcc: "5399", currency: "RUB", product: "demo", platform: true },
      terminals: [{ number: "1", api }],
    },
    addSeller: async (url) => (await post(url, "/sellers", { name: "Seller", bankAccount: BANK_ACCOUNT })).id,
    async subscribe(url) {
      unheard++;
      const { id } = await post(url, "/payments", { amount: 100_00, mandate: "recurring" });
      return (await post(url, `/test/payments/${id}/pay`, { card: CARD.number })).mandateId;
    },
    async charge(url, mandateId, sellerIds) {
      unheard++;
      const splits = sellerIds.length > 0 ? sellerIds.map((sellerId) => ({ sellerId, ...SHARE })) : undefined;
      await post(url, `/mandates/${mandateId}/charges`, {
        amount: Math.max(100_00, sellerIds.length * SHARE.amount),
        splits,
      });
    },
    isNotified: () => unheard <= 0,
  };
}
