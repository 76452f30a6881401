import { expect, onTestFinished, test, vi } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../platform/clock.ts";
import { ACCOUNTS, providerOf } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { createVseAgent, DATE, tags } from "../../testing/vseplatezhi-agent.ts";

const gateway = useGateway();
const codesOf = (answers) => answers.map(({ code }) => code).sort((a, b) => a - b);
const storedFor = async ({ partyId }) =>
  (await gateway.sql`select from bill_payments where party_id = ${partyId}`).length;

/** Keeps every commit of the agent's payments waiting, until `release`. */
async function holdTurn({ partyId }) {
  const connection = await gateway.sql.reserve();
  await connection`select pg_advisory_lock(1936487786, ${partyId})`;
  onTestFinished(() => connection`select pg_advisory_unlock_all()`.then(() => connection.release()));
  const waiting = () => gateway.sql`select from pg_locks where locktype = 'advisory' and not granted
    and classid = 1936487786 and objid = ${partyId} and database = (select oid from pg_database where datname = current_database())`;
  return {
    queued: (count) => expect.poll(waiting).toHaveLength(count),
    release: () => connection`select pg_advisory_unlock_all()`.execute(),
  };
}

/** Stops the next acceptance when it has been judged, and before it is committed. */
function pauseAcceptance() {
  const { counters } = gateway.deps;
  const next = counters.next.bind(counters);
  let release: () => void;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const spy = vi.spyOn(counters, "next").mockImplementationOnce((name) => released.then(() => next(name)));
  onTestFinished(() => spy.mockRestore());
  return { reached: () => expect.poll(() => spy.mock.calls.length).toBe(1), release };
}

test("a payment is paid from the deposit, and is found by either id, by its own agent alone", async () => {
  const [agent, other] = [
    await createVseAgent(gateway, { reward: { percent: "1.00" } }),
    await createVseAgent(gateway),
  ];
  const { paymentDetails } = await agent.pay({ id: "платёж-1", totalFee: "5.00" });
  expect(paymentDetails).toEqual({ agentTransactionId: "платёж-1", serverTransactionId: "1", status: "5" });
  await agent.reaches("платёж-1", 7);
  const ask = (checkPaymentStatus, asking = agent) => asking.v1("checkpaymentstatus", tags({ checkPaymentStatus }));
  expect((await ask({ serverTransactionId: 1 })).paymentDetails).toEqual({
    ...paymentDetails,
    status: "7",
    date: "04.07.2018 09:44:18",
  });
  expect((await ask({ serverTransactionId: 1, agentTransactionId: "платёж-1" })).code).toBe(0);
  expect((await ask({ serverTransactionId: 1, agentTransactionId: "2" })).code).toBe(5);
  expect((await ask({ serverTransactionId: "x" })).code).toBe(5);
  expect((await ask({ serverTransactionId: 1 }, other)).code).toBe(5);
  expect([(await ask({})).code, (await agent.status("9".repeat(5000))).code]).toEqual([4, 27]);
  expect(await agent.atProvider()).toMatchObject([{ account: ACCOUNTS.good, amount: 100_00, arrivals: 1 }]);
  expect(await agent.ledger()).toEqual({
    ...{ "deposit-bank": -1000_00, "agent-deposit": 901_00, "provider-payable/demo": 100_00, "agent-rewards": -1_00 },
  });
});

test("a basket of a hundred is paid from the deposit, which keeps what the provider refuses", async () => {
  const agent = await createVseAgent(gateway);
  const lines = Array.from({ length: 100 }, (_, index) => ({
    totalAmount: "10.00",
    ...(index === 99 && { account: ACCOUNTS.unknown }),
  }));
  const basket = await agent.accepted(lines, { agentRequestId: "5" });
  expect(basket).toMatchObject({ agentRequestId: "5", serverRequestId: "1", status: "5", date: DATE });
  expect(basket.paymentDetails[99]).toEqual({
    agentTransactionId: "100",
    serviceId: "mobile",
    serverTransactionId: "100",
  });
  expect(basket.payUrl).toBeUndefined();
  await agent.settles(basket, [5, ...Array(99).fill(7), 4]);
  expect(await agent.ledger()).toEqual({
    "deposit-bank": -1000_00,
    "agent-deposit": 10_00,
    "provider-payable/demo": 990_00,
  });
  const ask = (checkPayRequestStatus) => agent.v2("checkpayrequeststatus", tags({ checkPayRequestStatus }));
  expect((await ask({ serverRequestId: 1 })).paymentDetails[0]).toEqual({
    agentTransactionId: "1",
    serverTransactionId: "1",
    status: "7",
    date: DATE,
  });
  const wrong = [
    {},
    { serverRequestId: 2 },
    { agentRequestId: "6" },
    { agentRequestId: "5", serverRequestId: 2 },
    { agentRequestId: "r".repeat(33) },
  ];
  expect(codesOf(await Promise.all(wrong.map(ask)))).toEqual([4, 5, 5, 5, 28]);
});

