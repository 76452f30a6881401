// All that a shop needs to speak the VsePlatezhi merchant protocol. It shares no code with the gateway.
import { createHmac, timingSafeEqual } from "node:crypto";

export type Fields = Record<string, string>;

export interface Credentials {
  merchant: string;
  terminal: string;
  key: string;
}

function signatureOf(fields: Fields, key: string): string {
  const hmac = createHmac("sha256", Buffer.from(key, "hex"));
  for (const name of Object.keys(fields).sort()) {
    const value = fields[name];
    if (name !== "sign" && value) hmac.update(`${Buffer.byteLength(value)}${value}`);
  }
  return hmac.digest("hex");
}

export function signed({ merchant, terminal, key }: Credentials, fields: Fields): Fields {
  const all = { ...fields, merchant, terminal };
  return { ...all, sign: signatureOf(all, key) };
}

export function isGenuine({ key }: Credentials, fields: Fields): boolean {
  const [given, expected] = [Buffer.from(fields.sign ?? ""), Buffer.from(signatureOf(fields, key))];
  return given.length === expected.length && timingSafeEqual(given, expected);
}

export interface OrderStatus {
  amount: string;
  orderStatusCode: string;
  orderStatusText: string;
  createdRecurrentTemplateId?: string;
}

function post(url: string, credentials: Credentials, fields: Fields): Promise<Response> {
  return fetch(url, {
    method: "POST",
    body: new URLSearchParams(signed(credentials, fields)),
    redirect: "manual",
    signal: AbortSignal.timeout(30_000),
  });
}

/** Posts the order from the shop's server, and gives the address of its page. */
export async function pageOfOrder(
  gatewayUrl: string,
  credentials: Credentials,
  fields: Fields,
): Promise<string | null> {
  const answer = await post(`${gatewayUrl}/main`, credentials, fields);
  await answer.arrayBuffer();
  return answer.headers.get("location");
}

/** The order's status tells how it went. */
export async function chargeTemplate(gatewayUrl: string, credentials: Credentials, fields: Fields): Promise<void> {
  await (await post(`${gatewayUrl}/recurrent`, credentials, fields)).arrayBuffer();
}

/** Nothing if the gateway does not know the order or cannot be reached. */
export async function orderStatus(
  gatewayUrl: string,
  credentials: Credentials,
  orderId: string,
): Promise<OrderStatus | undefined> {
  try {
    const answer = await post(`${gatewayUrl}/api/order/status`, credentials, { orderId });
    return answer.ok ? ((await answer.json()) as { data: OrderStatus }).data : undefined;
  } catch {
    return undefined;
  }
}
