import { afterEach, describe, expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../platform/clock.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { expectBooksToAddUp } from "../../../testing/books.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { issuerOf } from "../../../testing/issuer.ts";
import { CARDS } from "../../../testing/payer.ts";
import { amend, historyOf } from "../documents/history.ts";
import { afterLateAdviceAnswer } from "./advice.ts";
import { decide } from "./decision.ts";
import { afterLateAnswer } from "./late-answer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "700" });
const { states, figuresOf, raised, soon, documentsOf } = issuerOf(gateway);
const office = backOfficeOf(gateway);
const keyOf = ({ party_id, id, order_id }) => ({ partyId: party_id, id, orderId: order_id });
const operatorSays = (outcome, document) => decide(gateway.deps, keyOf(document), { outcome, by: "operator" });
const hostSaysLate = (answer, document) =>
  amend(gateway.deps, keyOf(document), (history) => afterLateAnswer(history, answer));
const OWED = { rule: expect.stringMatching(/owed back to a payer's card/), count: 1 };

afterEach(() => gateway.issuerFaults({}));

describe("a capture that the host refuses", () => {
  test("is 402, fails the payment, frees the hold, and gives the merchant nothing to pay out or refund", async () => {
    const shop = await gateway.shop({ terminal: { multipleCaptures: true } });
    const payment = await shop.held({ amount: 1000_00 }, CARDS.noCaptures);
    const capture = () => payment.do("capture", { amount: 600_00, final: false }, { "idempotency-key": "k" });
    expect(await capture()).toMatchObject({ http: 402, code: "declined", decline: { code: "12" } });
    expect(await capture()).toMatchObject({ http: 402 });
    expect(await payment.get()).toMatchObject({
      status: "failed",
      amountCaptured: 0,
      amountCapturable: 0,
      decline: { code: "12" },
    });
    expect(await payment.do("refunds", { amount: 100_00 })).toMatchObject({ code: "not_captured" });
    expect(await shop.api("POST /payouts", { amount: 500_00 })).toMatchObject({ code: "insufficient_funds" });
    await expect.poll(() => figuresOf(payment)).toEqual({ net: 0, held: 0 });
    expect(await shop.eventTypes(payment.id)).toEqual(["payment.authorised", "payment.failed"]);
  });

  test("after silence ends the same way", async () => {
    const shop = await gateway.shop();
    const payment = await shop.held({}, CARDS.noCaptures);
    await gateway.issuerFaults({ lose: ["022"] });
    expect(await payment.do("capture")).toMatchObject({ http: 202, status: "processing" });
    await gateway.issuerFaults({});
    await soon(() => states(payment)).toEqual(["preauthorisation approved", "capture declined", "reversal approved"]);
    expect([await payment.get(), await shop.balance()]).toMatchObject([{ status: "failed" }, { amount: 0 }]);
  });

  test("leaves the earlier captures standing, and frees the rest with the payer's unused fee", async () => {
    const shop = await gateway.shop({
      terminal: { multipleCaptures: true },
      tariff: { percent: "2.00", paidBy: "payer" },
    });
    const payment = await shop.held({}, CARDS.visa, { agreedFee: "2.00" });
    await payment.do("capture", { amount: 50_00, final: false });
    await gateway.issuerFaults({ quirks: ["refuse-captures"] });
    expect(await payment.do("capture")).toMatchObject({ http: 402 });
    expect(await payment.get()).toMatchObject({
      status: "succeeded",
      amountCaptured: 50_00,
      amountCapturable: 0,
      payerFee: 1_00,
    });
    await expect.poll(() => figuresOf(payment)).toEqual({ net: 51_00, held: 0 });
    expect(await shop.eventTypes(payment.id)).toEqual(["payment.authorised", "payment.succeeded", "payment.reduced"]);
  });

  test("gives back what it took of a limit", async () => {
    const shop = await gateway.shop({ terminal: { overCapturePercent: 20, limits: { day: { amount: "210.00" } } } });
    await (await shop.held({}, CARDS.noCaptures)).do("capture", { amount: 120_00 });
    expect(await shop.paid({ amount: 110_00 })).toMatchObject({ status: "succeeded" });
  });

  test("is posted after all if the counterparty settles it", async () => {
    const shop = await gateway.shop();
    const payment = await shop.held({}, CARDS.noCaptures);
    await payment.do("capture", { amount: 60_00 });
    const [{ rrn }] = await documentsOf(payment);
    await office.load({ counterparty: "visa", file: "capture" }, [{ type: "sale", reference: rrn, amount: "60.00" }]);
    expect([await payment.get(), await shop.balance()]).toMatchObject([
      { status: "succeeded", amountCaptured: 60_00, decline: null },
      { amount: 58_80 },
    ]);
  });
});

describe("a capture that release 0.1 posted before the host had answered", () => {
  /** A silent capture, put into the form in which that release stored it. */
  async function storedEarly(shop) {
    const payment = await shop.held();
    await payment.do("capture", { amount: 60_00 });
    await gateway.issuerFaults({ lose: ["022"] });
    const [, capture] = await documentsOf(payment);
    await gateway.sql`update documents set state = 'pending', due_at = now(), completed_at = null, stan = '999' || right(stan, 3),
      tags = tags - 'awaitsHost' where id = ${capture.id}`;
    return payment;
  }

  test("cannot be refunded, shows in the audit once paid out, and is taken back if the host refuses it", async () => {
    const shop = await gateway.shop();
    const payment = await storedEarly(shop);
    expect([await payment.do("refunds"), await gateway.brokenRules()]).toMatchObject([{ code: "payment_busy" }, []]);
    await shop.api("POST /payouts", { amount: 50_00 });
    expect(await gateway.brokenRules()).toMatchObject([{ rule: expect.stringMatching(/paid out against/), count: 1 }]);
    await gateway.issuerFaults({ quirks: ["refuse-captures"] });
    await soon(payment.get).toMatchObject({ status: "failed", amountCaptured: 0 });
    expect([await shop.balance(), await gateway.brokenRules()]).toMatchObject([{ amount: -50_00 }, []]);
    expect((await shop.eventTypes(payment.id)).at(-1)).toBe("payment.failed");
  });
});

describe("a reversal that the host refuses", () => {
  test("of a sale goes back to the card as a credit, part by part, and the day reconciles", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.mir);
    await gateway.issuerFaults({ quirks: ["refuse-reversals"] });
    expect(await payment.do("cancel", { amount: 30_00 })).toMatchObject({ http: 200, amountCaptured: 70_00 });
    await gateway.issuerFaults({});
    expect(await payment.do("cancel")).toMatchObject({ http: 200, status: "cancelled" });
    await expect.poll(async () => (await states(payment)).filter((each) => each === "return approved")).toHaveLength(2);
    expect([await figuresOf(payment), await shop.balance()]).toMatchObject([{ net: 0 }, { amount: 0 }]);
    await office.close();
    await office.exchange();
    expect(await office.balances("RUB", [shop.partyId])).toEqual({});
    expect(
      await gateway.sql`select from clearing_items where party_id = ${shop.partyId} and match_id is null`,
    ).toHaveLength(0);
  });

  test("is owed to the payer, in the audit too, for as long as that credit is declined", async () => {
    const payment = await (await gateway.shop()).paid({}, CARDS.noRefunds);
    await gateway.issuerFaults({ quirks: ["refuse-reversals"] });
    await payment.do("cancel");
    await expect.poll(gateway.brokenRules).toMatchObject([OWED]);
    gateway.clock.advance(HOUR_MS);
    await expect
      .poll(async () => (await states(payment)).slice(2))
      .toEqual(["return declined", "return declined", "return pending"]);
    await operatorSays("approved", (await documentsOf(payment)).at(-1));
    expect(await gateway.brokenRules()).toEqual([]);
  });

  test("after a try whose answer was lost waits for the operator, since the payer may have the money already", async () => {
    const payment = await (await gateway.shop()).paid({}, CARDS.noReversals);
    await gateway.issuerFaults({ mute: ["042"] });
    await payment.do("cancel");
    await gateway.issuerFaults({});
    await soon(() => states(payment)).toEqual(["sale approved", "reversal unknown"]);
    expect(await gateway.brokenRules()).toMatchObject([OWED]);
    await operatorSays("declined", await raised(payment));
    await expect.poll(() => figuresOf(payment)).toEqual({ net: 0, held: 0 });
  });

  test("in a sure answer that a later try has overtaken is left to that try, and troubles no operator", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid();
    await gateway.issuerFaults({ lose: ["042"] });
    await payment.do("cancel");
    const [, reversal] = await documentsOf(payment);
    const refusal = { outcome: "declined", responseCode: "51", isCertain: true };
    const after = await amend(gateway.deps, keyOf(reversal), (history) => afterLateAdviceAnswer(history, refusal));
    expect(after).toMatchObject({ state: "pending", concern: null });
    await gateway.issuerFaults({});
    await soon(() => states(payment)).toEqual(["sale approved", "reversal approved"]);
  });

  test("of a hold is shown to the operator", async () => {
    const payment = await (await gateway.shop()).held({}, CARDS.noReversals);
    expect(await payment.do("cancel")).toMatchObject({ http: 200, status: "cancelled" });
    expect(await raised(payment)).toMatchObject({ kind: "reversal", state: "declined", concern: "reversal-refused" });
    await operatorSays("approved", await raised(payment));
    expect(await documentsOf(payment)).toMatchObject([{}, { state: "approved", concern: null }]);
  });

  test("of a refund is 402, and the refund stands", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.noReversals);
    const refund = await payment.do("refunds", { amount: 70_00 });
    expect(await payment.do(`refunds/${refund.id}/cancel`)).toMatchObject({ http: 402, decline: { code: "12" } });
    expect([await payment.get(), await shop.balance(), await figuresOf(payment)]).toMatchObject([
      { amountRefunded: 70_00, refunds: [{ status: "succeeded" }] },
      { amount: 28_00 },
      { net: 30_00 },
    ]);
  });

  test("of a refund, after a try whose answer was lost, is shown to the operator", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.noReversals);
    const refund = await payment.do("refunds", { amount: 70_00 });
    await gateway.issuerFaults({ mute: ["042"] });
    await payment.do(`refunds/${refund.id}/cancel`);
    await gateway.issuerFaults({});
    await soon(async () => (await documentsOf(payment))[2]).toMatchObject({
      state: "declined",
      concern: "reversal-refused",
    });
    await operatorSays("approved", await raised(payment));
    expect([await payment.get(), await shop.balance()]).toMatchObject([{ amountRefunded: 0 }, { amount: 98_00 }]);
  });

  test("of a sale that the host has since declined sends no credit to a card that was never charged", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.noReversals);
    const [sale] = await documentsOf(payment);
    await hostSaysLate({ outcome: "declined", responseCode: "05" }, sale);
    await payment.do("cancel");
    expect(await states(payment)).toEqual(["sale approved", "reversal unknown"]);
    for (const document of await documentsOf(payment)) await operatorSays("approved", document);
    expect([await states(payment), await shop.balance()]).toMatchObject([
      ["sale approved", "reversal approved"],
      { amount: 0 },
    ]);
  });

  test.each(["before", "after"])(
    "of a sale, after a try whose answer was lost, gives the merchant nothing on an approval that comes %s that",
    async (when) => {
      const shop = await gateway.shop();
      await gateway.issuerFaults({ quirks: ["refuse-reversals"], mute: ["042"] });
      const payment = await shop.paid({}, CARDS.silentIssuer);
      await expect.poll(async () => (await documentsOf(payment))[1]?.tags.harmlessTries).toBe(0);
      const [sale] = await documentsOf(payment);
      const approve = () => hostSaysLate({ outcome: "approved", responseCode: "00" }, sale);
      if (when === "before") await approve();
      await gateway.issuerFaults({ mute: [] });
      await expect.poll(() => states(payment)).toContain("reversal declined");
      if (when === "after") await approve();
      await expect.poll(() => states(payment)).toEqual(["sale unknown", "reversal declined"]);
      expect([await raised(payment), await shop.balance()]).toMatchObject([{ kind: "sale" }, { amount: 0 }]);
      await operatorSays("approved", sale);
      expect(await shop.balance()).toMatchObject({ amount: 98_00 });
    },
  );

  test("of an unanswered sale leaves the payment processing until the operator has asked the bank", async () => {
    const shop = await gateway.shop();
    await gateway.issuerFaults({ quirks: ["refuse-reversals"] });
    const payment = await shop.paid({}, CARDS.silentIssuer);
    const sale = await raised(payment);
    expect([await payment.get(), await gateway.brokenRules()]).toMatchObject([{ status: "processing" }, [OWED]]);
    await operatorSays("approved", sale);
    expect([await payment.get(), await shop.balance()]).toMatchObject([{ status: "succeeded" }, { amount: 98_00 }]);
  });
});

