import { describe, expect, onTestFinished, test, vi } from "vitest";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { FISCAL } from "../../../testing/api.ts";
import { CARDS, CVC } from "../../../testing/payer.ts";
import { IN_THIRDS, waitsOn } from "../../../testing/schedules.ts";
import { initAnswer } from "./answers.ts";
import { declineOf } from "./codes.ts";
import { receiptsAt } from "./receipt.ts";
import { tokenOf } from "./signature.ts";
import { useTbank } from "./testing.ts";

const rig = useTbank({
  plain: { methods: ["card", "sbp", "tpay", "sberpay"] },
  own: { cards: "own" },
  register: { terminal: "register" },
  always: { terminal: "register", receipts: "always", ffdVersion: "1.05" },
  mistyped: { password: "not the password" },
});
const { gateway, twin, shopAt, eventually } = rig;
const HOLD = { capture: "manual" };

const documentsOf = ({ partyId }) => gateway.sql`select * from documents where party_id = ${partyId} order by number`;
const invoiceStatesOf = async ({ partyId }) =>
  (await gateway.sql`select state from invoices where party_id = ${partyId} order by created_at`).map(
    ({ state }) => state,
  );

describe("a card on the bank's page", () => {
  test("pays, sends the payer back, and is refunded in part and then in full", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.order({ description: "Кофе <b>" });
    const back = (await twin.payByCard(await payment.link(), CARDS.challenge)).headers.get("location");
    expect(back).toBe(`${payment.page.url}?source=card`);
    expect(await payment.get()).toMatchObject({ status: "succeeded", amountCaptured: 100_00 });
    expect(await documentsOf(shop)).toMatchObject([
      { card_mask: "400000******0101", rrn: (await shop.atBank())[0].rrn },
    ]);
    for (const amount of [30_00, 30_00, 40_00])
      expect(await payment.do("refunds", { amount })).toMatchObject({ http: 201, status: "succeeded" });
    expect(await shop.atBank()).toMatchObject([
      { status: "REFUNDED", charged: 0, initiator: "0", description: "Кофе <b>" },
    ]);
  });

  test("is held, captured in part with the rest freed, and refunded", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paid(HOLD);
    expect([(await payment.get()).status, await shop.totals()]).toMatchObject(["authorised", { held: 100_00 }]);
    await payment.do("capture", { amount: 60_00 });
    await payment.becomes({ status: "succeeded", amountCaptured: 60_00 });
    expect(await payment.do("refunds", { amount: 10_00 })).toMatchObject({ status: "succeeded" });
    expect(await shop.totals()).toMatchObject({ held: 0, charged: 50_00 });
    const [{ id }] = await shop.atBank();
    expect(await rig.acquirer("plain").standingOf(`${id}`)).toEqual({ heldMinor: 0n, chargedMinor: 50_00n });
  });

  test("is not released in part, since the bank would then refuse to capture the rest", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paid(HOLD);
    expect((await payment.do("cancel", { amount: 30_00 })).http).toBe(402);
    await payment.do("capture", { amount: 70_00 });
    await eventually(shop.totals).toMatchObject({ held: 0, charged: 70_00 });
  });

  test.each([
    ["sale", {}, "REFUNDED"],
    ["hold", HOLD, "REVERSED"],
  ])("a cancelled %s goes back", async (_, fields, status) => {
    const shop = await shopAt("plain");
    await (await shop.paid(fields)).do("cancel", {});
    await eventually(shop.atBank).toMatchObject([{ status, held: 0, charged: 0 }]);
  });

  test("a refused capture frees its hold", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paid(HOLD, CARDS.noCaptures);
    await payment.do("capture", {});
    await payment.becomes({ status: "failed" });
    await eventually(shop.atBank).toMatchObject([{ status: "REVERSED" }]);
  });

  test.each([
    [CARDS.noFunds, {}, "51", { bankCode: "1051" }],
    ["2201382000000831", { loseNotifications: true }, "51", { bankCode: "1051" }],
    [CARDS.rejected, {}, "05", { bankCode: "101", failedAuthentication: true }],
  ])("%s is declined under %o, and the payer may try another", async (number, faults, code, tags) => {
    const shop = await shopAt("plain");
    await twin.faults(faults);
    const payment = await shop.paid({}, number);
    await eventually(() => documentsOf(shop)).toMatchObject([{ state: "declined", response_code: code, tags }]);
    await twin.payByCard(await payment.link());
    await payment.becomes({ status: "succeeded" });
    expect(await shop.totals()).toMatchObject({ charged: 100_00 });
  });

  test("a second try on the bank's own page is found, though no notification comes", async () => {
    const shop = await shopAt("plain");
    await twin.faults({ offerRetries: true, loseNotifications: true });
    const payment = await shop.order();
    const link = await payment.link();
    await twin.payByCard(link, CARDS.noFunds);
    await eventually(async () => (await shop.sent("GetState")).length).toBeGreaterThan(1);
    await twin.payByCard(link);
    await payment.becomes({ status: "succeeded" });
  });

  test("a second try there is found after a decline that we heard of, though its own notification is lost", async () => {
    const shop = await shopAt("plain");
    await twin.faults({ offerRetries: true, loseNotifications: true });
    const payment = await shop.order();
    const link = await payment.link();
    await twin.payByCard(link, CARDS.noFunds);
    const [[{ OrderId, NotificationURL }], [{ id }]] = [await shop.sent("Init"), await shop.atBank()];
    const told = { OrderId, PaymentId: id, Status: "AUTH_FAIL", ErrorCode: "1051" };
    const body = JSON.stringify({ ...told, Token: tokenOf(told, rig.links.plain.password) });
    await fetch(NotificationURL, { method: "POST", body });
    await payment.becomes({ status: "pending", decline: { code: "51" } });
    await twin.payByCard(link);
    await payment.becomes({ status: "succeeded", amountCaptured: 100_00 });
  });

  test("a declined invoice is asked about no more once its order has ended", async () => {
    const shop = await shopAt("plain");
    await (await shop.paid({}, CARDS.noFunds)).do("cancel", {});
    await eventually(() => invoiceStatesOf(shop)).toEqual(["rejected"]);
  });

  test("a refund that the issuer refuses fails, and one whose answer is an internal error counts once", async () => {
    const shop = await shopAt("plain");
    const [refused, other] = [await shop.paid({}, CARDS.noRefunds), await shop.paid()];
    await refused.do("refunds", { amount: 10_00 });
    await twin.faults({ fail: ["Cancel"] });
    await other.do("refunds", { amount: 10_00 });
    await refused.becomes({ refunds: [{ status: "failed" }] });
    await other.becomes({ refunds: [{ status: "succeeded" }] });
    expect(await shop.totals()).toMatchObject({ charged: 190_00 });
  });

  test("a lost refund is made once, though the merchant has refunded in the bank's cabinet too", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paid();
    await twin.inCabinet((await shop.atBank())[0].id, "refund", 5_00);
    await twin.faults({ mute: ["Cancel"] });
    await payment.do("refunds", { amount: 20_00 });
    await twin.faults({});
    await payment.becomes({ refunds: [{ status: "succeeded" }] });
    expect(await shop.totals()).toMatchObject({ charged: 75_00 });
  });

  test("a refund is not taken back, and a card is not checked, since the bank can do neither", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paid();
    const refund = await payment.do("refunds", { amount: 20_00 });
    expect((await payment.do(`refunds/${refund.id}/cancel`, {})).http).toBeGreaterThanOrEqual(400);
    const check = await shop.api("POST /payments", { amount: 0, mandate: "recurring" });
    expect([check.http >= 400, await shop.atBank()]).toMatchObject([true, [{ charged: 80_00 }]]);
  });
});

