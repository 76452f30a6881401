import { once } from "node:events";
import { createServer } from "node:https";
import { expect, onTestFinished, test, vi } from "vitest";
import { openssl } from "../../../agent-protocol/signing/testing.ts";
import { switchTemplate } from "../../cli/agent-template.ts";
import { HOUR_MS, MINUTE_MS } from "../../platform/clock.ts";
import { readSettings } from "../../platform/config/settings.ts";
import { ACCOUNTS } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, CVC } from "../../testing/payer.ts";
import { agentKey, basic, createVseAgent, tags } from "../../testing/vseplatezhi-agent.ts";

const gateway = useGateway();
const cardAgent = (options) =>
  createVseAgent(gateway, { deposit: 0n, tariff: { percent: "2.00" }, funding: "card", ...options });
const about = ({ agentRequestId, serverRequestId }, status) =>
  `agentRequestId=${agentRequestId}&serverRequestId=${serverRequestId}&status=${status}`;
const aboutTemplate = (basket, status, id, templateStatus) =>
  `${about(basket, status)}&recurrentTemplateId=${id}&recurrentTemplateStatus=${templateStatus}`;
const hears = (agent, ...bodies) => expect.poll(agent.heard).toEqual(expect.arrayContaining(bodies));

async function chargedBy(work) {
  const before = await gateway.charged().catch(() => 0);
  await work();
  return async () => (await gateway.charged()) - before;
}

async function withTemplate(card) {
  const agent = await cardAgent();
  const first = await agent.accepted([{}], { recurrent: true });
  await first.page.enter(card);
  await hears(agent, about(first, 5), aboutTemplate(first, 5, 1, 1));
  return {
    agent,
    first,
    charge: (lines, recurrentInitiator = "MIT_3") =>
      agent.accepted(lines, { recurrentTemplateId: 1, recurrentInitiator }),
  };
}

test("a basket is paid on the checkout with its fees, which must be the tariff's, and the agent is notified", async () => {
  const block = { notifyAuth: { user: "sluice", password: "secret" } };
  const agent = await cardAgent({ tariff: { percent: "2.00", paidBy: "payer" }, block });
  const lines = (totalFee) => [{ totalFee: "2.00" }, { id: "net", service: "internet", totalFee }];
  for (const totalFee of [undefined, "5.99", "6.01"])
    expect(await agent.payBasket(lines(totalFee))).toMatchObject({
      code: 8,
      paymentFieldErrors: [{ agentTransactionId: "net", totalFee: "Комиссия по тарифу: 6.00" }],
    });
  const basket = await agent.accepted(lines("6.00"), { backUrl: "https://agent.example/back" });
  expect([basket.status, await agent.statusOf("net"), ...(await agent.statuses(basket))]).toEqual(["1", 1, 1, 1, 1]);
  expect(await agent.atProvider()).toEqual([]);
  const charged = await chargedBy(() => basket.page.enter(CARDS.visa));
  expect(JSON.stringify(await basket.page.boot())).toContain("https://agent.example/back");
  await agent.settles(basket, [5, 7, 7]);
  expect(await charged()).toBe(208_00);
  expect(await agent.ledger()).toEqual({
    "outgoing-suspense/visa": -208_00,
    "provider-payable/demo": 200_00,
    "fee-income": 4_16,
    "merchant-receivable": 3_84,
  });
  const headers = { authorization: basic("sluice", "secret"), "content-type": "application/x-www-form-urlencoded" };
  await expect
    .poll(() => agent.receiver.requests)
    .toMatchObject([{ path: "/notify", headers, body: about(basket, 5) }]);
  expect((await agent.basketStatus(basket)).card).toBeUndefined();
  expect((await agent.basketStatus(basket, "checkpayrequestextendedstatus")).card).toEqual({
    maskedPan: "411111*****1111",
  });
});

