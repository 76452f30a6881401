import { afterEach, describe, expect, onTestFinished, test } from "vitest";
import { DAY_MS, systemClock } from "../../../platform/clock.ts";
import { RECEIPT } from "../../../testing/api.ts";
import { summaryOf, useAtol } from "../../../testing/atol.ts";
import { checkLinks } from "../../check.ts";
import { parseLinks } from "../../links.ts";
import { openAtol } from "./index.ts";
import { objectionTo, requestOf } from "./wording.ts";

const { gateway, twin, shopAtAtol } = useAtol();
afterEach(() => twin.faults());

const GS1 = "0104601234567893215Ab-cD\u001d93dGVz";
const SUPPLIER = { name: "ООО «Поставщик»", inn: "7700000016", phones: ["+79001112233"] };

const delayOf = (shop) => expect.poll(async () => (await shop.receipts())[0].delay);

describe.concurrent("what is sent", () => {
  test("version 5 gets every field in its own words, and the merchant gets the register's result", async ({
    expect,
  }) => {
    const shop = await shopAtAtol({ register: { timeZone: "Asia/Yekaterinburg" } });
    const industry = { federalId: "030", date: "2023-11-21", number: "1944", value: "UUID=1&Time=2" };
    const lines = [
      { name: "Кеды", price: 19_99, vat: "22", mark: { code: `]d2${GS1}`, industry } },
      {
        name: "Сыр",
        price: 160_04,
        quantity: 0.5,
        unit: "kilogram",
        vat: "10",
        agent: { type: "commission-agent" },
        supplier: SUPPLIER,
      },
    ];
    const buyer = { inn: "500100732259", name: "ИП Покупатель" };
    const payment = await shop.paid({ amount: 100_01, receipt: { contact: "8 900 123-45-67", buyer, lines } });
    const [{ operation, content, result }] = await shop.registered();
    expect([operation, content]).toEqual([
      "sell",
      {
        client: { phone: "+79001234567", ...buyer },
        company: { email: "shop@example.com", sno: "osn", inn: "7700000016", payment_address: "https://shop.example" },
        items: [
          {
            ...{ name: "Кеды", price: 19.99, quantity: 1, sum: 19.99, measure: 0, vat: { type: "vat22", sum: 3.6 } },
            ...{ payment_method: "full_payment", payment_object: 33, mark_processing_mode: "0", planned_status: 1 },
            mark_code: { gs1m: btoa(GS1) },
            sectoral_item_props: [{ federal_id: "030", date: "21.11.2023", number: "1944", value: "UUID=1&Time=2" }],
          },
          {
            ...{
              name: "Сыр",
              price: 160.04,
              quantity: 0.5,
              sum: 80.02,
              measure: 11,
              vat: { type: "vat10", sum: 7.27 },
            },
            ...{ payment_method: "full_payment", payment_object: 1 },
            ...{ agent_info: { type: "commission_agent" }, supplier_info: SUPPLIER },
          },
        ],
        ...{ payments: [{ type: 1, sum: 100.01 }], total: 100.01, internet: true, timezone: 4 },
      },
    ]);
    const [{ registration }] = await shop.receipts();
    expect(registration).toMatchObject({
      driveNumber: result.driveNumber,
      documentNumber: result.documentNumber,
      sign: result.sign,
    });
    expect(registration.registeredAt).toBe(result.registeredAt.replace("+03:00", "+05:00"));
    expect(await (await fetch(registration.url)).text()).toContain("[М] Кеды");
    expect(await shop.eventTypes(payment.id)).toEqual(["payment.succeeded", "fiscal-receipt.registered"]);
  });

  test("a merchant's own login may be of version 4, which refuses what format 1.05 cannot hold", async ({ expect }) => {
    const { type: _, ...registerLogin } = await twin.link("login=own&version=v4");
    const shop = await shopAtAtol({ group: "v4-x20", terminal: { registerLogin } });
    const withLine = (line) => ({ ...RECEIPT, lines: [{ ...RECEIPT.lines[0], ...line }] });
    const marked = { amount: 100_00, receipt: withLine({ mark: { code: GS1 } }) };
    expect((await shop.api("POST /payments", marked)).detail).toContain("marked goods");
    await shop.paid({ receipt: withLine({ price: 1_000_000_00, quantity: 0.0001 }) });
    const [wrong] = await shop.ended();
    await shop.api(`POST /fiscal-receipts/${wrong.id}/corrections`, {
      lines: [{ name: "Чай", price: 100_00, vat: "10" }],
    });
    const documents = await shop.registered();
    expect(documents.map(summaryOf)).toEqual([
      "sell: Кофе 100 full_payment vat22; cashless 100",
      "sell_refund: Кофе 100 full_payment vat22; cashless 100",
      "sell: Чай 100 full_payment vat10; cashless 100",
    ]);
    expect(documents[2]).toMatchObject({
      ...{ login: "own", version: "v4" },
      content: {
        additional_check_props: wrong.registration.sign,
        items: [{ payment_object: "commodity", measurement_unit: "шт" }],
      },
    });
    expect(await gateway.everyRow()).not.toContain(registerLogin.password);
    expect(gateway.logLines.join()).not.toContain(registerLogin.password);
  });

  test("a part of a weight that the gateway works out has three decimal places, as its line has", async ({
    expect,
  }) => {
    const { type: _, ...registerLogin } = await twin.link("login=own&version=v4");
    const shop = await shopAtAtol({ group: "v4-weights-x20", terminal: { registerLogin } });
    const lines = [{ name: "Кофе", price: 400_00, quantity: 0.25, unit: "kilogram", vat: "10" }];
    const payment = await shop.paid({ receipt: { ...RECEIPT, lines } });
    for (const amount of [20_00, 10_01, undefined]) await payment.do("refunds", { amount });
    expect((await shop.registered()).map(({ content: { items } }) => [items[0].quantity, items[0].sum])).toEqual([
      [0.25, 100],
      [0.05, 20],
      [1, 10.01],
      [1, 69.99],
    ]);
  });

  test("two nodes together ask a register once a second, and another register does not wait for it", async ({
    expect,
  }) => {
    const [slow, quick] = [await shopAtAtol({ group: "one-register" }), await shopAtAtol()];
    const other = await gateway.startNode();
    await Promise.all([1, 2, 3, 4, 5].map(() => slow.paid({ receipt: RECEIPT })));
    await quick.paid({ receipt: RECEIPT });
    const registered = [await quick.registered(), await slow.registered()].map(({ length }) => length);
    await other.close();
    expect([registered, (await slow.book()).overRate]).toEqual([[1, 5], 0]);
  });
});

