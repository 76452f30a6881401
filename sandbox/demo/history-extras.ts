// What the demo shop does besides its plain sales, so that no page of its cabinet is empty.
import { basketOf, DEMO_SELLERS, GOODS } from "./marketplace.ts";

type Answer = Record<string, string>;

export interface Shop {
  /** Posts to the native API. */
  api(path: string, body?: object): Promise<Answer>;
  webUrl: string;
}

/** One of sixty payers, most of whom come back. */
export function payerOf(number: number): { userId: string; email: string; phone: string } {
  const id = 1 + (number % 60);
  return {
    userId: `customer-${id}`,
    email: `payer${id}@example.com`,
    phone: `+7913555${String(100 + id).padStart(4, "0")}`,
  };
}

export const receiptFor = (name: string, price: number): object => ({ lines: [{ name, price, vat: "22" }] });

async function paid({ api }: Shop, order: object, payer: object = {}): Promise<Answer> {
  const { id } = await api("/payments", order);
  return api(`/test/payments/${id}/pay`, { card: "2200000000000004", ...payer });
}

async function setUp({ api, webUrl }: Shop): Promise<void> {
  await api("/api-keys", { name: "1С", scopes: ["payments:read", "balance:read"] });
  for (const scheme of ["mir", "visa"]) await api("/updater-registrations", { scheme });
  // The sandbox may have another port at the next start, so the endpoint is left disabled.
  const { id } = await api("/webhook-endpoints", { url: `${webUrl}/shop/webhooks`, events: ["refund.*"] });
  await api(`/webhook-endpoints/${id}/disable`);
}

/** The second subscriber's card has no money for later charges, the third pauses and the fourth leaves. */
async function subscribe(shop: Shop, day: number): Promise<void> {
  const [turn, description] = [Math.floor(day / 3), "Кофе каждую неделю"];
  const consent = {
    amount: 0,
    mandate: "recurring",
    mandateTerms: { amount: 690_00, interval: "week" },
    ...payerOf(day),
  };
  const { mandateId } = await paid(shop, consent, turn % 7 === 1 ? { card: "4000000000005118" } : {});
  const terms = { amount: 690_00, interval: "week", description, receipt: receiptFor(description, 690_00) };
  const { id } = await shop.api(`/mandates/${mandateId}/subscriptions`, { ...terms, reference: `club-${turn + 1}` });
  if (turn === 2) await shop.api(`/subscriptions/${id}/pause`);
  if (turn === 3) await shop.api(`/subscriptions/${id}/cancel`);
}

async function sellByInstalments(shop: Shop, day: number): Promise<void> {
  const [description, amount] = ["Кофемашина", 24_000_00];
  const order = { amount, description, instalments: "required", receipt: receiptFor(description, amount) };
  await paid(shop, { ...order, ...payerOf(day + 30) }, { instalments: 4 });
}

async function takePrepayment(shop: Shop, day: number): Promise<void> {
  const line = { name: "Кофемолка под заказ", price: 8_900_00, vat: "22/122", method: "full-prepayment" };
  await paid(shop, { amount: line.price, description: line.name, receipt: { lines: [line] }, ...payerOf(day + 20) });
}

async function sendInvoice({ api }: Shop, day: number): Promise<void> {
  await api("/payment-links", { amount: 900_00, description: `Дегустация № ${day + 1}`, singleUse: day > 0 });
}

/** One card has been replaced, one renewed, one closed, and two are as they were. */
async function checkCards({ api }: Shop): Promise<void> {
  const pans = ["4000000000006009", "4000000000006017", "4000000000006025", "4111111111111111", "2200000000000004"];
  await api("/account-updates", {
    cards: pans.map((pan, index) => ({ pan, expiry: "12/40", regNumber: `club-${index + 1}` })),
  });
}

/** In turn: a plain basket, one whose book comes back, and one that is held, of which only the mug has been delivered. */
async function sellBasket(shop: Shop, day: number): Promise<void> {
  const [turn, ids] = [Math.floor(day / 4) % 3, [] as string[]];
  for (const seller of DEMO_SELLERS) ids.push((await shop.api("/sellers", seller)).id ?? "");
  const [potter, bookseller] = ids;
  const { id } = await paid(shop, {
    ...basketOf(ids, turn === 2),
    reference: String(5000 + day),
    ...payerOf(day + 40),
  });
  if (turn === 1)
    await shop.api(`/payments/${id}/refunds`, { splits: [{ sellerId: bookseller, amount: GOODS[1].price }] });
  if (turn === 2) await shop.api(`/payments/${id}/release`, { sellerId: potter });
  if (day === 5) await shop.api("/transfers", { sellerId: potter, amount: 150_00, description: "Бонус за отзывы" });
}

export async function playExtras(shop: Shop, day: number): Promise<void> {
  if (day === 0) await setUp(shop);
  if (day % 3 === 0) await subscribe(shop, day);
  if (day % 4 === 1) await sellBasket(shop, day);
  if (day % 10 === 0) await sendInvoice(shop, day);
  if (day % 10 === 1) await sellByInstalments(shop, day);
  if (day % 14 === 1) await checkCards(shop);
  if (day % 13 === 2) await takePrepayment(shop, day);
}