describe("money that is not wanted", () => {
  test("an ended order's payment is closed at the bank", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.order();
    await payment.link();
    await payment.do("cancel", {});
    await eventually(shop.atBank).toMatchObject([{ status: "CANCELED" }]);
  });

  test.each([
    ["sale", {}, ["stray approved", "return approved"]],
    ["hold", HOLD, ["preauthorisation reversed", "reversal approved"]],
  ])(
    "a %s that is paid just as we close it is not refunded unseen, but recorded and sent back",
    async (_, fields, kinds) => {
      const shop = await shopAt("plain");
      await twin.faults({ loseNotifications: true });
      const payment = await shop.order(fields);
      const link = await payment.link();
      rig.intercept = async (method, { PaymentId }) => {
        const { id, status } = await twin.record(link);
        if (method === "Cancel" && PaymentId === `${id}` && status === "NEW") await twin.payByCard(link);
      };
      await payment.do("cancel", {});
      await eventually(async () => (await documentsOf(shop)).map(({ kind, state }) => `${kind} ${state}`)).toEqual(
        kinds,
      );
      expect([await shop.totals(), await payment.get()]).toMatchObject([
        { held: 0, charged: 0 },
        { status: "cancelled" },
      ]);
    },
  );

  test("another sum than was asked pays nothing, and goes back", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.order();
    await twin.pay(await payment.link("sbp"), { amount: 99_00 });
    await eventually(() => documentsOf(shop)).toMatchObject([{ kind: "stray" }, { kind: "return", state: "approved" }]);
    expect([await shop.totals(), await payment.get()]).toMatchObject([{ charged: 0 }, { status: "pending" }]);
  });

  test("a payment whose registration went unanswered is found by its order id, and closed", async () => {
    const shop = await shopAt("plain");
    await twin.faults({ mute: ["Init"] });
    expect((await (await shop.order()).page.choose("card")).invoice).toEqual({ failure: "issuer-unavailable" });
    await eventually(shop.atBank).toMatchObject([{ status: "CANCELED" }]);
  });
});

