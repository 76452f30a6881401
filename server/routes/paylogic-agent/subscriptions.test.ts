import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test } from "vitest";
import { attributes, createAgent, flat, providerOf, tag } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { ownProvider } from "../../testing/provider.ts";

const gateway = useGateway();
const CLIENT = "9132331122";

async function subscriber(options) {
  const agent = await createAgent(gateway, { deposit: 10_000_00n, ...options });
  const ask = (name, given, fields = {}) =>
    agent.one(tag(name, { identificator: CLIENT, service: 2, ...given }, attributes(fields)));
  const bills = async (given) => (await ask("get_notifications", given)).element.children[0]?.children.map(flat) ?? [];
  const dueCount = async () =>
    (
      await gateway.sql`select from subscriptions where party_id = ${agent.partyId} and due_at > ${new Date(gateway.clock.now().getTime() + 10_000)} or due_at <= ${gateway.clock.now()}`
    ).length;
  return {
    ...{ agent, ask, bills },
    subscribe: async (fields, given) => (await ask("subscription", given, fields)).element.children[0].attributes.id,
    /** Lets every subscription be asked about once more. */
    async poll() {
      await expect.poll(dueCount).toBe(0);
      gateway.clock.advance(5000);
      await expect.poll(dueCount).toBe(0);
    },
    async firstBill(given) {
      await expect.poll(() => bills(given)).not.toEqual([]);
      return (await bills(given))[0];
    },
  };
}

test("a subscriber is verified, subscribed once, listed, changed and unsubscribed", async () => {
  const { agent, ask, subscribe } = await subscriber();
  expect(
    await agent.text(
      '<verify_subscriber service="2"><attribute name="account" value="554002382735"/></verify_subscriber>',
    ),
  ).toMatch(
    /^<result code="0" message="Успех"><candidate Name="554002382735"><subscription_info><attribute name="account" value="554002382735"\/><\/subscription_info><addinfo><attribute name="contract"/,
  );
  const flat1 = await subscribe({ account: "220803347713" }, { name: "Квартира сестры - Ленина 55" });
  const flat2 = await subscribe({ account: "220803347714" }, { identificator: undefined, identifier: CLIENT });
  const topUp = await subscribe({ phone: "9132134455", sum: 10_000, threshold: 5000 }, { service: 1 });
  expect(await ask("subscription", {}, { account: "220803347713" })).toMatchObject({ code: "11" });

  expect(await ask("change_subscription", { service: 1 }, { sum: 20_000, threshold: 1000 })).toMatchObject({
    code: "0",
    message: "Успех",
  });
  expect(
    await ask("change_subscription", { name: "Бабушкина избушка", subscription: flat2 }, { account: "2203346722" }),
  ).toMatchObject({ code: "0" });
  expect(await ask("change_subscription", { subscription: flat2 }, { account: "220803347713" })).toMatchObject({
    code: "11",
  });
  expect(await ask("change_subscription", {}, { account: "55555" })).toMatchObject({
    code: "40",
    message: expect.stringContaining("несколько подписок"),
  });
  const listed = async () =>
    (await ask("get_subscriptions", { service: undefined })).element.children[0]?.children.map(flat);
  expect(await listed()).toMatchObject([
    {
      id: flat1,
      service: "2",
      Name: "Квартира сестры - Ленина 55",
      dset: expect.stringMatching(/\+0300$/),
      says: { account: "220803347713" },
    },
    { id: flat2, name: "Бабушкина избушка", says: { account: "2203346722" } },
    { id: topUp, service: "1", says: { phone: "9132134455", sum: "20000", threshold: "1000" } },
  ]);

  expect(await agent.text(`<unsubscribe identificator="other" service="2" subscription="${flat1}"/>`)).toBe(
    `<result code="40" message="Идентификатор подписки не соответствует номеру абонента"><subscription id="${flat1}"/></result>`,
  );
  expect((await ask("unsubscription", { service: 1, subscription: topUp })).element.children).toHaveLength(1);
  expect((await ask("unsubscribe")).element.children.map((each) => each.attributes.id)).toEqual([flat1, flat2]);
  expect([await ask("unsubscribe"), await ask("change_subscription"), await ask("get_subscriptions")]).toMatchObject([
    { code: "12" },
    { code: "12" },
    { code: "50" },
  ]);
  expect(await ask("subscription", {}, { account: "220803347713" })).toMatchObject({ code: "0" });
});

