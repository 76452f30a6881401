import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway();
const result = ({ code, status }) => code ?? status;
const charge = async (payment, kind, amount, more) => result(await payment.do("charges", { kind, amount, ...more }));

test("delayed charges total no more than the first amount, also when one follows another", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  expect(await payment.do("charges", { kind: "delayed", amount: 1_000_000 })).toMatchObject({
    http: 409,
    detail: "charges after this payment may total 100.00 RUB, and 0.00 RUB is taken",
  });
  const first = await payment.do("charges", { kind: "delayed", amount: 60_00, reference: "first" });
  const after = (amount) => shop.api(`POST /payments/${first.id}/charges`, { kind: "delayed", amount });
  expect([result(await after(40_01)), result(await after(40_00)), await charge(payment, "delayed", 1)]).toEqual([
    "charge_not_allowed",
    "succeeded",
    "charge_not_allowed",
  ]);
  expect(await payment.do("charges", { kind: "delayed", amount: 60_00, reference: "first" })).toMatchObject({
    id: first.id,
  });
});

test("of ten delayed charges of 30.00 at once, three are made", async () => {
  const payment = await (await gateway.shop()).paid();
  const results = await Promise.all(Array.from({ length: 10 }, () => charge(payment, "delayed", 30_00)));
  expect(results.sort()).toEqual([...Array(7).fill("charge_not_allowed"), ...Array(3).fill("succeeded")]);
});

test("a delayed hold cannot be raised", async () => {
  const shop = await gateway.shop();
  const { id } = await (await shop.paid()).do("charges", { kind: "delayed", amount: 100_00, capture: "manual" });
  expect(await shop.api(`POST /payments/${id}/increment`, { amount: 1 })).toMatchObject({ decline: { code: "61" } });
});

test("they end with a full refund, and not with a partial one", async () => {
  const payment = await (await gateway.shop()).paid();
  await payment.do("refunds", { amount: 99_00 });
  expect(await charge(payment, "delayed", 1_00)).toBe("succeeded");
  await payment.do("refunds");
  expect(await charge(payment, "delayed", 1_00)).toBe("charge_not_allowed");
});

test("they end with the card's removal, for every earlier payment with it, and saving it again does not revive them", async () => {
  const shop = await gateway.shop();
  const save = () => shop.paid({ userId: "anna" }, CARDS.visa, { remember: true });
  const [typed, saved] = [await shop.paid(), await save()];
  const [{ id }] = (await shop.api("GET /saved-cards?userId=anna")).data;
  await shop.api(`DELETE /saved-cards/${id}`);
  const later = await save();
  const results = [];
  for (const payment of [typed, saved, later]) results.push(await charge(payment, "delayed", 1_00));
  expect(results).toEqual(["charge_not_allowed", "charge_not_allowed", "succeeded"]);
});

test("a no-show is bounded by its hold, or after a card check by the terminal's amount", async () => {
  const shop = await gateway.shop();
  const [hold, check] = [await shop.held(), await shop.paid({ amount: 0 })];
  await hold.do("cancel");
  expect([await charge(hold, "no-show", 100_01), await charge(hold, "no-show", 100_00)]).toEqual([
    "charge_not_allowed",
    "succeeded",
  ]);
  expect([await charge(check, "no-show", 5000_01), await charge(check, "no-show", 5000_00)]).toEqual([
    "charge_not_allowed",
    "succeeded",
  ]);
});

test("the operator can widen or forbid them, and they end after the terminal's days", async () => {
  const shop = await gateway.shop({ terminal: { linkedCharges: { delayedPercent: 300, noShowPercent: 0 } } });
  const [payment, check] = [await shop.paid(), await shop.paid({ amount: 0 })];
  expect([await charge(payment, "delayed", 250_00), await charge(check, "no-show", 1_00)]).toEqual([
    "succeeded",
    "charge_not_allowed",
  ]);
  gateway.clock.advance(89 * DAY_MS);
  expect(await charge(payment, "delayed", 1_00)).toBe("succeeded");
  gateway.clock.advance(DAY_MS);
  expect(await charge(payment, "delayed", 1_00)).toBe("charge_not_allowed");
});
