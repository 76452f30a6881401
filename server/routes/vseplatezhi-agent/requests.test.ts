import { createPublicKey } from "node:crypto";
import { Agent, request } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { createVsePlatezhiClient } from "../../../agent-protocol/index.ts";
import { openssl } from "../../../agent-protocol/signing/testing.ts";
import { addToStopList, stoppableAccount } from "../../core/payments/risk/index.ts";
import { ACCOUNTS, providerOf } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS, openPage } from "../../testing/payer.ts";
import { agentKey, basic, createVseAgent, DATE, PASSWORD, read, tags } from "../../testing/vseplatezhi-agent.ts";

const gateway = useGateway();
const BALANCE = "<getAgentBalance/>";
const certificateOf = (name) => String(openssl(`req -x509 -key key -subj /CN=${name} -days 30`, { key: agentKey() }));

test("the balance comes with the overdraft as its limit, in the form of the guide", async () => {
  const agent = await createVseAgent(gateway, { overdraft: "50.00" });
  expect((await agent.v1("getagentbalance", BALANCE)).xml).toBe(
    '<?xml version="1.0" encoding="UTF-8" standalone="yes"?><response code="0"><version>1.0</version><message>OK</message>' +
      `<agent><login>${agent.login}</login><balance currency="RUR" limit="50.00">1000.00</balance></agent></response>`,
  );
});

test("Basic authentication must be right, and must be the login that the request names", async () => {
  const [agent, other] = [
    await createVseAgent(gateway),
    await createVseAgent(gateway, { block: { allowedIps: ["192.0.2.1"] } }),
  ];
  for (const authorization of [
    "",
    "Basic !",
    basic(agent.login, "wrong"),
    basic("nobody", PASSWORD),
    basic(other.login, PASSWORD),
  ]) {
    const answer = await agent.v1("getagentbalance", BALANCE, { headers: { authorization } });
    expect([answer.httpStatus, answer.code, answer.agent]).toEqual([401, 50, undefined]);
  }
  expect((await agent.post("getagentbalance", other.wrap("1.0", BALANCE))).code).toBe(2);
});

test("an agent with a client certificate needs that certificate and its password", async () => {
  const cert = certificateOf("agent");
  const agent = await createVseAgent(gateway, { block: { clientCertificate: cert } });
  async function ask(shown, headers = agent.headers) {
    const dispatcher = new Agent({
      connect: { ca: gateway.setup.tls.ca, ...(shown && { cert: shown, key: agentKey() }) },
    });
    onTestFinished(() => dispatcher.close());
    const body = agent.wrap("1.0", BALANCE);
    const answer = await request(`${gateway.tlsUrl}/protocol/getagentbalance`, {
      method: "POST",
      body,
      headers,
      dispatcher,
    });
    return [answer.statusCode, read(await answer.body.text()).code];
  }
  expect(await ask(cert)).toEqual([200, "0"]);
  expect(await ask(cert, { authorization: basic(agent.login, "wrong") })).toEqual([401, "50"]);
  expect(await ask(certificateOf("another"))).toEqual([401, "50"]);
  expect(await ask(undefined)).toEqual([401, "50"]);
  expect((await agent.v1("getagentbalance", BALANCE)).httpStatus).toBe(401);
});

test("the version must be the path's and the operation's, and the request must be XML", async () => {
  const agent = await createVseAgent(gateway);
  const verify = agent.basket([{}], { operation: "verifyPayment" });
  for (const [path, body, code] of [
    ["2.0/verifypayment", agent.wrap("2.0", verify), 0],
    ["VerifyPayment/2.0", agent.wrap("2.0", verify), 0],
    ["verifypayment", agent.wrap("2.0", verify), 1],
    ["verifypayment/2.0/", agent.wrap("1.0", verify), 1],
    ["getagentbalance/2.0/", agent.wrap("2.0", BALANCE), 1],
    ["getagentbalance", agent.wrap("3.0", BALANCE), 1],
    ["card/get-all-by-user", agent.wrap("1.0", "<userid>1</userid>"), 1],
    ["card/get-all-by-user", agent.wrap("2.0", "<userid>1</userid>"), 0],
    ["getagentbalance", "<request>", 15],
    ["getagentbalance", "", 15],
    ["getagentbalance", "<other/>", 15],
    ["getagentbalance", agent.wrap("1.0", " ".repeat(1024 * 1024)), 15],
    ["verifypayment", agent.wrap("1.0", ""), 15],
    ["nothing", agent.wrap("1.0", ""), 15],
  ])
    expect([path, (await agent.post(path, body)).code]).toEqual([path, code]);
});

