// The demo shop is a marketplace too: its two sellers, and a basket with goods from each.

const BANK = { bank: "АО «Демо Банк», г. Москва", bik: "044500002", correspondentAccount: "30101810000000000002" };

/** As `POST /v1/sellers` takes them. The same reference again gets the same seller. */
export const DEMO_SELLERS = [
  {
    ...{ reference: "seller-1", name: "Anna's Pottery", legalName: "ИП Гончарова Анна Сергеевна", inn: "770000000300" },
    ...{ phone: "+79135550001", email: "anna@pottery.sandbox.test" },
    bankAccount: { ...BANK, inn: "770000000300", account: "40802810200000000003" },
  },
  {
    ...{ reference: "seller-2", name: "Boris's Books", legalName: "ООО «Книги Бориса»", inn: "7700000023" },
    ...{ kpp: "770001001", phone: "+79135550002", email: "boris@books.sandbox.test" },
    bankAccount: { ...BANK, inn: "7700000023", kpp: "770001001", account: "40702810600000000004" },
  },
] as const;

export const COMMISSION_PERCENT = 10;

/** One for each seller, in their order. */
export const GOODS = [
  { name: "Кружка ручной работы", price: 1200_00, vat: "none" },
  { name: "Книга о кофе", price: 800_00, vat: "10" },
] as const;

/** The shop's own part of the basket. */
export const DELIVERY = { name: "Доставка", price: 300_00, vat: "22", subject: "service" } as const;

export const BASKET_TOTAL = GOODS.reduce((total, { price }) => total + price, DELIVERY.price as number);

/** For `POST /v1/payments`. `sellerIds` are in the order of `DEMO_SELLERS`. */
export function basketOf(sellerIds: readonly string[], hold: boolean): object {
  const lines = GOODS.map((line, index) => ({ ...line, sellerId: sellerIds[index] }));
  return {
    amount: BASKET_TOTAL,
    description: "Кружка и книга",
    splits: lines.map(({ sellerId, price }) => ({
      sellerId,
      amount: price,
      commission: (price * COMMISSION_PERCENT) / 100,
      hold,
    })),
    receipt: { lines: [...lines, DELIVERY] },
  };
}
