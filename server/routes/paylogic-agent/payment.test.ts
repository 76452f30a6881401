import { expect, test } from "vitest";
import { addToStopList, removeFromStopList, stoppableAccount } from "../../core/payments/risk/index.ts";
import { DAY_MS } from "../../platform/clock.ts";
import { ACCOUNTS, attributes, createAgent, providerOf, tag } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { ownProvider } from "../../testing/provider.ts";

const gateway = useGateway();

test("a payment is reserved before it is answered, and ends as a debit with a reward", async () => {
  const agent = await createAgent(gateway, { overdraft: "20.00", reward: { percent: "1.50" } });
  await providerOf(gateway).faults({ slow: true });
  const accepted = await agent.one(`<payment id="14546"
    sum="1000"
    check="17235"
    service="1"
    account="9132345678"
    date="2007-10-12T12:00:00+0300"/>`);
  expect(accepted).toMatchObject({ id: "14546", state: "40", code: "0", final: "0", trans: "1" });
  expect(accepted.server_time).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\+0300$/);
  expect(await agent.balance()).toEqual({ balance: 990_00, overdraft: 20_00, reserved: 10_00, realbalance: 1000_00 });
  await agent.reaches(accepted, { state: "40", substate: "8" });

  await providerOf(gateway).faults({});
  expect(await agent.reaches(accepted, { final: "1" })).toMatchObject({
    state: "60",
    substate: "0",
    code: "0",
    says: { "provider-receipt": "R-1" },
  });
  expect(await agent.ledger()).toEqual({
    "agent-deposit": 990_15,
    "agent-rewards": -15,
    "deposit-bank": -1000_00,
    "provider-payable/demo": 10_00,
  });
});

test("attributes, titles and a bank's derivations are taken, and a card that the agent charged itself costs the deposit", async () => {
  const agent = await createAgent(gateway);
  const results = await agent.send(`
    <payment id="14547" sum="1000" check="17235" service="2" account="12345" date="2007-10-12T12:00:00+0300">
      <attribute name="email" value="info@rol.ru"/>
    </payment>
    <payment id="383828" service="2" sum="10000" check="1" account="12345" date="2021-03-25T11:45:43+0700">
      <!-- <attribute name="keeper.login" value="9039585986"/> -->
      <attribute name="att1" key-title="Attribute 1" value="123" value-title="Value 123"/>
      <attribute name="dg" value="29661" key-title="Номер договора"/>
    </payment>
    <payment account="1400064171" check="1" date="2020-03-17T11:45:02Z" id="3" service="1" sum="900" sum-in="1000" source="card">
      <attribute name="invoice-id" value="OQ==_MTQwMDA2NDE3MQ==_MTExMTMwMDA="/>
      <derivation name="rrn" value="12345498735216543652573"/>
      <derivation name="pan" value="411111******1111"/>
    </payment>`);
  for (const result of results) await agent.reaches(result, { state: "60" });
  expect((await agent.atProvider()).map(({ fieldNames }) => fieldNames).sort()).toEqual([
    ["att1", "dg"],
    ["email"],
    ["invoice-id"],
  ]);
  expect((await agent.balance()).balance).toBe(881_00);
  const stored =
    await gateway.sql`select commission_minor, details from bill_payments where party_id = ${agent.partyId} and reference = '3'`;
  expect(stored[0]).toEqual({ commission_minor: "100", details: { check: "1", rrn: "12345498735216543652573" } });
});