describe("a receipt is registered once", () => {
  test("through a lost answer, an expired token and a restart", async () => {
    const shop = await shopAtAtol();
    await twin.faults({ mute: true });
    const payment = await shop.paid({ receipt: RECEIPT });
    await payment.do("refunds", { amount: 10_00 });
    await delayOf(shop).toBe("the service answered HTTP 504");
    await twin.faults({ slow: true });
    await twin.expireTokens();
    await delayOf(shop).toBeNull();
    await twin.expireTokens();
    await gateway.restart(() => twin.faults());
    expect((await shop.registered()).map(summaryOf)).toEqual([
      "sell: Кофе 100 full_payment vat22; cashless 100",
      "sell_refund: Кофе 10 full_payment vat22; cashless 10",
    ]);
    expect((await shop.book()).documents).toHaveLength(2);
  });

  test("when the service is down, errs when it is asked, or drops it from its queue", async () => {
    const shop = await shopAtAtol();
    await twin.faults({ offline: true });
    expect(await shop.paid({ receipt: RECEIPT })).toMatchObject({ status: "succeeded" });
    await delayOf(shop).toBe("the service answered HTTP 503");
    await twin.faults({ timeout: true, slow: true });
    await delayOf(shop).toBeNull();
    await twin.faults({ broken: true });
    await delayOf(shop).toContain("system error 50");
    await twin.faults();
    gateway.clock.advance(10_000);
    await shop.ended();
    expect((await shop.book()).documents.map(({ result }) => result.status)).toEqual(["failed", "registered"]);
  });

  test("after a register has failed it and the merchant has mended its lines", async () => {
    const shop = await shopAtAtol();
    await twin.faults({ reject: true });
    await shop.paid({ receipt: RECEIPT });
    const [{ id, rejection }] = await shop.ended();
    expect(rejection).toBe("Архив ФН переполнен (driver error 121)");
    await twin.faults();
    const resubmit = (price) =>
      shop.api(`POST /fiscal-receipts/${id}/resubmit`, { lines: [{ name: "Чай", price, vat: "10" }] });
    expect((await resubmit(99_00)).detail).toBe("lines must add up to the receipt's 100.00 RUB");
    await Promise.all([resubmit(100_00), resubmit(100_00)]);
    expect((await shop.registered()).map(summaryOf)).toEqual(["sell: Чай 100 full_payment vat10; cashless 100"]);
  });

  test("when a wrong group has been put right, with no word from the merchant", async () => {
    const shop = await shopAtAtol({ register: { id: "closed" } });
    await shop.paid({ receipt: RECEIPT });
    await delayOf(shop).toBe("the login has no group with the terminal's cashRegister.id");
    const group = (await shopAtAtol()).cashRegister.id;
    await shop.configure({ terminal: { cashRegister: { ...shop.cashRegister, id: group } } });
    expect(await shop.ended()).toMatchObject([{ status: "registered", delay: null }]);
  });

  test("and one that cannot follow the terminal out of a closed group is handed to the merchant", async () => {
    const [unanswered, misnamed] = [
      await shopAtAtol({ register: { id: "closed" } }),
      await shopAtAtol({ register: { id: "closed", inn: "500100732259" } }),
    ];
    await misnamed.paid({ receipt: RECEIPT });
    await delayOf(misnamed).toContain("no group");
    await twin.faults({ offline: true });
    await unanswered.paid({ receipt: RECEIPT });
    await delayOf(unanswered).toBe("the service answered HTTP 503");
    await twin.faults();
    const [shops, { cashRegister }] = [[unanswered, misnamed], await shopAtAtol()];
    for (const shop of shops) await shop.configure({ terminal: { cashRegister } });
    gateway.clock.advance(10_000);
    for (const shop of shops) {
      await expect.poll(shop.receipts).toMatchObject([{ rejection: expect.stringContaining("group closed") }]);
      await shop.api(`POST /fiscal-receipts/${(await shop.receipts())[0].id}/resubmit`);
    }
    for (const shop of shops) expect(await shop.ended()).toMatchObject([{ status: "registered" }]);
  });

  test("and one that may be with a service that the terminal has left is not sent to the new one unseen", async () => {
    const shop = await shopAtAtol();
    await twin.faults({ mute: true });
    await shop.paid({ receipt: RECEIPT });
    await delayOf(shop).toBe("the service answered HTTP 504");
    const { login, password, url } = await twin.link();
    await shop.configure({
      terminal: { registerLogin: { login, password, url: url.replace("127.0.0.1", "localhost") } },
    });
    expect(await shop.ended()).toMatchObject([
      { status: "rejected", rejection: expect.stringContaining("no longer uses") },
    ]);
  });
});