test("a subscription that could never bring a bill is refused with its cause", async () => {
  const { ask } = await subscriber();
  const rows = [
    [{}, { account: "9130000000" }, "60", "Абонент не найден"],
    [{}, { account: "1" }, "60", "Неверный номер: account"],
    [{ service: 3 }, { account: "12345" }, "60", "у услуги нет подписок"],
    [{ service: 1 }, { account: "9132134455" }, "60", "услуга не выставляет счета"],
    [{ service: 1 }, { phone: "9132134455", sum: 1, threshold: 1 }, "60", "sum: должно быть от 100 до 1500000"],
    [{ service: 1 }, { phone: "9132134455", threshold: 1 }, "100", "sum: должно быть задано"],
    [{ "notification-method": 1 }, { account: "12345" }, "60", "у точки не задан billsUrl для отправки счетов"],
    [{}, {}, "100", "ни в одном атрибуте не указан лицевой счёт"],
    [{ identificator: "" }, { account: "12345" }, "100", "identifier: должно быть задано"],
  ];
  for (const [given, fields, code, cause] of rows)
    expect(await ask("subscription", given, fields)).toMatchObject({
      code,
      message: expect.stringContaining(`: ${cause}`),
    });
});

test("a bill that the agent has charged is paid once from the deposit, however often it says so", async () => {
  const { agent, ask, bills, subscribe, firstBill, poll } = await subscriber();
  const subscription = await subscribe({ account: "10001" }, { name: "Квартира сестры" });
  const bill = await firstBill();
  expect(bill).toMatchObject({
    identificator: CLIENT,
    service: "2",
    subscription,
    sum: "354017",
    period: "2026-11",
    description: "Квартира сестры",
    says: { electricity_day: "77000" },
  });
  expect([await bills({ identificator: "other" }), await bills({ subscription: 999 })]).toEqual([[], []]);
  expect([await agent.one(`<get_result id="${bill.id}"/>`), await agent.one('<get_result id="12345"/>')]).toMatchObject(
    [{ code: "14" }, { code: "13" }],
  );
  expect([
    await ask("process_notification", { id: 999, action: "PAID" }),
    await ask("process_notification", { id: bill.id, action: "PAID", identificator: "other" }),
  ]).toMatchObject([{ code: "13" }, { code: "12" }]);

  await providerOf(gateway).faults({ slow: true });
  const charged = await Promise.all(
    [1, 2, 3, 4].map(() => ask("process_notification", { id: bill.id, action: "CHARGED" })),
  );
  expect(charged.map(({ code }) => code)).toEqual(["0", "0", "0", "0"]);
  expect(await agent.text(`<get_result id="${bill.id}"/>`)).toBe(
    '<result code="0" message="Проведение" state="40" error="0"/>',
  );
  await poll();
  expect(await agent.text('<get_notifications service="2"/>')).toBe(
    '<result code="0" message="Нет абонентов требующих пополнения"/>',
  );
  await providerOf(gateway).faults({});
  await expect
    .poll(() => agent.text(`<get_result id="${bill.id}"/>`))
    .toBe('<result code="0" message="Успех" state="60" error="0"/>');
  expect(await ask("process_notification", { id: bill.id, action: "DECLINED" })).toMatchObject({ code: "10" });
  expect(await agent.pay({ service: 2, account: "10001", "bill-id": bill.id })).toMatchObject({
    state: "80",
    says: { "error-text": `по счёту ${bill.id} уже есть платёж` },
  });
  expect(await agent.atProvider()).toMatchObject([{ account: "10001", amount: 3540_17 }]);
});

