// The plug-in's receipt lines, held to a real gateway whose terminal is strict about the law.
import fc from "fast-check";
import { expect, test } from "vitest";
import { useGateway } from "../../server/testing/gateway.ts";
import { orderOf, refundOf, startPhp, startShop } from "./testing/shop.ts";

const gateway = useGateway();
const seed = Number(process.env.SLUICE_FUZZ_SEED ?? 54);
const LONG = { timeout: 300_000 };

const sumOf = (lines) => lines.reduce((sum, { amount }) => sum + amount, 0);
const isExact = ({ price, quantity, amount }) => amount > 0 && price * quantity === amount;

async function receiptsOf(shop, order) {
  const { data } = await shop.merchant.api(`GET /fiscal-receipts?paymentId=${(await order.payment()).id}`);
  return data.reverse();
}

test("a coupon, delivery, a part capture, a closing receipt and refunds give these lines", async () => {
  const shop = await startShop(gateway, { receipts: "yes", capture: "manual", vat: "5" });
  const cups = { name: "Чашка &laquo;Утро&raquo; <b>0,3</b>\nл", quantity: 3, amount: 100_00, percent: 22 };
  const tea = { name: "Чай", amount: 50_00, percent: 10 };
  const others = [
    { name: "Подарок", amount: 0 },
    { type: "shipping", name: "—", amount: 30_00 },
  ];
  const order = await shop.order(orderOf([cups, tea, ...others]));
  await order.pay();
  await order.refund({ ...refundOf(50_00, [{ ...tea, id: 2 }]), refund_payment: false });
  await order.act("capture");
  await order.refund(refundOf(33_33, [{ ...cups, id: 1, quantity: 1, amount: 33_33 }]));
  await order.edit({ status: "completed" });
  await order.act("close_receipt");
  await order.refund(refundOf(10_00));
  const cup = "Чашка «Утро» 0,3 л";
  const inWords = ({ name, quantity, price, vat, subject }) => `${name} ${quantity}×${price} ${vat} ${subject}`;
  expect((await receiptsOf(shop, order)).map(({ kind, lines }) => [kind, ...lines.map(inWords)])).toEqual([
    ["sale", `${cup} 2×3333 22/122 goods`, `${cup} 1×3334 22/122 goods`, "Доставка 1×3000 5/105 service"],
    ["refund", `${cup} 1×3333 22/122 goods`],
    ["sale", `${cup} 1×3333 22 goods`, `${cup} 1×3334 22 goods`, "Доставка 1×3000 5 service"],
    ["refund", `${cup} 1×345 22 goods`, `${cup} 1×345 22 goods`, "Доставка 1×310 5 service"],
  ]);
});

test("a tax that is no rate of VAT stops the payment, and is named", async () => {
  const shop = await startShop(gateway, { receipts: "yes" });
  const order = await shop.order(orderOf([{ name: "Чай", amount: 100_00, percent: 18 }]));
  await expect(order.place()).rejects.toThrow("“Чай” is taxed at 18%");
});

test("seventy items whose prices do not divide still fit the hundred lines of a receipt", async () => {
  const shop = await startShop(gateway, { receipts: "yes" });
  const items = Array.from({ length: 70 }, (_, n) => ({ name: `${n} ${"я".repeat(200)}`, quantity: 3, amount: 1_00 }));
  const order = await shop.order(orderOf(items));
  await order.pay();
  expect((await receiptsOf(shop, order))[0].lines).toHaveLength(70);
});

const share = fc.double({ min: 0.01, max: 1, noNaN: true });
const partOf = (amount, ratio) => Math.max(1, Math.floor(amount * ratio));