describe("SBP and wallets", () => {
  test("an SBP link is for the order's sum, and opens in a member's app", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.order();
    const link = await payment.link("sbp");
    expect(link).toMatch(/^https:\/\/qr\.nspk\.ru\/\w{32}\?.*sum=10000/);
    const [member] = await rig.acquirer("plain").invoices.sbp.sbp.members();
    expect(member.linksTo(link)).toEqual({ app: link.replace("https", "bank100000000001") });
    await twin.pay(link);
    expect(await payment.get()).toMatchObject({ status: "succeeded" });
  });

  test("SBP refuses less than ten roubles", async () => {
    const payment = await (await shopAt("plain")).order({ amount: 9_00 });
    expect((await payment.page.choose("sbp")).invoice).toEqual({ failure: "declined" });
  });

  test.each([
    ["tpay", "TinkoffPay"],
    ["sberpay", "SberPay"],
  ])("%s pays, and is refunded", async (method, source) => {
    const shop = await shopAt("plain");
    const payment = await shop.order();
    await fetch(await payment.link(method), { method: "POST", redirect: "manual" });
    expect(await payment.do("refunds", { amount: 40_00 })).toMatchObject({ status: "succeeded" });
    expect(await shop.atBank()).toMatchObject([{ source, charged: 60_00 }]);
  });

  test("a method goes to the first account that offers it", async () => {
    const shop = await shopAt("own", { terminal: { routing: [{ acquirers: ["own", "plain"] }] } });
    await (await shop.order()).link("tpay");
    expect(await gateway.sql`select link from invoices where party_id = ${shop.partyId}`).toEqual([{ link: "plain" }]);
  });

  test("two refunds of one sum go in turn", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paidBySbp();
    await Promise.all([1, 2].map(() => payment.do("refunds", { amount: 20_00 })));
    const { length } = (await payment.get()).refunds;
    await payment.becomes({ refunds: Array(length).fill({ status: "succeeded" }) });
    expect(await shop.totals()).toMatchObject({ charged: 100_00 - length * 20_00 });
  });

  test.each(["sbp", "card"])(
    "a lost refund is sent again only after the quiet time, if SBP paid the %s link",
    async (source) => {
      const shop = await shopAt("plain");
      const payment = await shop.order();
      await twin.pay(await payment.link(source));
      await twin.faults({ lose: ["Cancel"] });
      await payment.do("refunds", { amount: 20_00 });
      await twin.faults({});
      const asked = (await shop.sent("GetState")).length;
      await eventually(async () => (await shop.sent("GetState")).length).toBeGreaterThan(asked + 1);
      expect(await shop.sent("Cancel")).toHaveLength(1);
      gateway.clock.advance(10 * MINUTE_MS);
      await payment.becomes({ refunds: [{ status: "succeeded" }] });
      expect([(await shop.sent("Cancel")).length, await shop.totals()]).toMatchObject([2, { charged: 80_00 }]);
    },
  );

  test("a refund that the payer's bank turns down later fails, and is not sent again", async () => {
    const shop = await shopAt("plain");
    const payment = await shop.paidBySbp();
    await twin.faults({ declineRefunds: true });
    expect(await payment.do("refunds", { amount: 20_00 })).toMatchObject({ status: "pending" });
    gateway.clock.advance(10 * MINUTE_MS);
    await payment.becomes({ refunds: [{ status: "failed" }], amountRefunded: 0 });
    expect(await shop.sent("Cancel")).toHaveLength(1);
  });
});