test("a bill is paid by a payment that names it, fails for want of funds, or goes when the provider drops it", async () => {
  const { agent, ask, bills, subscribe, firstBill, poll } = await subscriber({ deposit: 100_00n });
  const listing = (...amounts) =>
    providerOf(gateway).setAccount({
      service: "utilities",
      account: "10002",
      bills: amounts.map((amount) => ({ id: `b${amount}`, amount })),
    });
  await listing(500_00, 600_00, 60_00);
  await subscribe({ account: "10002" });
  await firstBill();
  const [tooLarge, dropped, small] = await bills();
  const paying = () => agent.payment({ service: 2, account: "10002", sum: 60_00, "bill-id": small.id });
  expect((await agent.send(paying() + paying())).map(({ code }) => code)).toEqual(["0", "9"]);
  expect(await ask("process_notification", { id: small.id, action: "PAID" })).toMatchObject({ code: "0" });
  await expect.poll(() => agent.one(`<get_result id="${small.id}"/>`)).toMatchObject({ state: "60" });
  await ask("process_notification", { id: tooLarge.id, action: "CHARGED" });
  expect(await agent.text(`<get_result id="${tooLarge.id}"/>`)).toBe(
    '<result code="0" message="Ошибка" state="80" error="30"/>',
  );

  await listing();
  await poll();
  expect(await bills()).toEqual([]);
  expect(await ask("process_notification", { id: dropped.id, action: "CHARGED" })).toMatchObject({ code: "10" });
});

test("a top-up is billed once each time the balance falls to the threshold, and a declined one is told to the subscriber", async () => {
  const { ask, bills, subscribe, firstBill, poll } = await subscriber();
  const [account, mobile] = ["9132735185", { service: 1 }];
  async function balanceIs(balance) {
    await providerOf(gateway).setAccount({ service: "mobile", account, balance });
    await poll();
    return bills(mobile);
  }
  await subscribe({ phone: account, sum: 10_000, threshold: 5000 }, mobile);
  expect(await balanceIs(5001)).toEqual([]);
  const [first] = await balanceIs(5000);
  expect([first.sum, await balanceIs(100)]).toEqual(["10000", [first]]);
  await ask("process_notification", { ...mobile, id: first.id, action: "DECLINED" });
  await expect
    .poll(() => providerOf(gateway).texts(`+7${account}`))
    .toMatchObject([{ text: "Автоплатёж на 100.00 RUB не выполнен." }]);
  expect([await balanceIs(100), await balanceIs(9000)]).toEqual([[], []]);
  await balanceIs(100);
  expect((await firstBill(mobile)).id).not.toBe(first.id);
  expect(await balanceIs(9000)).toEqual([]);
});