describe("by the manual", () => {
  const seller = {
    id: "manual-x20",
    inn: "7700000016",
    taxSystem: "general",
    place: "shop.example",
    email: "a@b.example",
  };
  const LINE = {
    ...{ name: "Чай", quantity: "1", unit: "piece", priceMinor: "100", amountMinor: "100" },
    ...{ vat: "10", method: "full-payment", subject: "goods" },
  };
  const CORRECTION = { correction: { basis: "self", date: "2026-01-15" } };
  const receiptWith = (content, kind = "sale") => ({
    ...{ id: crypto.randomUUID(), round: 0, kind, createdAt: new Date() },
    content: { seller, contact: "anna@example.com", lines: [LINE], ...content },
  });
  async function linkOf(query) {
    const link = openAtol(
      { clock: systemClock, log: gateway.deps.log },
      { ...(await twin.link(query)), timeoutMs: 15_000 },
    );
    onTestFinished(link.close);
    return link;
  }

  test.each([
    ["sale", "piece", undefined, 1],
    ["sale", "kilogram", undefined, 2],
    ["sale", "piece", { numerator: 1, denominator: 2 }, 5],
    ["refund", "piece", undefined, 3],
    ["refund", "kilogram", undefined, 4],
  ])("a %s of a marked %s, with the fraction %o, has the planned status %i", (kind, unit, fraction, planned_status) => {
    const lines = [{ ...LINE, unit, mark: { code: GS1, format: "gs1m", fraction } }];
    expect(requestOf(receiptWith({ lines }, kind), 5).body.receipt.items).toMatchObject([{ planned_status }]);
  });

  test("a correction of version 4 says that the sale was online and names the buyer, and has at most six rates", async () => {
    const receipt = receiptWith(CORRECTION);
    expect(requestOf(receipt, 4).body.correction).toMatchObject({
      internet: true,
      client: { email: "anna@example.com" },
    });
    expect(await (await linkOf("version=v4")).register(receipt)).toMatchObject({ outcome: "queued" });
    const lines = ["none", "0", "5", "7", "10", "22", "10/110"].map((vat) => ({ ...LINE, vat }));
    expect(objectionTo(receiptWith({ ...CORRECTION, lines }), 4)).toContain("6 rates");
  });

  test("a receipt whose lines are all free has a payment of nothing", async () => {
    const receipt = receiptWith({ lines: [{ ...LINE, priceMinor: "0", amountMinor: "0" }] });
    expect(await (await linkOf()).register(receipt)).toMatchObject({ outcome: "queued" });
  });

  test("a blocked login has taken nothing, and fails a check", async () => {
    const [link, cause] = [await linkOf(), "the service has blocked the login"];
    const receipt = receiptWith({ seller: { ...seller, id: "blocked" } });
    expect(await link.register(receipt)).toMatchObject({ outcome: "waiting", cause, isUntaken: true });
    expect(await link.check("blocked")).toBe(cause);
  });

  test.each([
    [31, "queued"],
    [33, "rejected"],
  ])("a receipt that the service does not know after %i days is %s", async (days, outcome) => {
    const [link, createdAt] = [await linkOf(), new Date(Date.now() - days * DAY_MS)];
    await link.check();
    expect(await link.results.ask({ ...receiptWith(), createdAt }, crypto.randomUUID())).toMatchObject({ outcome });
  });
});