describe("a card on our page", () => {
  const untilEnded = (page) => eventually(async () => (await page.poll()).name).toMatch(/^(paid|card)$/);

  test.each([CARDS.visa, CARDS.longMir, "2200770239097761"])("%s pays with no challenge", async (number) => {
    const shop = await shopAt("own");
    expect(await (await shop.order()).page.enter(number)).toMatchObject({ name: "paid" });
    expect(await shop.atBank()).toMatchObject([{ charged: 100_00, methodResult: "U" }]);
  });

  test.each([
    [CARDS.challenge, "123456", {}],
    [CARDS.oldVersionChallenge, "123456", {}],
    ["2201382000000047", "1qwezxc", {}],
    [CARDS.challenge, "123456", { oldThreeDs: true }],
    [CARDS.challenge, "123456", { mute: ["Submit3DSAuthorizationV2"], loseNotifications: true }],
  ])("%s pays after the code %s, under %o", async (number, code, faults) => {
    const shop = await shopAt("own");
    await twin.faults(faults);
    const { page } = await shop.order();
    expect(await page.reachChallenge(number)).toMatchObject({ name: "challenge" });
    await page.answerChallenge(code);
    await untilEnded(page);
    expect([page.step.name, await shop.atBank()]).toMatchObject(["paid", [{ charged: 100_00 }]]);
    expect((await shop.atBank())[0].methodResult).toBe(faults.oldThreeDs ? undefined : "Y");
  });

  test("the bank is told again while the issuer's result is late", async () => {
    const shop = await shopAt("own");
    const { page } = await shop.order();
    await page.reachChallenge(CARDS.lateResult);
    await page.answerChallenge("123456");
    await untilEnded(page);
    expect([page.step.name, (await shop.sent("Submit3DSAuthorizationV2")).length > 1]).toEqual(["paid", true]);
  });

  test("three wrong codes decline the card, and another pays", async () => {
    const shop = await shopAt("own");
    const { page } = await shop.order();
    await page.reachChallenge();
    await page.answerChallenge("1", "2", "3");
    expect(await page.poll()).toMatchObject({ name: "card", failure: expect.stringContaining("authentication") });
    expect(await page.enter(CARDS.visa)).toMatchObject({ name: "paid" });
    expect(await shop.totals()).toMatchObject({ charged: 100_00 });
  });

  test("an approval that nobody hears of is found by asking, and no second card is charged meanwhile", async () => {
    const shop = await shopAt("own");
    await twin.faults({ loseNotifications: true });
    const payment = await shop.order();
    await payment.page.enter(CARDS.silentIssuer);
    await payment.page.newTab().enter(CARDS.visa);
    await payment.becomes({ status: "succeeded" });
    expect(await shop.atBank()).toMatchObject([{ charged: 100_00 }]);
  });

  test("a card with no funds says so", async () => {
    const { page } = await (await shopAt("own")).order();
    expect(await page.enter(CARDS.noFunds)).toMatchObject({ name: "card", failure: "insufficient-funds" });
  });
});