test("one bad payment in a packet fails alone, names its cause, and stays failed", async () => {
  const agent = await createAgent(gateway, { services: [1, 2, 6] });
  const twice = attributes({ a: "1" }).repeat(2);
  const rows = [
    [{}, "40", "0", undefined],
    [{ sum: 99 }, "80", "3", "сумма должна быть от 1.00 до 15000.00"],
    [{ sum: 15_000_01 }, "80", "3", "сумма должна быть от 1.00 до 15000.00"],
    [{ sum: "10.00" }, "80", "9", "sum: нужно целое число не больше 2147483647"],
    [{ sum: -100 }, "80", "9", "sum: нужно целое число не больше 2147483647"],
    [{ "sum-in": 50_00 }, "80", "9", "sum-in меньше, чем sum с комиссией поставщика"],
    [{ account: "913" }, "80", "1", "account: неверный формат"],
    [{ account: "" }, "80", "9", "account: должно быть задано"],
    [{ date: "2026-02-30T10:00:00+0300" }, "80", "9", "date: нужно время вида 2027-01-31T12:00:00+0300"],
    [{ service: 3 }, "80", "33", "услуги нет в списке агента"],
    [{ service: 999 }, "80", "33", "услуги нет в списке агента"],
    [{ inner: twice }, "80", "-100", "a: передано дважды"],
    [{ service: 2, inner: attributes({ electricity_day: "many" }) }, "80", "9", "electricity_day: неверный формат"],
    [
      { service: 2, inner: attributes({ upkeep_amount: "60.00", repair_amount: "30.00" }) },
      "80",
      "9",
      "суммы в полях вместе составляют 90.00",
    ],
    [{ service: 6 }, "80", "9", "нужно передать комиссию поставщика"],
    [{ sum: 901_00 }, "80", "30", "депозита и овердрафта не хватает"],
    [{ sum: 900_00 }, "40", "0", undefined],
  ];
  const results = await agent.send(rows.map(([given]) => agent.payment(given)).join(""));
  expect(results.map(({ state, code, says }) => [state, code, says["error-text"]])).toEqual(
    rows.map((row) => row.slice(1)),
  );
  expect(new Set(results.filter(({ state }) => state === "80").map(({ trans, final }) => trans + final))).toEqual(
    new Set(["01"]),
  );

  await agent.topUp(5000_00n);
  const unfunded = results.at(-2);
  expect(await agent.pay({ id: unfunded.id, sum: 901_00 })).toEqual(unfunded);
  expect(await agent.pay({ id: "1.5" })).toMatchObject({
    id: "1.5",
    state: "80",
    code: "9",
    says: { "error-text": "id: нужно 64-битное целое число" },
  });
});

test("what real clients send is taken: 64-bit ids, any zone, empty attributes, a large check, an unknown source", async () => {
  const agent = await createAgent(gateway);
  const empty = {
    "sum-in": "",
    source: "",
    delayed: "",
    "terminal-vps-id": "",
    "bill-id": "",
    "online-verify": "",
    "send-sms-check": "",
  };
  const sent = [
    { id: "9223372036854775807", date: "2026-01-01T10:00:00Z", check: 40_000 },
    { id: "9223372036854775806", date: "2026-01-01T13:00:00+03:00", source: "WALLET" },
    { id: "007", date: "2026-01-01T13:00:00.123+0300", ...empty },
  ];
  const results = await agent.send(sent.map(agent.payment).join("\r\n"));
  expect(results.map(({ id, trans, code }) => [id, trans, code])).toEqual(
    sent.map(({ id }, index) => [id, String(index + 1), "0"]),
  );
  expect(await agent.status({ id: 7 })).toMatchObject({ trans: "3" });
  const stored =
    await gateway.sql`select details->>'check' as check, taken_at from bill_payments where party_id = ${agent.partyId} order by number`;
  expect(stored.map((row) => [row.check, row.taken_at.toISOString().slice(0, 19)])).toEqual(
    ["0", "1", "1"].map((check) => [check, "2026-01-01T10:00:00"]),
  );
});

test("an id that is known gets its payment's state, and one that is not gets -2", async () => {
  const agent = await createAgent(gateway);
  const paid = await agent.paid({ id: 123 });
  expect(await agent.pay({ id: 123, sum: 500_00, account: "9990001122" })).toEqual(paid);
  const [first, second] = await agent.send(agent.payment({ id: 124 }) + agent.payment({ id: 124, sum: 1_00 }));
  expect(second).toEqual(first);
  expect(await agent.send('<status id="123"/><status id="125"/>')).toEqual([
    paid,
    { id: "125", state: "-2", substate: "0", code: "0", final: "1", trans: "0", says: {} },
  ]);
  expect((await agent.balance()).balance).toBe(800_00);
});