describe("the link's settings", () => {
  const linksWith = (fiscal) =>
    parseLinks("links.json", {
      acquirers: [{ name: "a", type: "tbank", url: `${gateway.sandboxUrl}/tbank/v2`, terminalKey: "k", password: "p" }],
      fiscal,
    });
  const checked = async (fiscal) => (await checkLinks({ ...linksWith(fiscal), acquirers: [] }, 1000))[0].failure;

  test("are checked with no receipt made", async () => {
    const link = await twin.link();
    expect([
      await checked(link),
      await checked({ ...link, password: "wrong" }),
      await checked({ ...link, url: `${link.url}/x/y` }),
    ]).toEqual([
      undefined,
      "credentials: the service refused the login or the password",
      "address: the service answered HTTP 404",
    ]);
  });

  test.each([
    [{ version: "v4" }, "fiscal.version: must be the one that url ends in"],
    [{ version: 3 }, "fiscal.version: must be 4 or 5"],
    [{ url: "http://register.example/possystem/v5" }, "fiscal.url: must be https"],
    [{ password: undefined }, "fiscal.password: is required"],
    [{ type: "orange" }, 'fiscal.type: must be one of "json", "atol"'],
  ])("%j is refused", async (change, cause) => {
    const link = await twin.link();
    expect(() => linksWith(JSON.parse(JSON.stringify({ ...link, ...change })))).toThrow(cause);
  });

  test("a terminal with no seller's email is told so before there is a payment", async () => {
    const shop = await shopAtAtol({ register: { email: undefined } });
    expect((await shop.api("POST /payments", { amount: 100_00, receipt: RECEIPT })).detail).toContain(
      "cashRegister.email",
    );
  });
});