describe("receipts", () => {
  const LINES = [
    { name: "Кофе", price: 60_00, vat: "10" },
    { name: "Доставка", price: 40_00, vat: "none" },
  ];
  const receipt = { contact: "anna@example.com", lines: LINES };
  const only = (index) => ({ amount: LINES[index].price, receipt: { ...receipt, lines: [LINES[index]] } });
  const linesAt = async (shop) =>
    (await shop.atBank())[0].receipts.map(({ method, receipt }) => [
      method,
      ...receipt.Items.map(({ Amount }) => Amount),
    ]);
  const oursOf = async (shop) => (await shop.api("GET /fiscal-receipts")).data;

  test("a terminal with a cash register gets the lines of each step, and our register none", async () => {
    const shop = await shopAt("register", { terminal: FISCAL });
    const [held, sold] = [await shop.paid({ ...HOLD, receipt }), await shop.paid({ receipt })];
    await held.do("capture", only(0));
    await held.do("refunds", { amount: 60_00 });
    expect(await sold.do("refunds", { amount: 100_00 })).toMatchObject({ status: "succeeded" });
    expect(await linesAt(shop)).toEqual([
      ["Init", 60_00, 40_00],
      ["Confirm", 60_00],
      ["Cancel", 60_00],
    ]);
    expect([await shop.totals(), await oursOf(shop)]).toMatchObject([{ charged: 0, held: 0 }, []]);
  });

  test("a capture that is cancelled gives the bank its lines as they were closed, and our register none", async () => {
    const shop = await shopAt("register", { terminal: FISCAL });
    const lines = LINES.map((line) => ({ ...line, vat: "none", method: "full-prepayment" }));
    const payment = await shop.paid({ ...HOLD, receipt: { ...receipt, lines } });
    const { transactions } = await payment.do("capture", {});
    const cancel = (body) => payment.do(`captures/${transactions.at(-1).number}/cancel`, body);
    await payment.do("closing-receipts", { lines: [LINES[1]] });
    await eventually(() => oursOf(shop)).toMatchObject([{ status: "with-bank" }]);
    await cancel({ amount: 60_00, receipt: { lines: [lines[0]] } });
    await cancel({});
    expect((await shop.sent("Cancel")).map(({ Receipt }) => Receipt.Items)).toMatchObject([
      [{ Amount: 60_00, PaymentMethod: "full_prepayment" }],
      [{ Amount: 40_00, PaymentMethod: "full_payment" }],
    ]);
    expect([await shop.totals(), await oursOf(shop)]).toMatchObject([{ charged: 0 }, [{ purpose: "closing" }]]);
  });

  test("the credit that follows a refused cancellation has its lines, without which the bank takes none", async () => {
    const shop = await shopAt("register", { terminal: FISCAL });
    const payment = await shop.paid({ ...HOLD, receipt });
    const { transactions } = await payment.do("capture", {});
    // The sandbox can only refuse every `Cancel` of a card, and the credit is one too.
    const refusal = { outcome: "declined", responseCode: "05", isCertain: true };
    const send = vi.spyOn(rig.acquirer("register"), "send").mockResolvedValueOnce(refusal);
    onTestFinished(() => send.mockRestore());
    await payment.do(`captures/${transactions.at(-1).number}/cancel`, only(1));
    await eventually(async () => (await documentsOf(shop)).at(-1)).toMatchObject({ kind: "return", state: "approved" });
    expect([(await linesAt(shop)).slice(2), await oursOf(shop)]).toEqual([[["Cancel", 40_00]], []]);
  });

  test("a gateway with no fiscal service of its own takes a receipt for the bank's register", async () => {
    const shop = await shopAt("register", { terminal: FISCAL });
    const { fiscal } = gateway.deps;
    gateway.deps.fiscal = undefined;
    onTestFinished(() => void Object.assign(gateway.deps, { fiscal }));
    await (await shop.paid({ receipt })).becomes({ status: "succeeded" });
    expect(await linesAt(shop)).toEqual([["Init", 60_00, 40_00]]);
    expect((await shop.api("POST /payments", { amount: 100_00 })).detail).toContain("receipt is required");
    const host = gateway.deps.acquirers.find(({ capabilities }) => !capabilities.keepsPayments).name;
    const atHost = await gateway.shop({ terminal: { ...FISCAL, routing: [{ acquirers: [host] }] } });
    expect(await atHost.api("POST /payments", { amount: 100_00, receipt })).toMatchObject({ code: "not_enabled" });
  });

  test("with receipts always sent, one request does, and a payer's fee has a line", async () => {
    const shop = await shopAt("always", { terminal: FISCAL, tariff: { percent: "2", paidBy: "payer" } });
    const payment = await shop.order({ receipt });
    const { requote } = await payment.page.choose("card");
    await twin.payByCard(
      (await payment.page.call("invoice", { source: "card", agreedFee: requote?.fee })).invoice.payload,
    );
    await payment.do("refunds", only(1));
    expect(await shop.sent("Cancel")).toMatchObject([
      { ExternalRequestId: expect.stringMatching(/^.{14}4...-[89ab].{16}$/) },
    ]);
    expect(await shop.sent("Init")).toMatchObject([{ Receipt: { FfdVersion: "1.05", Email: receipt.contact } }]);
    expect(await linesAt(shop)).toEqual([
      ["Init", 60_00, 40_00, 2_00],
      ["Cancel", 40_00],
    ]);
  });

  test("a closing receipt goes to the bank that took the first, once, and a lost answer is left to the merchant", async () => {
    const shop = await shopAt("register", { terminal: FISCAL });
    const lines = LINES.map((line) => ({ ...line, vat: "none", method: "full-prepayment" }));
    const payment = await shop.paid({ receipt: { ...receipt, lines } });
    await payment.becomes({ status: "succeeded" });
    expect((await shop.api("GET /prepayments")).data).toMatchObject([{ amountOpen: 100_00 }]);
    const mark = { code: "010460123456789321ABC\u001d93dGVz" };
    await payment.do("closing-receipts", { lines: [{ ...LINES[0], mark }] });
    await eventually(() => oursOf(shop)).toMatchObject([{ status: "with-bank" }]);
    await twin.faults({ mute: ["SendClosingReceipt"] });
    await payment.do("closing-receipts");
    await eventually(() => oursOf(shop)).toMatchObject([{ rejection: expect.stringContaining("did not answer") }, {}]);
    expect((await linesAt(shop)).slice(1)).toEqual([
      ["SendClosingReceipt", 60_00],
      ["SendClosingReceipt", 40_00],
    ]);
    expect((await shop.atBank())[0].receipts[1].receipt).toMatchObject({
      Payments: { Electronic: 0, AdvancePayment: 60_00 },
      Items: [{ PaymentObject: "goods_with_marking_code", MarkCode: { MarkCodeType: "GS1M", Value: mark.code } }],
    });
  });

  test("an agent's lines, the buyer's INN and a sale on credit reach the bank, and what its format lacks is refused", async () => {
    const shop = await shopAt("register", { terminal: { ...FISCAL, ...IN_THIRDS } });
    const supplier = { name: "ООО «Поставщик»", inn: "7700000016", phones: ["+79001112233"] };
    const lines = [{ ...LINES[0], price: 300_00, agent: { type: "attorney" }, supplier }];
    const sold = { amount: 300_00, receipt: { ...receipt, lines, buyer: { inn: "7700000016", name: "ООО" } } };
    const { page } = await shop.order({ ...sold, instalments: "required" });
    const offer = (await page.boot()).view.instalments.offers[0].seal;
    await twin.payByCard((await page.call("invoice", { source: "card", offer })).invoice.payload);
    expect((await shop.atBank())[0].receipts[0].receipt).toMatchObject({
      ...{ CustomerInn: "7700000016", Payments: { Electronic: 100_00, Credit: 200_00 } },
      Items: [
        { PaymentMethod: "partial_payment", AgentData: { AgentSign: "attorney" }, SupplierInfo: { Inn: "7700000016" } },
      ],
    });
    const older = await shopAt("always", { terminal: FISCAL });
    expect((await older.api("POST /payments", sold)).detail).toContain("format 1.05");
    expect((await older.api("POST /payments", { amount: 100_00 })).detail).toContain("receipt is required");
    const [plan] = (await shop.api("GET /instalment-plans")).data;
    await shop.api(`POST /instalment-plans/${plan.id}/cancel`);
  });

  test.each([
    [{ quantity: "99999.999" }, undefined],
    [{ quantity: "100000" }, "a quantity above"],
    [{ quantity: "0.0005" }, "three decimal places"],
    [{ quantity: "0.5", unit: "kilogram", mark: {} }, "any quantity but 1"],
    [{ unit: "litre", mark: { fraction: {} } }, "not sold by the piece"],
    [{ supplier: { name: "я".repeat(191), phones: Array(3).fill("+79001112233") } }, undefined],
    [{ supplier: { name: "я".repeat(192), phones: Array(3).fill("+79001112233") } }, "239 characters"],
  ])("a line that is always sent is held to the bank's limits, and no other is (%#)", (line, cause) => {
    const content = { lines: [{ quantity: "1", unit: "piece", ...line }] };
    const objectionAt = (receipts) => receiptsAt(undefined, { ffdVersion: "1.2", receipts }).objectionTo(content);
    expect([objectionAt("always"), objectionAt("on-demand")]).toEqual([
      cause && expect.stringContaining(cause),
      undefined,
    ]);
  });

  test("a terminal with no cash register is sent none, and ours registers it", async () => {
    const shop = await shopAt("plain", { terminal: FISCAL });
    await shop.paid({ receipt });
    expect([(await shop.sent("Init"))[0].Receipt, (await oursOf(shop)).length]).toEqual([undefined, 1]);
  });

  test("a shop whose receipts go to an adapter is still only warned, though its money goes to the bank", async () => {
    const shop = await shopAt("plain", { terminal: FISCAL });
    await (await shop.paid()).becomes({ status: "succeeded", receiptWarnings: [{ rule: "no-receipt" }] });
  });

  test("an order with no receipt is declined where the bank demands one, and the log says why", async () => {
    const shop = await shopAt("register");
    expect((await (await shop.order()).page.choose("card")).invoice).toEqual({ failure: "merchant-unavailable" });
    expect(await documentsOf(shop)).toMatchObject([{ response_code: "58", tags: { bankCode: "309" } }]);
    expect(gateway.logLines.join()).toContain("the order has no receipt");
  });
});