test("a provider's refusal releases the reserve, and the message option words its code", async () => {
  const agent = await createAgent(gateway, { point: { messages: true } });
  expect(await agent.paid({ account: ACCOUNTS.unknown })).toMatchObject({
    ...{ state: "80", substate: "5", code: "1", message: "Неверно указан номер" },
    says: { "provider-error-code": "77", "provider-error-text": "Абонент не найден" },
  });
  expect(await agent.paid({ account: ACCOUNTS.refusedLater })).toMatchObject({ state: "80", code: "10" });
  expect(await agent.paid({ service: 3, account: "9990000001" })).toMatchObject({ state: "80", code: "7" });
  expect(await agent.pay({ sum: 1 })).toMatchObject({
    code: "3",
    message: "Сумма вне допустимого диапазона",
    trans: "0",
  });
  expect(await agent.balance()).toMatchObject({ balance: 1000_00, reserved: 0 });
  await agent.configure({ point: {} });
  expect((await agent.pay({ sum: 1 })).message).toBeUndefined();
});

test("an online payment is answered with its result, and cannot be delayed", async () => {
  const agent = await createAgent(gateway);
  const online = (given) => agent.pay({ element: "opayment", ...given });
  expect(await online()).toMatchObject({ state: "60", final: "1" });
  expect(await online({ account: ACCOUNTS.refusedLater })).toMatchObject({ state: "80", final: "1" });
  expect(await online({ inner: attributes({ a: "1" }).repeat(2) })).toMatchObject({ state: "80", code: "-100" });
  expect(await online({ delayed: 1 })).toMatchObject({ state: "80", code: "9" });

  await providerOf(gateway).faults({ slow: true });
  const waiting = online({ id: 900 });
  await agent.reaches({ id: 900 }, { substate: "8" });
  gateway.clock.advance(60_000);
  expect(await waiting).toMatchObject({ state: "40", final: "0" });
});

test("a delayed payment keeps its reserve until it is confirmed, and lapses after a day", async () => {
  const agent = await createAgent(gateway);
  const [kept, forgotten] = await agent.send(agent.payment({ id: 12_345, delayed: 1 }) + agent.payment({ delayed: 1 }));
  expect(kept).toMatchObject({ state: "0", substate: "9", final: "0" });
  await agent.paid();
  expect(await agent.atProvider()).toHaveLength(1);
  expect(await agent.send('<confirm id="12345"/><confirm id="12345"/><confirm id="77"/>')).toMatchObject([
    { state: "40" },
    { code: "0" },
    { state: "-2" },
  ]);
  await agent.reaches(kept, { state: "60" });
  gateway.clock.advance(DAY_MS);
  await agent.reaches(forgotten, { state: "80", says: { "error-text": "платёж не подтверждён вовремя" } });
  expect(await agent.one(`<confirm id="${forgotten.id}"/>`)).toMatchObject({ state: "80" });
  expect(await agent.balance()).toMatchObject({ balance: 800_00, reserved: 0 });
});

test("a gap payment waits for its data, and is dropped at the provider if none comes", async () => {
  const agent = await createAgent(gateway);
  const [filled, left] = await agent.send(agent.payment({ id: 14_546, service: 5 }) + agent.payment({ service: 5 }));
  const waiting = { state: "40", substate: "10", code: "0", final: "0", says: { required: "card" } };
  await agent.reaches(filled, waiting);
  const fill = (inner) => agent.one(tag("payment-gap", { id: 14_546 }, inner));
  expect(await fill(attributes({ card: "1" }).repeat(2))).toMatchObject({ ...waiting, code: "-100" });
  await fill(attributes({ ccy: "RUB" }));
  await agent.reaches(filled, waiting);
  await fill('<attribute name="card" value="2202000043431701"/><attribute name="ccy" value="RUB"/>');
  await agent.reaches(filled, { state: "60" });

  gateway.clock.advance(DAY_MS);
  await agent.reaches(left, { state: "80", says: { "error-text": "недостающие данные не поступили вовремя" } });
  expect((await agent.atProvider()).map(({ status }) => status).sort()).toEqual(["refused", "succeeded"]);
  expect(await agent.balance()).toMatchObject({ balance: 900_00, reserved: 0 });
});