test("getproviderinfo lists the fields of a lookup and of a payment", async () => {
  const agent = await createVseAgent(gateway, { services: [2, 4] });
  const info = (id) => agent.v1("getproviderinfo", `<service id="${id}"/>`);
  const { commonInfo, requestGetClient, requestProcessPayment } = await info("utilities");
  expect(commonInfo).toEqual({
    ...{ serviceId: "utilities", name: "ООО «Демо Управляющая компания»", inn: "2200000019" },
    comment: "для подписи использовать значение поля account",
  });
  expect(requestGetClient.field).toEqual([
    { code: "account", name: "Лицевой счёт", regexp: "[0-9]{5,12}", comment: "", required: "true", isAmount: "false" },
  ]);
  expect(requestProcessPayment.field.at(-1)).toMatchObject({ code: "repair_amount", isAmount: "true" });
  const fines = await info("gibdd");
  expect(fines.requestGetClient.field.map(({ code }) => code)).toEqual(["service", "value"]);
  expect(fines.requestProcessPayment.field.find(({ code }) => code === "recipient_bank_bik").regexp).toBe("^\\d{9}$");
  expect([(await info("mobile")).code, (await info("nothing")).code]).toEqual([3, 3]);
});

test("getclientinfo gives what the provider knows, and blames the field if it knows nothing", async () => {
  const agent = await createVseAgent(gateway);
  expect((await agent.clientInfo("utilities", { account: "12345678" })).client).toMatchObject([
    { account: "12345678", debt: "3540.17", services_1_title: "Электричество", services_1_meters_2_value: "3320" },
  ]);
  expect(await agent.clientInfo("mobile", { account: ACCOUNTS.unknown })).toMatchObject({
    ...{ code: 8, message: "Поля запроса не прошли проверку" },
    client: [{ account: expect.stringContaining("не существует") }],
  });
  expect(await agent.clientInfo("mobile", { account: "1" })).toMatchObject({
    code: 8,
    client: [{ account: "Неверный формат" }],
  });
  expect((await agent.clientInfo("utilities", { account: "9990000005" })).code).toBe(7);
  expect((await agent.clientInfo("mobile", { account: ACCOUNTS.good }, { account: ACCOUNTS.good })).code).toBe(15);
  await providerOf(gateway).faults({ offline: true });
  expect((await agent.clientInfo("mobile", { account: ACCOUNTS.good })).code).toBe(25);
});

