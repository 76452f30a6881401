import { afterEach, describe, expect, test } from "vitest";
import { SECOND_MS } from "../../../platform/clock.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { issuerOf } from "../../../testing/issuer.ts";
import { CARDS } from "../../../testing/payer.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "700" });
const { states, figuresOf, raised, soon, documentsOf, payOut, command } = issuerOf(gateway);
const office = backOfficeOf(gateway);

afterEach(() => gateway.issuerFaults({}));

/** A merchant with 1,000.00 available. */
async function funded() {
  const shop = await gateway.shop({ tariff: { percent: "0" } });
  await shop.paid({ amount: 1000_00 });
  return shop;
}

describe("a credit whose result is unknown", () => {
  test('keeps its reserve through any number of "not found", and is posted when the approval comes', async () => {
    const shop = await funded();
    await gateway.issuerFaults({ misses: 5 });
    const payout = await payOut(shop, 1000_00, CARDS.slowCredits);
    const notFound = async () => (await documentsOf(payout))[1].tags.notFound;
    for (const count of [1, 2, 3, 4]) {
      await expect.poll(notFound).toBe(count);
      if (count < 4) gateway.clock.advance(4 * SECOND_MS);
    }
    expect([await payout.status(), await shop.balance()]).toMatchObject([
      "processing",
      { amount: 0, payoutsInFlight: 1000_00 },
    ]);
    expect(await shop.api("POST /payouts", { amount: 1000_00 })).toMatchObject({ code: "insufficient_funds" });
    await soon(payout.status).toBe("succeeded");
    expect([await shop.balance(), await figuresOf(payout)]).toMatchObject([
      { amount: 0, payoutsInFlight: 0 },
      { net: -1000_00 },
    ]);
    expect((await shop.api("GET /events")).data.map(({ type }) => type)).toEqual([
      "payout.succeeded",
      "payment.succeeded",
    ]);
  });

  test("is the same for a refund", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.slowCredits);
    expect(await payment.do("refunds", { amount: 70_00 })).toMatchObject({ status: "pending" });
    await soon(payment.get).toMatchObject({ amountRefunded: 70_00, refunds: [{ status: "succeeded" }] });
    expect([await shop.balance(), await figuresOf(payment)]).toMatchObject([
      { amount: 28_00, refundsInFlight: 0 },
      { net: 30_00 },
    ]);
    expect(await shop.eventTypes(payment.id)).toEqual(["payment.succeeded", "refund.succeeded"]);
  });

  test("fails if the host answers late and then accepts its reversal", async () => {
    const shop = await funded();
    const payout = await payOut(shop, 400_00, CARDS.lateIssuer);
    await soon(() => states(payout)).toEqual(["payout reversed", "reversal approved"]);
    expect([await shop.balance(), await figuresOf(payout)]).toMatchObject([{ amount: 1000_00 }, { net: 0 }]);
  });

  test("and which cannot be reversed is decided by the operator's command, which is logged", async () => {
    const shop = await funded();
    const payout = await payOut(shop, 400_00, CARDS.finalCredits);
    const { number, rrn } = await raised(payout);
    expect([await payout.status(), await shop.balance()]).toMatchObject(["processing", { payoutsInFlight: 400_00 }]);
    expect((await command("show")).stdout).toContain(`${number},reversal-refused,payout,unknown,400.00,RUB,`);
    expect(await command("resolve", "approved", number, "--reason", `the bank has ${rrn}`)).toMatchObject({ code: 0 });
    expect([await payout.status(), await shop.balance()]).toMatchObject([
      "succeeded",
      { amount: 600_00, payoutsInFlight: 0 },
    ]);
    expect(await command("resolve", "declined", number, "--reason", "a slip")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("it is approved and posted"),
    });
    const logged = await gateway.sql`select detail from audit_log where action = 'transaction resolve' order by id`;
    expect(logged.map(({ detail }) => detail).slice(0, 2)).toEqual([
      `approved ${number} reason=the bank has ${rrn}`,
      "done",
    ]);
  });

  test("or in the cabinet, where failing it frees the reserve", async () => {
    const [shop, operator] = [await funded(), await signedIn(gateway, "operator")];
    const payout = await payOut(shop, 400_00, CARDS.finalCredits);
    const { id, rrn } = await raised(payout);
    expect((await operator("GET /undecided")).data).toMatchObject([
      { id, rrn, doubt: "reversal-refused", amount: 400_00 },
    ]);
    const decide = (body) => operator(`POST /parties/${shop.partyId}/undecided/${id}`, body);
    expect(await decide({ outcome: "declined" })).toMatchObject({ errors: [{ path: "reason" }] });
    expect(await decide({ outcome: "declined", reason: "the bank says so" })).toMatchObject({ state: "declined" });
    expect([await payout.status(), await shop.balance()]).toMatchObject([
      "failed",
      { amount: 1000_00, payoutsInFlight: 0 },
    ]);
    expect((await operator("GET /changes")).data[0]).toMatchObject({
      action: "resolve transaction",
      actor: operator.email,
    });
    expect((await operator("GET /undecided")).data).toEqual([]);
  });

  test("is confirmed by a settlement line with its RRN and amount, which is matched when its day has closed", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid({}, CARDS.finalCredits);
    await payment.do("refunds", { amount: 70_00 });
    const { rrn } = await raised(payment);
    const load = (file, amount) =>
      office.load({ counterparty: "visa", file }, [{ type: "refund", reference: rrn, amount }]);
    await load("other", "-7.00");
    expect(await payment.get()).toMatchObject({ refunds: [{ status: "pending" }] });
    await load("own", "-70.00");
    expect(await payment.get()).toMatchObject({ amountRefunded: 70_00, refunds: [{ status: "succeeded" }] });
    await office.close();
    const items =
      await gateway.sql`select match_id from clearing_items where party_id = ${shop.partyId} and type = 'refund'`;
    expect(items).toEqual([{ match_id: expect.any(String) }]);
  });

  test("is not reversed at all where the BIN group says that credits are final", async () => {
    const shop = await funded();
    const group = { code: "final", scheme: "visa", ranges: ["40000000"] };
    const apply = (creditReversals) => gateway.apply({ binGroups: [{ ...group, creditReversals }] });
    expect(await apply(false)).not.toHaveProperty("problems");
    const payout = await payOut(shop, 400_00, CARDS.silentIssuer);
    expect([await states(payout), await gateway.brokenRules()]).toEqual([["payout unknown"], []]);
    await apply(true);
  });
});