test("lines add up for any amounts, and refunds never take more than a line has", LONG, async () => {
  const call = startPhp();
  const item = fc.record({
    name: fc.constantFrom("a", "b", "c"),
    amount: fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9e10 })),
    quantity: fc.oneof(fc.integer({ min: 0, max: 1000 }), fc.constant(0.25)),
    vat: fc.constantFrom("none", "22"),
    subject: fc.constant("goods"),
  });
  const items = fc.array(item, { minLength: 1, maxLength: 12 });
  const property = fc.asyncProperty(items, items, share, share, async (sold, returned, paid, back) => {
    const amount = partOf(sumOf(sold), 1.2 * paid);
    const lines = await call("linesOfSale", sold, amount, "full-payment");
    const left = lines.map((line, place) => ({ ...line, place }));
    const refund = await call("linesOfRefund", left, returned, partOf(amount, back));
    expect([sumOf(lines), sumOf(refund)]).toEqual([amount, partOf(amount, back)]);
    expect([...lines, ...refund].filter((line) => !isExact(line))).toEqual([]);
    expect(refund.filter(({ amount, place }) => amount > left[place].amount)).toEqual([]);
  });
  await fc.assert(property, { seed, numRuns: 2000 });
});

const itemOfType = (type, amount, quantity = fc.constant(1)) =>
  fc.record({
    ...{ type: fc.constant(type), amount, quantity },
    name: fc.oneof(
      fc.constantFrom("Чай", "чай", "Кофе &amp; сливки", "★"),
      fc.string({ unit: "binary", size: "medium" }),
    ),
    percent: fc.constantFrom(undefined, 0, 5, 7, 10, 22),
  });

/** Goods are after their coupons. A negative fee is a discount, and the total may differ by rounding or a gift card. */
const purchase = fc.record({
  first: itemOfType("line_item", fc.integer({ min: 60_00, max: 900_00 }), fc.integer({ min: 1, max: 7 })),
  goods: fc.array(itemOfType("line_item", fc.nat(500_00), fc.constantFrom(1, 2, 3, 11, 0.5)), { maxLength: 4 }),
  fees: fc.array(itemOfType("fee", fc.integer({ min: -10_00, max: 20_00 })), { maxLength: 2 }),
  delivery: fc.array(itemOfType("shipping", fc.nat(300_00)), { maxLength: 1 }),
  difference: fc.constantFrom(0, 0, 1, -1, 49, -15_00),
  captured: share,
  refunds: fc.array(fc.record({ ratio: share, item: fc.option(fc.nat()) }), { maxLength: 3 }),
  completedAt: fc.nat(4),
});

test.each([
  { capture: "automatic", receipt_method: "full-prepayment" },
  { capture: "manual", receipt_method: "full-payment" },
])("the gateway takes the lines of any order and its refunds, with %o", LONG, async (settings) => {
  const shop = await startShop(gateway, { receipts: "yes", vat: "22", ...settings });
  const property = fc.asyncProperty(purchase, async ({ first, goods, fees, delivery, difference, ...then }) => {
    const items = [first, ...goods, ...fees, ...delivery];
    let left = sumOf(items) + difference;
    await shop.call("emptyCart");
    const order = await shop.order(orderOf(items, left));
    await order.pay();
    if (settings.capture === "manual") {
      const less = first.amount - partOf(first.amount, Math.max(then.captured, 0.7));
      left -= less;
      items[0] = { ...first, amount: first.amount - less };
      await order.edit({ ...orderOf(items, left), status: "processing" });
    }
    const moved = [`sale ${left}`];
    for (const [turn, { ratio, item }] of [...then.refunds, { ratio: 1, item: null }].entries()) {
      if (left === 0) break;
      if (turn === then.completedAt) await order.edit({ status: "completed" });
      const index = item === null ? -1 : item % items.length;
      const amount = Math.min(left, partOf(items[index]?.amount ?? left, ratio));
      await order.refund(refundOf(amount, index < 0 ? [] : [{ ...items[index], id: index + 1, amount }]));
      moved.push(`refund ${amount}`);
      left -= amount;
    }
    const receipts = (await receiptsOf(shop, order)).filter(({ purpose }) => purpose === "payment");
    expect(receipts.map(({ kind, lines }) => `${kind} ${sumOf(lines)}`)).toEqual(moved);
    expect(receipts.flatMap(({ lines }) => lines).filter((line) => !isExact(line))).toEqual([]);
    expect(await order.payment("/receipt-lines")).toMatchObject({ refundable: [], prepaid: [] });
    expect((await order.read()).notes.filter((note) => note.includes("refused"))).toEqual([]);
  });
  await fc.assert(property, { seed, numRuns: 25 });
});