test("a suspended agent can neither confirm a payment nor fill its gap", async () => {
  const agent = await createAgent(gateway);
  const [delayed, gap] = await agent.send(agent.payment({ delayed: 1 }) + agent.payment({ service: 5 }));
  await agent.reaches(gap, { substate: "10" });
  const goOn =
    tag("confirm", { id: delayed.id }) + tag("payment-gap", { id: gap.id }, attributes({ card: "2202000043431701" }));
  await agent.configure({ state: "suspended" });
  expect(await agent.send(goOn)).toMatchObject([
    { state: "0", substate: "9", code: "5", final: "0" },
    { state: "40", substate: "10", code: "5", final: "0" },
  ]);
  await agent.configure();
  await agent.send(goOn);
  for (const sent of [delayed, gap]) await agent.reaches(sent, { state: "60" });
});

test("text that is too long is cut between characters", async () => {
  const message = `${"a".repeat(499)}😀😀`;
  const { id, agent } = await ownProvider(gateway, async () => [200, { status: "succeeded", message }]);
  const paid = await agent.paid({ service: id });
  expect(paid.says["provider-message"]).toBe(`${"a".repeat(499)}😀`);
  const cancel = tag("cancel", { id: (await agent.paid()).id, person: `${"a".repeat(19)}😀`, comment: message });
  expect(await agent.one(cancel)).toMatchObject({ state: "1" });
});

test("with online-verify a payment is made only if the provider knows the account now", async () => {
  const agent = await createAgent(gateway);
  expect(await agent.pay({ "online-verify": true, account: ACCOUNTS.unknown })).toMatchObject({
    state: "80",
    code: "1",
    trans: "0",
  });
  expect(await agent.paid({ "online-verify": true })).toMatchObject({ state: "60" });
  await providerOf(gateway).faults({ offline: true });
  expect(await agent.pay({ "online-verify": true })).toMatchObject({ state: "80", code: "4" });
  expect(await agent.atProvider()).toHaveLength(1);
});

test("a provider's fee must come back unchanged, and is owed to the provider", async () => {
  const agent = await createAgent(gateway);
  const withFee = (fee, wording = 'name="1%" percent="1.00"') => ({
    service: 6,
    account: "12345",
    sum: 1000,
    inner: `<provider-fee fee="${fee}" ${wording} />`,
  });
  expect(await agent.paid(withFee(10))).toMatchObject({ state: "60", sum_prov: "1000" });
  for (const [wording, cause] of [
    ['name="10%" percent="1.0"', "комиссия поставщика называется «1%»"],
    ['name="1%" percent="10.0"', "ставка комиссии поставщика: 1.0%"],
    ['name="1%" fee-percent="10.0"', "ставка комиссии поставщика: 1.0%"],
  ])
    expect(await agent.paid(withFee(10, wording))).toMatchObject({
      state: "80",
      code: "9",
      says: { "error-text": cause },
    });
  expect(await agent.paid(withFee(9))).toMatchObject({
    state: "80",
    code: "9",
    says: { "error-text": "комиссия поставщика в копейках: 10" },
  });
  expect(await agent.pay({ ...withFee(10), "sum-in": 1009 })).toMatchObject({ state: "80", code: "9" });
  expect(await agent.ledger()).toMatchObject({ "agent-deposit": 989_90, "provider-payable/demo": 10_10 });
  expect(await agent.atProvider()).toHaveLength(1);
});

test("a registered point goes to the provider with the payments that name it", async () => {
  const agent = await createAgent(gateway);
  const register = (address) => `<point id="7442" kladr="22000000000000" city="Барнаул" address="${address}"/>`;
  expect(await agent.send(`${register("Центральная ул, д.223")}<status id="125"/><point id="8"/>`)).toMatchObject([
    { id: "7442", state: "0" },
    { id: "125", state: "-2" },
    { id: "8", state: "1", says: { description: "address: должно быть задано" } },
  ]);
  await agent.one(register("Новая ул, д.1"));
  await agent.paid({ "terminal-vps-id": 7442 });
  await agent.paid({ "terminal-vps-id": 27 });
  expect((await agent.atProvider()).map(({ outlet }) => outlet)).toEqual([
    { code: "7442", kladr: "22000000000000", city: "Барнаул", address: "Новая ул, д.1", agent: "ООО «Терминалы»" },
    undefined,
  ]);
});