test("each fault of a payment has its code, names its field, and stores nothing", async () => {
  const service = (id, code, more) => ({ id, code, name: code, provider: "demo", ...more });
  await gateway.apply({
    services: [
      service(101, "off", { state: "suspended" }),
      service(102, "named", { needsIdentification: true }),
      service(103, "contact", { needsContact: true }),
      service(104, "blind", { checks: false }),
    ],
  });
  const agent = await createVseAgent(gateway, {
    services: [1, 2, 4, 101, 102, 103, 104],
    block: { posBanks: ["sber"] },
  });
  await addToStopList(gateway.deps, stoppableAccount(gateway.deps, "9137770000"), undefined);
  const fine = (more) => ({ service: "gibdd", account: "18810055190000000000", more });
  const pos = (attributes) => ({ beside: `<posAcq ${attributes}/>` });
  for (const [own, code, field] of [
    [{ beside: '<sbpAcq identifier="1"/>' }, 1],
    [{ service: "nothing" }, 3],
    [{ service: "internet" }, 3],
    [{ account: "123" }, 8, "account"],
    [{ account: "" }, 8, "account"],
    [{ totalAmount: "1,50" }, 8, "totalAmount"],
    [{ totalAmount: "0.00" }, 8, "totalAmount"],
    [{ totalAmount: "15000.01" }, 8, "totalAmount"],
    [{ totalFee: "-1" }, 8, "totalFee"],
    [{ service: "utilities", more: { repair_amount: "99.00" } }, 8, "repair_amount"],
    [fine({ recipient_inn: "12345678901" }), 8, "recipient_inn"],
    [fine({ recipient_bank_bik: "04520900" }), 8, "recipient_bank_bik"],
    [fine({ recipient_bank_account: "4010181010000001000x" }), 8, "recipient_bank_account"],
    [{ service: "off" }, 10],
    [{ totalAmount: "1000.01" }, 14],
    [{ account: "9137770000" }, 16],
    [{ service: "named" }, 17],
    [pos('bankId="other" rrn="123456789012" TID="12345678"'), 29],
    [pos('bankId="sber" rrn="123456789012" TID="1234567"'), 29],
    [pos('bankId="sber" TID="12345678"'), 29],
    [{ service: "contact" }, 30],
  ])
    for (const answer of [await agent.verify(own), await agent.pay(own)])
      expect([own, answer.code, ...Object.keys(answer.paymentFieldErrors ?? {})]).toEqual([
        own,
        code,
        ...(field ? [field] : []),
      ]);
  for (const [own, code] of [
    [{ id: "" }, 4],
    [{ date: "2018-07-04 09:44:18" }, 12],
    [{ date: "31/02/2018 09:44:18" }, 12],
    [{ date: "04/07/2018 24:44:18" }, 12],
    [{ id: "7", signed: `${agent.login}:7:mobile:${ACCOUNTS.good}:1.00:${DATE}` }, 13],
    [{ id: "9".repeat(33) }, 27],
  ])
    expect([own, (await agent.pay(own)).code]).toEqual([own, code]);
  for (const point of ["", "another"])
    expect([(await agent.pay({}, { point })).code, (await agent.verify({}, { point })).code]).toEqual([21, 21]);
  expect((await agent.clientInfo("blind", { account: "1" })).code).toBe(6);
  expect((await agent.verify({ service: "blind" })).code).toBe(0);
  await agent.configure({ state: "suspended" });
  expect((await agent.pay()).code).toBe(16);
  expect(await gateway.sql`select from bill_payments where party_id = ${agent.partyId}`).toHaveLength(0);
});

test("verifypayment also asks the provider, and names the payment and field that it objects to", async () => {
  const agent = await createVseAgent(gateway);
  expect(await agent.verify()).toEqual({ code: 0, version: "1.0", message: "OK" });
  const unknown = await agent.verify({ account: ACCOUNTS.unknown });
  expect(unknown.code).toBe(7);
  expect(unknown.xml).toContain('<paymentFieldErrors><errorfield name="account">');
  const lines = [
    {},
    { id: "b", service: "utilities", account: "9990000001" },
    { id: "c", service: "utilities", account: "9990000006" },
  ];
  expect(await agent.v2("verifypayment", agent.basket(lines, { operation: "verifyPayment" }))).toMatchObject({
    code: 9,
    paymentFieldErrors: [
      { agentTransactionId: "b", account: "Поля запроса не прошли проверку на стороне сервиса" },
      { agentTransactionId: "c", account: "Лицевой счёт временно закрыт" },
    ],
  });
  expect(await agent.atProvider()).toEqual([]);
});