test("a card pays 1.00 at least, and version 1.0 never uses one", async () => {
  const agent = await cardAgent({ deposit: 1n });
  expect(await agent.payBasket([{ service: "utilities", totalAmount: "0.01", totalFee: "10.00" }])).toMatchObject({
    code: 0,
  });
  await gateway.apply({ services: [{ id: 101, code: "free", name: "Без комиссии", provider: "demo" }] });
  await agent.configure({ services: [101] });
  expect(await agent.payBasket([{ service: "free", totalAmount: "0.99" }])).toMatchObject({
    code: 8,
    totalRequestAmount: expect.stringContaining("1.00"),
  });
  expect((await agent.pay({ service: "free", totalAmount: "0.01" })).paymentDetails.status).toBe("5");
});

test("a declined card makes the basket 4, which another card can still make 5", async () => {
  const agent = await cardAgent();
  const basket = await agent.accepted();
  await basket.page.enter(CARDS.noFunds);
  expect(await agent.statuses(basket)).toEqual([4, 1]);
  await basket.page.enter(CARDS.visa);
  await agent.settles(basket, [5, 7]);
  await expect.poll(agent.heard).toEqual([about(basket, 5)]);
});

test("a basket that its payer cancels or leaves is 4, with its payments and the template that it would have made", async () => {
  const agent = await cardAgent();
  const [cancelled, left] = [await agent.accepted(), await agent.accepted([{}], { recurrent: true })];
  await cancelled.page.cancel();
  await agent.settles(cancelled, [4, 4]);
  gateway.clock.advance(16 * MINUTE_MS);
  await hears(agent, about(cancelled, 4), about(left, 4), aboutTemplate(left, 4, "", 2));
  await agent.settles(left, [4, 4]);
  expect([await agent.ledger(), await agent.atProvider()]).toEqual([{}, []]);
});

test("what a provider refuses goes back to the card with its fee, and so does what the agent cancels", async () => {
  const agent = await cardAgent();
  const refused = { service: "internet", account: ACCOUNTS.unknown, totalFee: "4.00" };
  const basket = await agent.accepted([refused, { id: "annulled" }, { id: "kept" }]);
  expect([
    (await agent.cancel({ id: "annulled" })).code,
    await agent.statusOf("annulled"),
    (await agent.cancel({ id: "annulled" })).code,
  ]).toEqual([0, 17, 32]);
  const charged = await chargedBy(() => basket.page.enter(CARDS.visa));
  await agent.settles(basket, [5, 14, 14, 7]);
  await expect.poll(charged).toBe(100_00);
  await agent.cancel({ id: "kept" });
  await agent.settles(basket, [14, 14, 14, 14]);
  await expect.poll(charged).toBe(0);
  expect(await agent.ledger()).toEqual({});
  await expect.poll(agent.heard).toEqual([about(basket, 5)]);
});

test("a card is saved on the page or afterwards, pays again, and is deleted, for its own user alone", async () => {
  const agent = await cardAgent();
  const cards = async (userid) => (await agent.v2("card/get-all-by-user", tags({ userid }))).cards.card;
  const save = ({ agentRequestId, serverRequestId }) =>
    agent.v2("card/save", tags({ agentRequestId, serverRequestId }));
  const first = await agent.accepted([{}], { userid: "u" });
  expect([(await first.page.boot()).savesCard, (await save(first)).code]).toEqual([false, 50]);
  await first.page.enter(CARDS.visa);
  expect(await cards("u")).toBeUndefined();
  const { card: visa } = await save(first);
  expect(visa).toEqual({ maskedPan: "411111*****1111", cardId: expect.stringMatching(/^card_/) });
  expect((await save(first)).card).toEqual(visa);

  const second = await agent.accepted([{}], { userid: "u", saveCard: true });
  expect((await second.page.boot()).savesCard).toBe(true);
  await second.page.enter(CARDS.mir, { remember: true });
  expect(await cards("u")).toMatchObject([{ maskedPan: "220000*****0004" }, visa]);

  const third = await agent.accepted([{}], { userid: "u", cardId: visa.cardId });
  const [offered] = (await third.page.boot()).view.savedCards;
  await third.page.enter(undefined, { savedCardId: offered.id, cvc: CVC });
  await agent.settles(third, [5, 7]);
  expect((await agent.basketStatus(third, "checkpayrequestextendedstatus")).card).toEqual(visa);

  expect(await agent.payBasket([{}], { userid: "other", cardId: visa.cardId })).toMatchObject({
    code: 8,
    cardId: "Карта не найдена",
  });
  expect(await agent.payBasket([{}], { saveCard: true })).toMatchObject({ code: 8, userid: expect.any(String) });
  const anonymous = await agent.accepted();
  await anonymous.page.enter(CARDS.visa);
  expect(await save(anonymous)).toMatchObject({ code: 8, userid: expect.any(String) });
  const remove = async (userid) => (await agent.v2("card/delete", tags({ userid, cardId: visa.cardId }))).code;
  expect([await remove("other"), await remove("u"), await remove("u")]).toEqual([8, 0, 8]);
  expect(await cards("u")).toHaveLength(1);
});

