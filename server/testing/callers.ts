import { createHash, createPublicKey, sign } from "node:crypto";
import { signed } from "../../sandbox/demo/shop/gateway-client.ts";
import { agentKey } from "./vseplatezhi-agent.ts";

/** A Pay-logic widget point on a shop's terminal. It signs in this process, for tests that send a great deal. */
export async function addPoint(gateway, shop, block = {}) {
  const point = Number(shop.credentials.merchant);
  const publicKey = createPublicKey(agentKey()).export({ type: "spki", format: "pem" });
  await shop.configure({ terminal: { psp: { point, services: [8], publicKey, ...block } } });
  const signatureOf = (path, body) =>
    sign("sha256", Buffer.concat([Buffer.from(`POST${path}`), Buffer.from(body)]), agentKey()).toString("base64");
  return (path, body, signature = signatureOf(path, body)) =>
    fetch(gateway.url + path, { method: "POST", body, headers: { "psp-point": String(point), "psp-sign": signature } });
}

export const pspOrder = (fields) => ({
  id: crypto.randomUUID(),
  currency: "RUB",
  sum: 100_00,
  date: "2024-11-07T08:29:16.784Z",
  service: 8,
  product: "Книга",
  ...fields,
});

export const signedForm = (credentials, fields) => new URLSearchParams(signed(credentials, fields));

export function chronopayXml({ sharedSecret, product }, opcode, customer, more = "") {
  const hash = createHash("md5").update(`${sharedSecret}-${opcode}-${product}`).digest("hex");
  return `<request><Opcode>${opcode}</Opcode><hash>${hash}</hash><Customer>${customer}</Customer><Product>${product}</Product>${more}</request>`;
}