test("what was paid at a bank's card terminal is owed by that bank, in either version", async () => {
  const agent = await createVseAgent(gateway, { deposit: 0n, block: { posBanks: ["sber"] } });
  const mark = '<posAcq bankId="sber" rrn="123456789012" TID="12345678"/>';
  expect((await agent.pay({ id: "a", beside: mark, totalFee: "3.00" })).code).toBe(0);
  await agent.reaches("a", 7);
  await agent.settles(await agent.accepted([{ inner: mark }, { inner: mark, account: ACCOUNTS.unknown }]), [5, 7, 4]);
  expect((await agent.payBasket([{ inner: mark }, {}])).code).toBe(29);
  expect(await agent.ledger()).toEqual({ "pos-receivable/sber": -200_00, "provider-payable/demo": 200_00 });
});

test("a repeated id is 11 for a payment and 20 for a basket, whatever else it carries", async () => {
  const agent = await createVseAgent(gateway, { deposit: 200_00n });
  await agent.pay({ id: "a" });
  await agent.accepted([{ id: "b" }], { agentRequestId: "r" });
  expect((await agent.pay({ id: "a" })).code).toBe(11);
  expect((await agent.pay({ id: "b", account: "1" })).code).toBe(11);
  expect((await agent.payBasket([{ id: "a" }, { id: "c" }])).code).toBe(11);
  expect((await agent.payBasket([{ id: "b" }], { agentRequestId: "r" })).code).toBe(20);
  expect((await agent.payBasket([{ id: "d" }], { agentRequestId: "r", currency: "USD" })).code).toBe(20);
  expect(await storedFor(agent)).toBe(2);
});

test("of two requests with one id that are being taken at once, one is told 26", async () => {
  const agent = await createVseAgent(gateway, { deposit: 100_00n });
  const turn = await holdTurn(agent);
  const copies = Promise.all([agent.pay({ id: "a" }), agent.pay({ id: "a" })]);
  await turn.queued(2);
  await turn.release();
  expect(codesOf(await copies)).toEqual([0, 26]);
  expect(await storedFor(agent)).toBe(1);
});

test("copies that reach two nodes at once pay once, by every means", async () => {
  const node = await gateway.startNode();
  onTestFinished(node.close);
  const agent = await createVseAgent(gateway, { tariff: {} });
  const race = async (send, ...bodies) =>
    codesOf(
      await Promise.all(
        [0, 1, 2, 3, 4, 5].map((n) =>
          send("processpayment", bodies[n % bodies.length], { url: n < 3 ? gateway.url : node.url }),
        ),
      ),
    );
  const repeats = [0, ...Array(5).fill(expect.toBeOneOf([11, 26]))];
  expect(await race(agent.v1, agent.payment())).toEqual(repeats);
  expect(await race(agent.v2, ...[1, 2, 3, 4, 5, 6].map(() => agent.basket([{}, { id: "shared" }])))).toEqual(repeats);
  for (const means of [{}, { sbp: true }, { recurrent: true }])
    expect(await race(agent.v2, agent.basket([{}, {}], means))).toEqual([0, 20, 20, 20, 20, 20]);
  expect(await storedFor(agent)).toBe(9);
  await expect
    .poll(agent.ledger)
    .toEqual({ "deposit-bank": -1000_00, "agent-deposit": 500_00, "provider-payable/demo": 500_00 });
  expect((await agent.atProvider()).map(({ arrivals }) => arrivals)).toEqual([1, 1, 1, 1, 1]);
  expect(await gateway.sql`select from orders where party_id = ${agent.partyId} and state = 'open'`).toHaveLength(2);
  expect(await gateway.sql`select from notifications where party_id = ${agent.partyId}`).toHaveLength(0);
});