test("a template pays with no page, and each charge records who began it and why", async () => {
  const { agent, charge } = await withTemplate(CARDS.visa);
  for (const [initiator, told] of [
    ["CIT", { byPayer: true }],
    ["MIT_1", { MRC: "1904" }],
    ["MIT_2", { RPI: "U" }],
    ["MIT_3", { RPI: "S" }],
  ]) {
    const basket = await charge([{}], initiator);
    expect([basket.status, basket.payUrl]).toEqual(["5", undefined]);
    await agent.settles(basket, [5, 7]);
    await hears(agent, about(basket, 5), aboutTemplate(basket, 5, 1, 3));
    const [last] =
      await gateway.sql`select tags from documents where party_id = ${agent.partyId} order by id desc limit 1`;
    expect(last.tags).toMatchObject(told);
  }
  await agent.settles(await charge([{}, { account: ACCOUNTS.unknown }]), [5, 7, 14]);
  const wrong = { recurrentTemplateId: 1, recurrentInitiator: "MIT_4" };
  expect(await agent.payBasket([{}], wrong)).toMatchObject({
    code: 8,
    recurrentInitiator: expect.stringContaining("MIT_3"),
  });
  expect(await agent.payBasket([{}], { recurrentTemplateld: 1 })).toMatchObject({
    code: 8,
    recurrentInitiator: "Обязательное поле",
  });
  expect(await (await cardAgent()).payBasket([{}], { ...wrong, recurrentInitiator: "CIT" })).toMatchObject({
    code: 8,
    recurrentTemplateId: "Шаблон не найден",
  });
});

test("copies of a basket that a template pays charge the card once", async () => {
  const { agent } = await withTemplate(CARDS.visa);
  const body = agent.basket([{}], { recurrentTemplateId: 1, recurrentInitiator: "MIT_2" });
  const charged = await chargedBy(async () => {
    const answers = await Promise.all([1, 2, 3, 4].map(() => agent.v2("processpayment", body)));
    expect(answers.map(({ code }) => code).sort()).toEqual([0, 20, 20, 20]);
  });
  expect(await charged()).toBe(100_00);
});

test("a template is 4 when its charge is declined, 6 when the issuer or the operator stops it, and 5 when it is on again", async () => {
  const printed = vi.spyOn(console, "log").mockImplementation(() => {});
  onTestFinished(() => printed.mockRestore());
  const turn = (change, { code }, id = "1") => switchTemplate(readSettings(gateway.environment), change, code, id);
  const stolen = await withTemplate(CARDS.stolenLater);
  const declined = await stolen.charge([{}]);
  expect(declined.status).toBe("4");
  await stolen.agent.settles(declined, [4, 4]);
  await hears(stolen.agent, about(declined, 4), aboutTemplate(declined, 4, 1, 4), aboutTemplate(stolen.first, 5, 1, 6));
  await expect(turn("enable", stolen.agent)).rejects.toThrow("consent");

  const { agent, first, charge } = await withTemplate(CARDS.visa);
  await expect(turn("disable", agent, "2")).rejects.toThrow("has no template");
  await turn("disable", agent);
  await expect(charge([{}])).rejects.toThrow("Шаблон отключен");
  await turn("enable", agent);
  await hears(agent, aboutTemplate(first, 5, 1, 6), aboutTemplate(first, 5, 1, 5));
  expect((await charge([{}])).status).toBe("5");
  expect(printed.mock.calls.flat()).toEqual(["Template 1 is now disabled.", "Template 1 is now enabled."]);
});