test("an account is stopped and freed however it is written", async () => {
  const [agent, { deps }] = [await createAgent(gateway), gateway];
  await addToStopList(deps, stoppableAccount(deps, "+7 913 555-00-11"), undefined);
  const { keyAsTyped, label } = stoppableAccount(deps, "8 (913) 555-00-12");
  await addToStopList(deps, { kind: "account", key: keyAsTyped, label }, "stored by its spelling");
  for (const account of ["9135550011", "9135550012"]) {
    expect(await agent.pay({ account })).toMatchObject({ state: "80", code: "50" });
    expect(await removeFromStopList(deps, stoppableAccount(deps, `7${account}`))).toBe(true);
    expect(await agent.paid({ account })).toMatchObject({ state: "60" });
  }
});

test("stop lists and limits refuse with code 50, and a failed payment gives its share of a limit back", async () => {
  const agent = await createAgent(gateway, { limits: { day: "250.00" } });
  const delayed = await agent.pay({ account: "9135550000", delayed: 1, sum: 10_00 });
  await addToStopList(gateway.deps, stoppableAccount(gateway.deps, "9135550000"), undefined);
  expect(await agent.pay({ account: "9135550000" })).toMatchObject({ state: "80", code: "50" });
  await agent.one(`<confirm id="${delayed.id}"/>`);
  await agent.reaches(delayed, { state: "80", code: "50" });

  await agent.paid({ account: ACCOUNTS.unknown });
  const results = await agent.send([100_00, 100_00, 100_00, 50_00].map((sum) => agent.payment({ sum })).join(""));
  expect(results.map(({ code }) => code)).toEqual(["0", "0", "50", "0"]);
  expect(results[2].says["error-text"]).toBe("платёж превысил бы дневной лимит агента");
  gateway.clock.advance(DAY_MS);
  expect(await agent.paid()).toMatchObject({ state: "60" });
  await agent.configure({ state: "suspended" });
  expect(await agent.pay()).toMatchObject({ state: "80", code: "5" });
});

test("below its blocking threshold an agent can neither pay nor check, unless its point is exempt", async () => {
  const agent = await createAgent(gateway, { overdraft: "100.00", blockingThreshold: "950.00" });
  const results = await agent.send(agent.payment() + agent.payment() + agent.payment());
  expect(results.map(({ code }) => code)).toEqual(["0", "0", "30"]);
  expect(results[2].says["error-text"]).toBe("депозит ниже порога блокировки");
  const checks = `<verify service="1" account="${ACCOUNTS.good}"/><advanced service="1" function="simple"/>`;
  expect(await agent.send(checks)).toMatchObject([{ code: "1100" }, { code: "0", service: "100" }]);
  await agent.configure({ point: { lowBalanceBlock: false } });
  expect(await agent.send(checks + agent.payment())).toMatchObject([{ code: "0" }, { service: "0" }, { code: "0" }]);
});

test("an SMS receipt goes out when it is asked for and the point may send them", async () => {
  const agent = await createAgent(gateway, { point: { sms: true } });
  await agent.paid({ account: "9137770001" });
  await agent.paid({ account: "9137770001", "send-sms-check": true, sum: 12_34 });
  await agent.configure({ point: {} });
  await agent.paid({ account: "9137770001", "send-sms-check": true });
  await expect
    .poll(() => providerOf(gateway).texts("+79137770001"))
    .toEqual([{ phone: "+79137770001", text: "Мобильная связь: 12.34 руб. зачислено на 9137770001. Чек 2." }]);
  expect(await gateway.sql`select from notifications where party_id = ${agent.partyId}`).toHaveLength(1);
});