test("a basket is refused whole, with the code of its fault", async () => {
  const agent = await createVseAgent(gateway);
  const hundredAndOne = Array.from({ length: 101 }, () => ({ totalAmount: "1.00" }));
  for (const [lines, more, code] of [
    [[{}, { id: "" }], {}, 4],
    [[{}], { agentRequestId: "" }, 4],
    [[{}], { currency: "USD" }, 8],
    [[{}], { userid: "u".repeat(31) }, 8],
    [[{}], { backUrl: "javascript:alert(1)" }, 8],
    [[{}], { date: "yesterday" }, 12],
    [[{}], { signed: "another text" }, 13],
    [[{ totalAmount: "600.00" }, { totalAmount: "400.01" }], {}, 14],
    [[], {}, 15],
    [hundredAndOne, {}, 15],
    [[{}], { sbp: true, recurrent: true }, 15],
    [[{}, { service: "gibdd", account: "18810055190000000000" }], {}, 18],
    [[{ id: "a" }, { id: "a" }], {}, 19],
    [[{ id: "a".repeat(33) }], {}, 27],
    [[{}], { agentRequestId: "r".repeat(33) }, 28],
    [[{}], { sbp: true }, 50],
  ])
    expect([more, (await agent.payBasket(lines, more)).code]).toEqual([more, code]);
  const { xml } = await agent.payBasket([{ id: "x" }, { id: "y", totalAmount: "1.234" }], {
    totalRequestAmount: "10.40",
  });
  expect(xml).toContain('<paymentFieldErrors agentTransactionId="y"><errorfields name="totalAmount">');
  expect(xml).toContain('</paymentFieldErrors><errorFields name="totalRequestAmount">');
  expect(await agent.payBasket([{ id: "x" }, { id: "y", account: "1" }])).toMatchObject({
    code: 8,
    paymentFieldErrors: [{ agentTransactionId: "y", account: "Неверный формат" }],
  });
  expect(await gateway.sql`select from bill_payments where party_id = ${agent.partyId}`).toHaveLength(0);
  await agent.settles(await agent.accepted([{ id: "x" }, { id: "y" }]), [5, 7, 7]);
});

test("a basket is signed in the order of its ids, as numbers or as text, and is read in each of the guide's spellings", async () => {
  const agent = await createVseAgent(gateway);
  async function codeFor(ids, order, agentRequestId, respell = (xml) => xml) {
    const signed = `${agent.login}:${order.map((id) => `${id}:mobile:${ACCOUNTS.good}:`).join("")}${agentRequestId}:200.00:${DATE}`;
    return (
      await agent.v2(
        "processpayment",
        respell(
          agent.basket(
            ids.map((id) => ({ id })),
            { agentRequestId, signed },
          ),
        ),
      )
    ).code;
  }
  expect(await codeFor(["511", "510"], ["511", "510"], "1")).toBe(13);
  expect(await codeFor(["10", "9"], ["9", "10"], "2")).toBe(0);
  expect(await codeFor(["8", "11"], ["11", "8"], "3")).toBe(0);
  const asPrinted = (xml) =>
    xml
      .replace("serviceId=", "servid=")
      .replace("serviceId=", "serviceld=")
      .replaceAll("agentTransactionId", "agentTransactionID")
      .replace(/(<currency>.*)(<\/processPayment>)/, "$2$1");
  expect(await codeFor(["511", "510"], ["510", "511"], "4", asPrinted)).toBe(0);
  expect(
    (await agent.pay({ id: "5", totalAmount: "10", signed: `${agent.login}:5:mobile:${ACCOUNTS.good}:10.00:${DATE}` }))
      .code,
  ).toBe(0);
});

test("a point is created, read and switched off, and only its own agent has it", async () => {
  const [agent, other] = [await createVseAgent(gateway), await createVseAgent(gateway)];
  const codes = { index: "123456", oktmo: "12345678", fias: "720b25da-f43e-4204-9013-3cb06be3e9e4" };
  const additionalParams = {
    agentPointType: "БК",
    contactlessTechnologies: "true",
    qrCode: "true",
    cardPayment: "false",
    isSubAgent: "true",
  };
  const subAgent = { name: "ИП Петров", inn: "1234567890", ogrn: "1234567890123" };
  const address = { region: "Омская область", city: "Омск", street: "Ленина", house: "2", ...codes };
  const point = {
    name: "ООО Василёк",
    paymentType: "MIXED",
    address,
    additionalParams,
    subAgent: { ...subAgent, ogrnip: "" },
  };
  const create = (changes) => agent.v1("createpointcode", tags({ createPointCode: { ...point, ...changes } }));
  const change = (changePointCode) => agent.v1("changepointcode", tags({ changePointCode }));
  const info = (PointCodeID, asking = agent) => asking.v1("getpointcodeinfo", tags({ PointCodeID }));

  const { pointCode } = await create();
  const { guid } = pointCode;
  expect(pointCode).toEqual({
    ...{ guid: "id00001", name: "ООО Василёк", paymentType: "MIXED", active: "true", additionalParams },
    subAgent: { ...subAgent, ogrnip: "" },
    address: { address: "Омская область, Омск, Ленина, 2", ...codes },
  });
  expect((await info(guid)).pointCode).toEqual(pointCode);
  expect((await agent.pay({ id: "1" }, { point: guid })).code).toBe(0);
  await agent.reaches("1", 7);
  expect((await agent.atProvider())[0].outlet).toMatchObject({ code: guid, city: "Омск" });
  expect((await change({ guid, paymentType: "CASH" })).pointCode).toEqual({ ...pointCode, paymentType: "CASH" });
  for (const code of [guid, "aaa002"]) {
    expect((await change({ guid: code, active: false })).pointCode.active).toBe("false");
    expect((await agent.pay({}, { point: code })).code).toBe(21);
  }
  expect((await agent.pay({ id: "1" }, { point: guid })).code).toBe(11);
  expect([(await info(guid, other)).code, (await change({ guid: "id9" })).code]).toEqual([24, 24]);
  const faults = async (changes) => Object.keys((await create(changes)).paymentFieldErrors);
  expect(await faults({ paymentType: "ANY", address: { ...address, index: "1", city: undefined } })).toEqual([
    "paymentType",
    "city",
    "index",
  ]);
  expect(await faults({ subAgent: { ...subAgent, inn: "123456789012" } })).toEqual(["subAgent.ogrnip"]);
  expect(await faults({ subAgent: { ...subAgent, inn: "123" } })).toEqual(["subAgent.inn"]);
});