test("a doubtful decline that overtakes recovery leaves the sale for recovery to reverse", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid({}, CARDS.noFunds);
  const history = await historyOf(gateway.deps, keyOf((await documentsOf(payment))[0]));
  const claimed = { ...history, document: { ...history.document, state: "pending" } };
  expect(await afterLateAnswer(claimed, { outcome: "declined", responseCode: "Q9", isDoubtful: true })).toEqual([]);
});

test("a settlement line that cannot be posted holds up no other", async () => {
  const shop = await gateway.shop({ terminal: { capturePeriodDays: 1 } });
  const hold = await shop.held({}, CARDS.noCaptures);
  gateway.clock.advance(DAY_MS);
  await expect.poll(hold.get).toMatchObject({ status: "expired" });
  const reauthorise = () => hold.do("charges", { kind: "reauthorisation", amount: 100_00 });
  const [replaced, other] = [await reauthorise(), await shop.held({}, CARDS.noCaptures)];
  for (const { id } of [replaced, other]) await shop.api(`POST /payments/${id}/capture`, {});
  expect(await reauthorise()).toMatchObject({ status: "authorised" });
  const lineFor = async (each) => ({ type: "sale", reference: (await documentsOf(each))[0].rrn, amount: "100.00" });
  await office.load({ counterparty: "visa", file: "replaced" }, [await lineFor(replaced), await lineFor(other)]);
  expect([await shop.api(`GET /payments/${replaced.id}`), await other.get()]).toMatchObject([
    { status: "failed" },
    { status: "succeeded" },
  ]);
});

test("what a partial capture has left of a hold can be released, in parts or whole", async () => {
  const shop = await gateway.shop({ terminal: { multipleCaptures: true } });
  const payment = await shop.held();
  await payment.do("capture", { amount: 60_00, final: false });
  expect(await payment.do("cancel", { amount: 10_00 })).toMatchObject({ http: 200, amountCapturable: 30_00 });
  expect(await payment.do("cancel")).toMatchObject({ status: "succeeded", amountCaptured: 60_00, amountCapturable: 0 });
  expect(await figuresOf(payment)).toEqual({ net: 60_00, held: 0 });
  expect(await payment.do("cancel")).toMatchObject({ code: "already_captured" });
});

test("after all of that, each merchant's balance transactions add up", async () => {
  for (const shop of gateway.shops) await expectBooksToAddUp(shop);
});