describe("the account", () => {
  test.each([
    ["213", "58"],
    ["311", "58"],
    ["383", "58"],
    ["1058", "5C"],
    ["1085", "96"],
    ["1005", "05"],
  ])("the bank's error %s is the response code %s", (code, responseCode) => {
    expect(declineOf(code)).toMatchObject({ responseCode });
  });

  test.each([
    ["https://pay.example/1", true],
    ["http://127.0.0.1:1/1", true],
    ["http://pay.example/1", false],
    ["javascript:alert(1)", false],
  ])("whether a payer is sent to %s is %s", (PaymentURL, isTaken) => {
    expect(initAnswer.parse({ Success: true, PaymentURL }).PaymentURL).toBe(isTaken ? PaymentURL : undefined);
  });

  test("a check passes with the right password, and names a wrong one or an outage", async () => {
    expect(await rig.acquirer("plain").check()).toBeUndefined();
    expect(await rig.acquirer("mistyped").check()).toBe("the bank refused the terminal's key or password (error 204)");
    await twin.faults({ offline: true });
    expect(await rig.acquirer("plain").check()).toBe("the bank answered HTTP 503");
  });

  test("a wrong password is not the card's fault, and shows in the link's health", async () => {
    const shop = await shopAt("mistyped");
    expect((await (await shop.order()).page.choose("card")).invoice).toEqual({ failure: "issuer-unavailable" });
    expect(rig.acquirer("mistyped").health()).toMatchObject({
      isUp: false,
      error: expect.stringContaining("password"),
    });
    expect(await invoiceStatesOf(shop)).toEqual(["rejected"]);
  });
});