test("the typed client does all that it has a method for", async () => {
  const agent = await createVseAgent(gateway, { tariff: {}, funding: "card" });
  const access = {
    url: gateway.url,
    login: agent.login,
    password: PASSWORD,
    pointCode: "aaa002",
    privateKey: agentKey(),
  };
  const client = createVsePlatezhiClient(access);
  onTestFinished(client.close);
  const payment = (agentTransactionId, more) => ({
    agentTransactionId,
    serviceId: "mobile",
    account: ACCOUNTS.good,
    totalAmount: "10.00",
    ...more,
  });

  expect(await client.balance()).toEqual({ balance: "1000.00", limit: "0.00" });
  expect(await client.clientInfo("utilities", { account: "555555" })).toMatchObject([{ debt: "3540.17" }]);
  await expect(client.verify(payment("1", { account: "1" }))).rejects.toMatchObject({
    code: 8,
    fieldErrors: { account: "Неверный формат" },
  });
  const first = payment("1", { serviceId: "utilities" });
  const { serverTransactionId } = await client.pay(first);
  await expect
    .poll(() => client.status({ serverTransactionId }))
    .toEqual({ agentTransactionId: "1", serverTransactionId, status: 7 });
  expect(String(await client.paper("paymentOrder", { serverTransactionId }))).toMatch(/^%PDF-/);
  await client.cancel(first);
  await agent.reaches("1", 14);

  const basket = { agentRequestId: "b", payments: [payment("10"), payment("9")], userid: "u" };
  await client.verify(basket);
  const { payUrl, serverRequestId } = await client.payBasket(basket);
  await openPage(payUrl).enter(CARDS.visa);
  const card = await client.saveCard({ serverRequestId });
  await expect
    .poll(() => client.basketStatus({ serverRequestId }))
    .toMatchObject({ status: 5, payments: [{ status: 7 }, { status: 7 }], card });
  expect(await client.cards("u")).toEqual([card]);
  await client.deleteCard("u", card.cardId);
  expect(await client.cards("u")).toEqual([]);

  const { identifier, qrPayload } = await client.createQr({ tspGuid: "telecom", amount: "10.00" });
  await gateway.bank.pay(qrPayload);
  await client.payBasket({ agentRequestId: "q", payments: [payment("11")], sbpAcq: { identifier } });
  expect(await client.qrStatus(identifier)).toBe(6);
  const link = await client.cashRegister("create", { tspGuid: "telecom" });
  expect(await client.cashRegister("status", { identifier: link.identifier })).toMatchObject({ status: "INACTIVATED" });

  const publicKey = createPublicKey(gateway.setup.psp.privateKey).export({ type: "spki", format: "pem" });
  await agent.configure({ block: { publicKey } });
  await expect(client.pay(payment("12"))).rejects.toMatchObject({ code: 13, message: "Ошибка проверки подписи" });
});