test("a request for the status waits for a payment that is being committed", async () => {
  const agent = await createVseAgent(gateway);
  const turn = await holdTurn(agent);
  const paying = agent.pay({ id: "a" });
  await turn.queued(1);
  const asking = agent.status("a");
  await turn.queued(2);
  await turn.release();
  expect(codesOf([await paying, await asking])).toEqual([0, 0]);
});

test.each([
  { asked: "its status", ask: (agent) => agent.status("a") },
  { asked: "its basket's status", ask: (agent) => agent.basketStatus({ agentRequestId: "r" }) },
  { asked: "its cancellation", ask: (agent) => agent.cancel({ id: "a" }) },
])("a payment is not taken once $asked has been told that there is none, until it is sent again", async ({ ask }) => {
  const agent = await createVseAgent(gateway);
  const send = () => agent.payBasket([{ id: "a" }], { agentRequestId: "r" });
  const pause = pauseAcceptance();
  const overtaken = send();
  await pause.reached();
  expect((await ask(agent)).code).toBe(5);
  pause.release();
  expect((await overtaken).code).toBe(31);
  expect(await storedFor(agent)).toBe(0);
  expect((await send()).code).toBe(0);
});

test("a failure of ours is 31, and the same request then works", async () => {
  const agent = await createVseAgent(gateway);
  const body = agent.basket();
  await gateway.sql`alter table baskets rename to away`;
  const answer = await agent.v2("processpayment", body).finally(() => gateway.sql`alter table away rename to baskets`);
  expect(answer).toEqual({ code: 31, version: "2.0", message: "Попробуйте повторить запрос позднее" });
  expect((await agent.v2("processpayment", body)).code).toBe(0);
});

test("a payment is 6 with its provider, 16 while that cancels it, and then 14", async () => {
  const agent = await createVseAgent(gateway);
  const provider = providerOf(gateway);
  await provider.faults({ slow: true });
  const basket = await agent.accepted([{ id: "a" }]);
  await agent.reaches("a", 6);
  const serverId = basket.paymentDetails[0].serverTransactionId;
  expect((await agent.cancel({ id: "a", serverId, signed: `${agent.login}:mobile:a:100.00` })).code).toBe(13);
  expect((await agent.cancel({ id: "a", totalAmount: "99.00" })).code).toBe(5);
  expect((await agent.cancel({ id: "a", service: "internet" })).code).toBe(5);
  expect([(await agent.cancel({})).code, (await agent.cancel({ id: "a", service: "nothing" })).code]).toEqual([4, 3]);
  await expect.poll(agent.atProvider).toHaveLength(1);
  expect(await agent.cancel({ id: "a", serverId })).toEqual({
    code: 0,
    version: "1.0",
    message: "Операция в обработке",
  });
  expect([await agent.statusOf("a"), (await agent.cancel({ id: "a" })).code]).toEqual([16, 0]);
  await provider.faults({});
  gateway.clock.advance(MINUTE_MS);
  await agent.settles(basket, [14, 14]);
  expect((await agent.cancel({ id: "a" })).code).toBe(32);
  expect(await agent.ledger()).toEqual({ "deposit-bank": -1000_00, "agent-deposit": 1000_00 });
});

test("a payment can be cancelled only on its Moscow day, if its service and its provider allow", async () => {
  const agent = await createVseAgent(gateway);
  const moscowMidnightIn = () => DAY_MS - ((gateway.clock.now().getTime() + 180 * MINUTE_MS) % DAY_MS);
  gateway.clock.advance(moscowMidnightIn() + MINUTE_MS);
  const fine = { id: "fine", service: "gibdd", account: "18810055190000000000" };
  for (const own of [{ id: "a" }, { id: "b" }, { id: "c" }, fine]) {
    await agent.pay(own);
    await agent.reaches(own.id, 7);
  }
  expect(await agent.cancel(fine)).toMatchObject({ code: 6, message: "Сервис gibdd не поддерживает данную операцию" });
  gateway.clock.advance(moscowMidnightIn() - MINUTE_MS);
  expect((await agent.cancel({ id: "a" })).code).toBe(0);
  await agent.reaches("a", 14);
  await providerOf(gateway).faults({ refuseCancellations: true });
  expect((await agent.cancel({ id: "b" })).code).toBe(0);
  await agent.reaches("b", 7);
  expect((await agent.cancel({ id: "b" })).message).toContain("поставщик отказал");
  gateway.clock.advance(2 * MINUTE_MS);
  expect(await agent.cancel({ id: "c" })).toMatchObject({
    code: 50,
    message: expect.stringContaining("по московскому времени"),
  });
});