describe("a second answer", () => {
  test("that repeats the first changes nothing", async () => {
    const shop = await gateway.shop();
    const payment = await shop.held({}, CARDS.answersTwice);
    await payment.do("capture");
    await payment.do("refunds", { amount: 30_00 });
    expect(await documentsOf(payment)).toMatchObject(Array(3).fill({ state: "approved", concern: null }));
    expect([await shop.balance(), await figuresOf(payment)]).toMatchObject([{ amount: 68_00 }, { net: 70_00 }]);
  });

  test("that approves a declined sale has it reversed", async () => {
    const payment = await (await gateway.shop()).paid({}, CARDS.changesAnswer);
    await expect.poll(() => states(payment)).toEqual(["sale declined", "reversal approved"]);
    expect([await payment.get(), await figuresOf(payment)]).toMatchObject([{ status: "pending" }, { net: 0 }]);
  });

  test("that approves a declined sale has it sent back as a credit, if the host will not reverse it", async () => {
    const shop = await gateway.shop();
    await gateway.issuerFaults({ quirks: ["refuse-reversals"] });
    const payment = await shop.paid({}, CARDS.changesAnswer);
    // This card's credit is declined and then approved too, so the second one that was queued must never leave.
    await expect
      .poll(() => states(payment))
      .toEqual(["sale declined", "reversal declined", "return approved", "return declined"]);
    expect(await figuresOf(payment)).toEqual({ net: 0, held: 0 });
    expect(await shop.balance()).toMatchObject({ amount: 0 });
  });

  test("that approves a declined payout is posted, fee and all", async () => {
    const shop = await gateway.shop({ tariff: { percent: "0", rules: [{ source: "payout", fixed: "5.00" }] } });
    await shop.paid();
    const payout = await payOut(shop, 40_00, CARDS.changesAnswer);
    await expect.poll(payout.status).toBe("succeeded");
    expect([await shop.balance(), await figuresOf(payout)]).toMatchObject([
      { amount: 55_00, payoutsInFlight: 0 },
      { net: -40_00 },
    ]);
  });

  test("that approves a declined refund is posted", async () => {
    const shop = await gateway.shop();
    const payment = await shop.paid();
    await gateway.issuerFaults({ quirks: ["change-answer"] });
    await payment.do("refunds", { amount: 60_00 });
    await expect.poll(payment.get).toMatchObject({ amountRefunded: 60_00, refunds: [{ status: "succeeded" }] });
    expect([await shop.balance(), await figuresOf(payment)]).toMatchObject([{ amount: 38_00 }, { net: 40_00 }]);
  });
});

test("a failed refund that turns out to have gone is posted even if the merchant has refunded again", async () => {
  const shop = await gateway.shop();
  const payment = await shop.paid();
  await gateway.issuerFaults({ mute: ["020"] });
  await payment.do("refunds");
  await gateway.issuerFaults({});
  await soon(payment.get).toMatchObject({ refunds: [{ status: "failed" }] });
  await payment.do("refunds");
  const [, first] = await documentsOf(payment);
  expect(await command("resolve", "approved", first.number, "--reason", "the bank paid both")).toMatchObject({
    code: 0,
  });
  expect([await payment.get(), await shop.balance()]).toMatchObject([
    { amountRefunded: 200_00, amountRefundable: 0 },
    { amount: -102_00 },
  ]);
});

test.each([3, 4])("a sale that %i reversals do not find, and that is then approved, is reversed", async (misses) => {
  await gateway.issuerFaults({ misses });
  const payment = await (await gateway.shop()).paid({}, CARDS.slowDebits);
  await soon(() => documentsOf(payment)).toMatchObject([
    { state: "reversed", tags: { lateApproval: "00" } },
    { state: "approved", response_code: "00" },
  ]);
  expect([await payment.get(), await figuresOf(payment)]).toMatchObject([{ status: "pending" }, { net: 0 }]);
});