test("pushed bills go to the agent's server until it answers with code 0", async () => {
  const bodies = [];
  const server = createServer(async (request, response) => {
    bodies.push(await text(request));
    response.end(
      bodies.length === 1
        ? '<result code="1" message="Ошибка сохранения начислений в БД"/>'
        : '<result code="0" message="Успех"/>',
    );
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { agent, subscribe } = await subscriber({
    point: { billsUrl: `http://127.0.0.1:${server.address().port}/bills` },
  });
  await subscribe({ account: "10003" }, { "notification-method": 1 });
  const outbox = () => gateway.sql`select state, last_result from notifications where party_id = ${agent.partyId}`;
  await expect.poll(outbox).toEqual([{ state: "pending", last_result: "HTTP 200" }]);
  gateway.clock.advance(5000);
  await expect.poll(outbox).toMatchObject([{ state: "delivered" }]);
  expect(bodies).toEqual([bodies[0], bodies[0]]);
  expect(bodies[0]).toMatch(/^<notifications><notification id="1" identifier="9132331122" .*sum="354017"/);
});

/** An agent that is subscribed to account 12345 at a provider which always lists these bills. */
async function billedBy(listed, given = {}) {
  const answers = { "/checks": { outcome: "ok" }, "/bills": { bills: listed } };
  const { id, seen, agent } = await ownProvider(
    gateway,
    async ({ path }) => [200, answers[path] ?? { status: "succeeded" }],
    {
      service: { capabilities: ["subscriptions"] },
      agent: { point: (receiver) => ({ billsUrl: receiver.url }) },
    },
  );
  const ask = (name, more, inner) =>
    agent.one(tag(name, { identifier: CLIENT, service: id, ...given, ...more }, inner));
  const bills = async () => (await ask("get_notifications")).element.children[0]?.children.map(flat) ?? [];
  await ask("subscription", {}, attributes({ account: "12345" }));
  await expect.poll(bills).toHaveLength(listed.length);
  const pay = (bill, more) => agent.paid({ service: id, account: "12345", sum: bill.sum, "bill-id": bill.id, ...more });
  return { seen, agent, ask, bills, pay };
}

test("a provider is told which bill is paid, and a reconciliation lists a charged one", async () => {
  const { seen, agent, ask, bills, pay } = await billedBy(["A", "B"].map((id) => ({ id, amount: 50_00 })));
  const [named, charged] = await bills();
  const paid = await pay(named);
  await ask("process_notification", { id: charged.id, action: "CHARGED" });
  await expect.poll(() => ask("get_result", { id: charged.id })).toMatchObject({ state: "60" });
  expect(seen.requests.filter(({ method }) => method === "PUT").map(({ body }) => body.bill)).toEqual(["A", "B"]);
  const period = await agent.one(
    '<reconciliation begin="2000-01-01T00:00:00Z" end="2100-01-01T00:00:00Z" payments="1"/>',
  );
  expect([period, ...period.element.children.map(flat)]).toMatchObject([
    { count: "2", sum: "10000" },
    { id: paid.id },
    { id: "0", "bill-id": charged.id, state: "60" },
  ]);
});

test("a bill takes only its own account and sum, and is free again once its payment is cancelled whole", async () => {
  const { agent, bills, pay } = await billedBy(["A", "B"].map((id) => ({ id, amount: 50_00 })));
  const [whole, part] = await bills();
  expect([await pay(whole, { account: "99999" }), await pay(whole, { sum: 1 })]).toMatchObject([
    { code: "9", says: { "error-text": `счёт ${whole.id} выставлен на другой лицевой счёт` } },
    { code: "9", says: { "error-text": `счёт ${whole.id} выставлен на сумму 50.00` } },
  ]);
  for (const cancel of [{ id: (await pay(whole)).id }, { id: (await pay(part)).id, sum: 1_00 }])
    await expect.poll(() => agent.one(tag("cancel", cancel))).toMatchObject({ state: "2" });
  expect(await bills()).toEqual([whole]);
  expect([await pay(whole), await pay(whole), await pay(part)]).toMatchObject([
    { state: "60" },
    { code: "9" },
    { code: "9" },
  ]);
  expect(await agent.one(tag("get_result", { id: whole.id }))).toMatchObject({ state: "60" });
});

test("a card's number in a subscription or a bill reaches the agent, and is never stored in the clear", async () => {
  const [theirs, ours] = [CARDS.mir, CARDS.visa];
  const { agent, bills } = await billedBy(
    [{ id: theirs, amount: 1_00, period: theirs, description: theirs, fields: [{ name: "card", value: theirs }] }],
    { identifier: ours, name: ours, "notification-method": 1 },
  );
  expect(await bills()).toMatchObject([{ identifier: ours, description: theirs, says: { card: theirs } }]);
  await expect.poll(() => agent.receiver.requests[0]?.body).toContain(`value="${theirs}"`);
  const everything = await gateway.everyRow();
  for (const number of [theirs, ours])
    for (const form of [number, Buffer.from(number).toString("hex")]) expect(everything).not.toContain(form);
});

test("a malformed bill is left out, and no bill is taken for gone while one cannot be read", async () => {
  let listed = [{ id: "a", amount: 10_00 }];
  const { id: service, agent } = await ownProvider(
    gateway,
    ({ path }) => [200, path === "/bills" ? { bills: listed } : { outcome: "ok" }],
    { service: { capabilities: ["subscriptions"] }, billsIntervalSeconds: 1 },
  );
  const ask = (name, inner) => agent.one(tag(name, { identificator: CLIENT, service }, inner));
  async function sums() {
    gateway.clock.advance(1000);
    return (await ask("get_notifications")).element.children[0]?.children.map((bill) => bill.attributes.sum).sort();
  }
  await ask("subscription", attributes({ account: "12345" }));
  await expect.poll(sums).toEqual(["1000"]);
  listed = [
    { id: "a", amount: "ten" },
    { id: "b", amount: 20_00 },
  ];
  await expect.poll(sums).toEqual(["1000", "2000"]);
  listed = listed.slice(1);
  await expect.poll(sums).toEqual(["2000"]);
});