test("a payment is 15 while its provider cannot be reached, and 9 while its service is off or it lacks data", async () => {
  const service = { id: 101, code: "own", name: "Своя", provider: "demo" };
  await gateway.apply({ services: [service] });
  const agent = await createVseAgent(gateway, { services: [5, 101] });
  await agent.pay({ id: "gap", service: "transfer" });
  await agent.reaches("gap", 9);
  const unreachable = vi.spyOn(gateway.deps.providerLinks[0], "pay").mockResolvedValue("not-sent");
  onTestFinished(() => unreachable.mockRestore());
  for (const id of ["a", "b"]) {
    await agent.pay({ id, service: "own" });
    await agent.reaches(id, 15);
  }
  await gateway.apply({ services: [{ ...service, state: "suspended" }] });
  await agent.reaches("a", 9);
  expect((await agent.cancel({ id: "b", service: "own" })).code).toBe(0);
  await agent.reaches("b", 4);
  unreachable.mockRestore();
  await gateway.apply({ services: [service] });
  gateway.clock.advance(MINUTE_MS);
  await agent.reaches("a", 7);
});

test("a payment that is cancelled during a try that never leaves is cancelled at once, and is not sent", async () => {
  const agent = await createVseAgent(gateway);
  let giveUp;
  const pay = vi.spyOn(gateway.deps.providerLinks[0], "pay").mockReturnValue(
    new Promise((end) => {
      giveUp = end;
    }),
  );
  onTestFinished(() => pay.mockRestore());
  await agent.pay({ id: "1" });
  await expect.poll(() => pay).toHaveBeenCalled();
  const cancelled = agent.cancel({ id: "1" });
  await agent.reaches("1", 16);
  giveUp("not-sent");
  expect((await cancelled).code).toBe(0);
  await agent.reaches("1", 4);
  expect(pay).toHaveBeenCalledTimes(1);
});

test("an agent is written to once when its balance is low, once when it is short, and again after a deposit", async () => {
  const agent = await createVseAgent(gateway, { emails: ["low@agent.example"], lowBalance: "500.00" });
  const queued = async () => (await gateway.sql`select from notifications where party_id = ${agent.partyId}`).length;
  const letters = [];
  for (const totalAmount of ["500.00", "1.00", "1.00", "900.00", "900.00"])
    letters.push(await agent.pay({ totalAmount }).then(queued));
  await agent.topUp(1_00n);
  letters.push(await agent.pay({ totalAmount: "900.00" }).then(queued));
  expect(letters).toEqual([0, 1, 1, 2, 2, 3]);
  await expect.poll(() => gateway.mailbox.to("low@agent.example")).toHaveLength(3);
  expect(await gateway.mailbox.to("low@agent.example")).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ subject: "Низкий остаток средств", text: expect.stringContaining("499.00 RUB") }),
      expect.objectContaining({ subject: "Недостаточно средств для проведения платежей" }),
    ]),
  );
});

test("an agent is written to when its list or the catalogue switches a service on or off", async () => {
  const service = { id: 102, code: "water", name: "Вода", provider: "demo" };
  await gateway.apply({ services: [service] });
  const agent = await createVseAgent(gateway, { emails: ["services@agent.example"], services: [1] });
  await agent.configure({ overdraft: "1.00" });
  await agent.configure({ services: [102] });
  await gateway.apply({ services: [{ ...service, state: "suspended" }] });
  const texts = async () => (await gateway.mailbox.to("services@agent.example")).map(({ text }) => text.trim()).sort();
  await expect
    .poll(texts)
    .toEqual([
      expect.stringMatching(/^Отключены.*\n {2}water: Вода$/),
      expect.stringMatching(/^Подключены.*\n {2}water: Вода\nОтключены.*\n {2}mobile: Мобильная связь$/),
    ]);
});