describe("a token", () => {
  const { nextTry, inDays } = waitsOn(gateway);
  const initiatorsAt = async (shop) => (await shop.atBank()).map(({ initiator, charged }) => [initiator, charged]);

  async function mandateAt(shop, number) {
    const payment = await shop.paid({ mandate: "recurring" }, number);
    await payment.becomes({ mandateId: expect.any(String) });
    const path = `/mandates/${(await payment.get()).mandateId}`;
    return { path, charge: (fields) => shop.api(`POST ${path}/charges`, { amount: 25_00, ...fields }) };
  }

  test.each([
    ["the notification", {}, 0],
    ["the list of cards", { loseNotifications: true }, 1],
  ])("comes from %s, and is charged", async (_, faults, lists) => {
    const shop = await shopAt("plain");
    await twin.faults(faults);
    expect(await (await mandateAt(shop)).charge()).toMatchObject({ status: "succeeded" });
    expect(await initiatorsAt(shop)).toEqual([
      ["1", 100_00],
      ["R", 25_00],
    ]);
    const [{ customerKey }] = await shop.atBank();
    const asked = rig.calls.filter(
      ({ method, request }) => method === "GetCardList" && request.CustomerKey === customerKey,
    );
    expect(asked.length).toBeGreaterThanOrEqual(lists);
  });

  test("comes from a card that was typed on our page, and is charged for a hold", async () => {
    const shop = await shopAt("own");
    const payment = await shop.order({ mandate: "recurring" });
    await payment.page.enter(CARDS.visa);
    const { mandateId } = await payment.get();
    const held = await shop.api(`POST /mandates/${mandateId}/charges`, { amount: 25_00, ...HOLD });
    expect([held.status, await shop.totals()]).toMatchObject(["authorised", { charged: 100_00, held: 25_00 }]);
  });

  test.each([
    [CARDS.noFundsLater, {}, "active"],
    [CARDS.visa, { chargeIsOff: true }, "active"],
    [CARDS.stolenLater, {}, expect.not.stringMatching(/^active$/)],
  ])(
    "a declined charge of %s under %o ends the mandate only if the card is to blame for good",
    async (number, faults, status) => {
      const shop = await shopAt("plain");
      const mandate = await mandateAt(shop, number);
      await twin.faults(faults);
      expect((await mandate.charge()).http).toBe(402);
      expect([await shop.api(`GET ${mandate.path}`), await shop.totals()]).toMatchObject([
        { status },
        { charged: 100_00 },
      ]);
    },
  );

  test.each([
    { mute: ["Init"], uniqueOrderIds: true },
    { lose: ["Charge"] },
    { mute: ["Charge"] },
    { fail: ["Charge"] },
  ])("is charged once after %o", async (faults) => {
    const shop = await shopAt("plain");
    const mandate = await mandateAt(shop);
    await twin.faults(faults);
    const { id: paymentId, http, status } = await mandate.charge();
    expect(["201 succeeded", "202 processing"]).toContain(`${http} ${status}`);
    await twin.faults({ uniqueOrderIds: true });
    await eventually(() => shop.api(`GET /payments/${paymentId}`)).toMatchObject({ status: "succeeded" });
    expect(await shop.totals()).toMatchObject({ charged: 125_00 });
  });

  // These move the gateway's clock far from the bank's, so they come last.
  test("pays a subscription and an instalment plan on their dates", async () => {
    const [shop, seller] = [await shopAt("plain"), await shopAt("plain", { terminal: IN_THIRDS })];
    const { path } = await mandateAt(shop);
    const subscription = await shop.api(`POST ${path}/subscriptions`, {
      amount: 50_00,
      interval: "month",
      startDate: inDays(0),
    });
    const purchase = await seller.order({ amount: 300_00, instalments: "optional" });
    const offer = (await purchase.page.boot()).view.instalments.offers[0].seal;
    await twin.payByCard((await purchase.page.call("invoice", { source: "card", offer })).invoice.payload);
    const { instalmentPlanId } = await purchase.get();
    const plan = { get: () => seller.api(`GET /instalment-plans/${instalmentPlanId}`) };
    await nextTry(plan, { amountPaid: 200_00 });
    await nextTry(plan, { amountPaid: 300_00 });
    expect(await initiatorsAt(seller)).toEqual(["1", "R", "R"].map((initiator) => [initiator, 100_00]));
    await eventually(async () => (await initiatorsAt(shop)).slice(1, 3)).toEqual(Array(2).fill(["R", 50_00]));
    expect(await shop.api(`GET /subscriptions/${subscription.id}`)).toMatchObject({ status: "active" });
  });
});

test("no password, token or card number is in a log line or a row", async () => {
  const tokens = (await twin.book()).payments.flatMap(({ rebillId }) => (rebillId ? `${rebillId}` : []));
  const written = gateway.logLines.join() + (await gateway.everyRow());
  const secrets = [rig.links.plain.password, CARDS.visa, CARDS.challenge, `CVV=${CVC}`, ...tokens];
  expect([tokens.length > 0, secrets.filter((secret) => written.includes(secret))]).toEqual([true, []]);
});
