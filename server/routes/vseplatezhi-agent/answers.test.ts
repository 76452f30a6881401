import { expect, test } from "vitest";
import { tag } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";
import { CARDS } from "../../testing/payer.ts";
import { createVseAgent, fields, read, tags } from "../../testing/vseplatezhi-agent.ts";

const gateway = useGateway();
const BY_CARD = { deposit: 0n, tariff: { percent: "2.00" }, funding: "card" };
const LOAN = { service: "loan", account: "12345" };
const license = (value) => ({ service: "license", value });
const setCharges = (number, charges) =>
  fetch(`${gateway.sandboxUrl}/registry/charges`, {
    method: "POST",
    body: JSON.stringify({ kind: "license", number, charges }),
  });

test.each([CARDS.noFunds, CARDS.rejected])("with one try, card %s ends the basket and is notified", async (card) => {
  const agent = await createVseAgent(gateway, { ...BY_CARD, block: { declineIsFinal: true } });
  const basket = await agent.accepted();
  expect((await basket.page.reachChallenge(card)).name).toBe("failed");
  await expect
    .poll(agent.heard)
    .toEqual([`agentRequestId=${basket.agentRequestId}&serverRequestId=${basket.serverRequestId}&status=4`]);
  await agent.settles(basket, [4, 4]);
  expect((await basket.page.enter(CARDS.visa)).name).toBe("failed");
});

test.each(["verifyPayment", "processPayment"])("%s names every wrong field at once", async (operation) => {
  const agent = await createVseAgent(gateway, BY_CARD);
  const send = (lines, more) => agent.v2(operation, agent.basket(lines, { operation, ...more }));
  const lines = [
    { id: "a", account: "1", totalAmount: "0.50" },
    { id: "b", totalFee: "3.00" },
  ];
  const ofFirst = { account: "Неверный формат", totalAmount: "сумма должна быть от 1.00 до 15000.00" };
  const answer = await send(lines, { totalRequestAmount: "1.00" });
  expect(answer).toMatchObject({ code: 8, totalRequestAmount: "Значение поля не соответствует общей сумме" });
  expect(answer.paymentFieldErrors).toEqual([
    { agentTransactionId: "b", totalFee: "Комиссия по тарифу: 0.00" },
    { agentTransactionId: "a", ...ofFirst },
  ]);
  expect(await send([lines[0]], { backUrl: "nowhere" })).toMatchObject({
    backUrl: "Нужен адрес http или https",
    paymentFieldErrors: [ofFirst],
  });
  expect((await agent.v1(operation, agent.payment(lines[0], operation))).paymentFieldErrors).toEqual(ofFirst);
});

test("a new point's errors and its sub-agent's come together", async () => {
  const agent = await createVseAgent(gateway);
  const createPointCode = { additionalParams: { isSubAgent: true }, subAgent: { name: "ИП Петров" } };
  const { paymentFieldErrors } = await agent.v1("createpointcode", tags({ createPointCode }));
  expect(paymentFieldErrors).toMatchObject({ city: "Обязательное поле", "subAgent.inn": "Обязательное поле" });
});

test("a point that the operator listed has every field of the answer", async () => {
  const agent = await createVseAgent(gateway);
  expect((await agent.v1("getpointcodeinfo", tags({ PointCodeID: "aaa002" }))).pointCode).toEqual({
    ...{ guid: "aaa002", name: "ООО «Терминалы»", paymentType: "MIXED", active: "true" },
    address: { address: "", index: "", oktmo: "", fias: "" },
    additionalParams: {
      agentPointType: "",
      ...{ contactlessTechnologies: "false", qrCode: "false", cardPayment: "false", isSubAgent: "false" },
    },
    subAgent: { name: "", inn: "", ogrn: "", ogrnip: "" },
  });
});

test("a charge has all 26 of its fields, in a notification and in a look-up", async () => {
  const [agent, document] = [await createVseAgent(gateway), license("7700555551")];
  await agent.v1("createsubscription", tag("createSubscription", {}, tag("client", {}, fields(document))));
  await expect.poll(agent.heard).toHaveLength(1);
  const [charge] = read(agent.heard()[0]).client;
  expect(Object.keys(charge)).toHaveLength(26);
  expect(charge).toMatchObject({ payer_alt_payer_identifier: "1220000000007700555551", sign: "", payer_status: "13" });
  expect((await agent.clientInfo("gibdd", document)).client).toMatchObject([charge]);
});

test("a malformed charge is left out and logged, and the answer says that the list is not whole", async () => {
  const agent = await createVseAgent(gateway);
  const good = { id: "18810000000000000011", amount: 250_00 };
  const bad = { id: "18810000000000000012", amount: 250_00, fields: { recipient_inn: "12" } };
  await setCharges("7700555552", [bad, good]);
  await setCharges("7700555553", [bad]);
  expect(await agent.clientInfo("gibdd", license("7700555552"))).toMatchObject({
    code: 0,
    message: "Список неполон, не удалось прочитать начислений: 1",
    client: [{ penalty_uin: good.id }],
  });
  expect(gateway.logLines.join()).toContain("a link listed a malformed entry");
  expect((await agent.clientInfo("gibdd", license("7700555553"))).code).toBe(25);
});

test("a provider's fee is told by a verification, and comes out of the deposit", async () => {
  const agent = await createVseAgent(gateway);
  expect((await agent.v1("getproviderinfo", '<service id="loan"/>')).xml).toContain("<code>totalFee</code>");
  expect(await agent.verify(LOAN)).toMatchObject({ code: 0, providerFee: "1.00" });
  expect((await agent.pay({ ...LOAN, totalFee: "0.99" })).paymentFieldErrors).toEqual({
    totalFee: "Не меньше комиссии поставщика: 1.00",
  });
  for (const [id, totalFee] of Object.entries({ a: undefined, b: "5.00" })) {
    await agent.pay({ ...LOAN, id, totalFee });
    await agent.reaches(id, 7);
  }
  expect(await agent.ledger()).toMatchObject({ "agent-deposit": 798_00, "provider-payable/demo": 202_00 });
});

test("a card pays a provider's fee as a part of totalFee", async () => {
  const agent = await createVseAgent(gateway, BY_CARD);
  expect((await agent.payBasket([LOAN])).paymentFieldErrors).toMatchObject([{ totalFee: "Комиссия по тарифу: 1.00" }]);
  const basket = await agent.accepted([{ ...LOAN, totalFee: "1.00" }]);
  await basket.page.enter(CARDS.visa);
  await agent.settles(basket, [5, 7]);
  expect(await agent.ledger()).toMatchObject({ "outgoing-suspense/visa": -101_00, "provider-payable/demo": 101_00 });
});