test("each kind of notification goes to its own address with our certificate and password", async () => {
  const cert = String(openssl("req -x509 -key key -subj /CN=sluice -days 30", { key: agentKey() }));
  const { ca, ...identity } = gateway.setup.tls;
  const seen = [];
  const server = createServer({ ...identity, ca: cert, requestCert: true }, ({ url, socket, headers }, response) => {
    seen.push([url, socket.getPeerCertificate().subject.CN, headers.authorization]);
    response.end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close().closeAllConnections());
  const kinds = ["fine", "payment", "sbp", "template"];
  const notifyUrls = Object.fromEntries(
    kinds.map((kind) => [kind, `https://127.0.0.1:${server.address().port}/${kind}`]),
  );
  const agent = await cardAgent({
    block: { notifyUrls, notifyAuth: { cert, key: agentKey(), ca, user: "a", password: "b" } },
  });
  await (await agent.accepted([{}], { recurrent: true })).page.enter(CARDS.visa);
  await gateway.bank.pay((await agent.v2("qr-code/create", tags({ tspGuid: "telecom", amount: "1.00" }))).qrPayload);
  await agent.v1(
    "createsubscription",
    '<createSubscription><client><field name="service">license</field><field name="value">5511111111</field></client></createSubscription>',
  );
  await expect.poll(() => seen.toSorted()).toEqual(kinds.map((kind) => [`/${kind}`, "sluice", basic("a", "b")]));
});

test("no table, log line, answer or notification has a card's number, even one that is an account", async () => {
  const { agent, first } = await withTemplate(CARDS.mastercard);
  const own = { id: "transfer", service: "internet", account: CARDS.mir, more: { card: CARDS.visa } };
  await agent.topUp(100_00n);
  const answers = [
    await agent.verify(own),
    await agent.pay(own),
    await agent.pay({ account: CARDS.mir }),
    await agent.basketStatus(first, "checkpayrequestextendedstatus"),
  ];
  await agent.reaches("transfer", 7);
  const tables = await gateway.sql`select tablename from pg_tables where schemaname = 'public'`;
  const rows = await Promise.all(
    tables.map(({ tablename }) => gateway.sql`select to_jsonb(t)::text as row from ${gateway.sql(tablename)} t`),
  );
  const everything = [
    ...rows.flat().map(({ row }) => row),
    ...gateway.logLines,
    ...answers.map(({ xml }) => xml),
    ...agent.heard(),
  ].join("\n");
  expect(everything).toContain("220000******0004");
  const secrets = [...Object.values(CARDS), agent.headers.authorization.slice(6), agentKey().split("\n")[1]];
  for (const secret of secrets)
    for (const encoding of ["utf8", "hex"]) expect(everything).not.toContain(Buffer.from(secret).toString(encoding));
});

test("a notification that is not taken is sent again until 24 hours have passed", async () => {
  const agent = await cardAgent();
  let status = 500;
  agent.receiver.respond = () => status;
  await (await agent.accepted()).page.cancel();
  const row = async () => (await gateway.sql`select * from notifications where party_id = ${agent.partyId}`)[0];
  const startedAt = gateway.clock.now();
  for (;;) {
    // Each try gets a status of its own, which shows when its result has been recorded.
    await expect.poll(async () => (await row()).last_result, { interval: 5 }).toBe(`HTTP ${status}`);
    const { state, due_at: dueAt, channel } = await row();
    if (state === "failed") break;
    status++;
    gateway.clock.advance(dueAt - gateway.clock.now());
    gateway.deps.outbox.wake({ partyId: agent.partyId, terminalId: 1, channel });
  }
  expect((gateway.clock.now() - startedAt) / HOUR_MS).toBeCloseTo(24, 1);
  expect(new Set(agent.heard()).size).toBe(1);
});
