import { expect, test } from "vitest";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway();
const cardsOf = async (shop, userid) => (await (await shop.order({ userid })).poll()).view.savedCards;
const payWith = (order, savedCardId, cvc = "123") =>
  order.call("card", { attemptKey: crypto.randomUUID(), card: { savedCardId, cvc }, browser: {} });

async function shopWithSavedCard() {
  const shop = await gateway.shop();
  await (await shop.order({ userid: "anna" })).enter(CARDS.mir, { remember: true });
  return { shop, id: (await cardsOf(shop, "anna"))[0].id };
}

test("a card is saved only when asked for, approved, and for a known user; and only once", async () => {
  const shop = await gateway.shop();
  await (await shop.order({ userid: "anna" })).enter(CARDS.visa);
  await (await shop.order({ userid: "anna" })).enter(CARDS.noFunds, { remember: true });
  await (await shop.order()).enter(CARDS.visa, { remember: true });
  expect([await cardsOf(shop, "anna"), await cardsOf(shop, "")]).toEqual([[], null]);
  for (const expiryYear of [2039, 2041])
    await (await shop.order({ userid: "anna" })).enter(CARDS.mir, { remember: true, expiryYear });
  expect(await cardsOf(shop, "anna")).toEqual([
    { id: expect.any(String), scheme: "mir", lastDigits: "0004", expiry: "12/41", isExpired: false },
  ]);
});

test("a saved card pays with its CVC and 3-D Secure, and is flagged as stored", async () => {
  const { shop, id } = await shopWithSavedCard();
  const order = await shop.order({ userid: "anna" });
  expect(await payWith(order, id, "")).toMatchObject({ invalid: ["cvc"] });
  const { receipt } = await payWith(order, id);
  expect((await gateway.book(`?rrn=${receipt.rrn}`)).transactions).toMatchObject([
    { storedCard: "Y", eci: "02", charged: 100_00 },
  ]);
});

test("no other user or merchant sees it, pays with it or deletes it", async () => {
  const { shop, id } = await shopWithSavedCard();
  for (const order of [
    await shop.order({ userid: "boris" }),
    await shop.order(),
    await (await gateway.shop()).order({ userid: "anna" }),
  ]) {
    expect(await payWith(order, id)).toMatchObject({ invalid: ["number"] });
    expect((await order.call("forget", { savedCardId: id })).view.savedCards ?? []).toEqual([]);
  }
  expect(await cardsOf(shop, "anna")).toHaveLength(1);
});

test("the link of an order that has ended shows and deletes nothing", async () => {
  const { shop, id } = await shopWithSavedCard();
  const order = await shop.order({ userid: "anna" });
  await order.cancel();
  expect((await order.call("forget", { savedCardId: id })).view.savedCards).toBeNull();
  expect(await cardsOf(shop, "anna")).toHaveLength(1);
});

test("the merchant lists and deletes it through the API, and its payment can still be refunded", async () => {
  const { shop } = await shopWithSavedCard();
  const [card] = (await shop.api("GET /saved-cards?userId=anna")).data;
  expect(card).toMatchObject({ mask: "220000******0004", expiryYear: 2040 });
  expect(await shop.api(`DELETE /saved-cards/${card.id}`)).toMatchObject({ deleted: true });
  expect(await cardsOf(shop, "anna")).toEqual([]);
  const [{ id }] = (await shop.api("GET /payments?status=succeeded")).data;
  expect(await shop.api(`POST /payments/${id}/refunds`)).toMatchObject({ status: "succeeded" });
});