test("a cancellation, whole or in part, posts a correcting entry once", async () => {
  const agent = await createAgent(gateway, { reward: { percent: "2.00" } });
  const cancel = async (given) => (await agent.one(tag("cancel", given))).state;
  const [whole, part] = [await agent.paid({ id: 193_452 }), await agent.paid()];
  expect(
    await agent.text('<cancel id="193452" person="27" comment="Отмена по заявлению От 12.12.2014, рег. № 711"/>'),
  ).toBe('<result id="193452" state="1"/>');
  await Promise.all([1, 2, 3].map(() => cancel({ id: part.id, sum: 30_00 })));
  await expect.poll(() => Promise.all([cancel({ id: whole.id }), cancel({ id: part.id })])).toEqual(["2", "2"]);
  expect(await cancel({ id: part.id, sum: 40_00 })).toBe("-6");
  expect([await agent.status(whole), await agent.status(part)]).toMatchObject([
    { state: "80", substate: "9", final: "1" },
    { state: "60" },
  ]);
  expect(await agent.ledger()).toMatchObject({ "agent-deposit": 931_40, "provider-payable/demo": 70_00 });
  expect((await agent.atProvider()).map(({ cancelled }) => cancelled)).toEqual([100_00, 30_00]);
});

test("a cancellation that cannot be made says why", async () => {
  const agent = await createAgent(gateway, { point: { cancelPersons: [27] } });
  const cancel = async (given) => (await agent.one(tag("cancel", { person: 27, ...given }))).state;
  const [paid, unheard] = [await agent.paid(), await agent.paid()];
  const fine = await agent.paid({ service: 4, account: "1".repeat(20) });
  expect(await cancel({ id: paid.id, person: 28 })).toBe("-1");
  expect(await cancel({ id: 404 })).toBe("-4");
  expect(await cancel({ id: (await agent.pay({ delayed: 1 })).id })).toBe("-5");
  for (const sum of [100_01, 0, "1.5"]) expect(await cancel({ id: paid.id, sum })).toBe("-6");
  expect(await cancel({ id: fine.id })).toBe("3");
  await providerOf(gateway).faults({ refuseCancellations: true });
  await expect.poll(() => cancel({ id: paid.id })).toBe("3");
  await providerOf(gateway).faults({ mute: true });
  await expect.poll(() => cancel({ id: unheard.id })).toBe("12");
  await providerOf(gateway).faults({});
  await expect.poll(() => cancel({ id: unheard.id })).toBe("2");
  expect((await agent.ledger())["provider-payable/demo"]).toBe(200_00);
});

test("a reconciliation gives the period's totals, and its payments a thousand at a time", async () => {
  const agent = await createAgent(gateway, { deposit: 5000_00n });
  const hundred = () => Array.from({ length: 100 }, () => agent.payment({ sum: 1_00, delayed: 1 })).join("");
  for (let packets = 0; packets < 10; packets++) await agent.send(hundred());
  const last = await agent.paid({ sum: 20_000, date: "2007-10-13T11:59:59+0300" });
  await agent.pay({ date: "2007-10-13T12:00:00+0300" });
  const reconcile = (given) =>
    agent.one(tag("reconciliation", { begin: "2007-10-12T12:00:00+0300", end: "2007-10-13T12:00:00+0300", ...given }));

  expect(await reconcile()).toEqual({ code: "0", total: "1001", sum: "120000", says: {} });
  expect(await reconcile({ end: "2007-10-13T11:59:59+0300" })).toMatchObject({ total: "1001" });
  const [first, second] = [await reconcile({ payments: 1 }), await reconcile({ payments: 1, offset: 1000 })];
  expect([first, second]).toMatchObject([
    { total: "1000", count: "1001", sum: "120000", offset: "0" },
    { total: "1", count: "1001", sum: "120000", offset: "1000" },
  ]);
  expect(new Set(first.element.children.map((row) => row.attributes.id)).size).toBe(1000);
  expect(second.element.children.map((row) => row.attributes)).toEqual([
    {
      id: last.id,
      date: "2007-10-13T12:59:59+0400",
      state: "60",
      substate: "0",
      code: "0",
      final: "1",
      trans: last.trans,
      sum: "20000",
      service: "1",
    },
  ]);
  expect(await reconcile({ end: "yesterday" })).toMatchObject({ code: "1" });
});
