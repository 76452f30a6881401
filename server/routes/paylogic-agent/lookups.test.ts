import { expect, test } from "vitest";
import { readData } from "../../../agent-protocol/paylogic/messages.ts";
import { ACCOUNTS, attributes, createAgent, providerOf, tag } from "../../testing/agent.ts";
import { useGateway } from "../../testing/gateway.ts";

const gateway = useGateway();
const service = (id, fields) => ({ id, code: `s${id}`, name: `Услуга ${id}`, provider: "demo", ...fields });
const tree = ({ children }) =>
  children.map((child) =>
    child.name === "folder" ? { [child.attributes.name]: tree(child) } : Number(child.attributes.id),
  );

test("verify gives the provider's fields, with titles in place of names unless the key-title option is on", async () => {
  const agent = await createAgent(gateway);
  const asked = '<verify service="2" account="12345"><attribute name="email" value="info@rol.ru"/></verify>';
  const unknown = `<verify service="1" account="${ACCOUNTS.unknown}"/>`;
  expect(await agent.one(asked)).toEqual({
    code: "0",
    says: { Договор: "№12345", Адрес: "ул. Примерная, д. 1, кв. 1", debt: "3540.17" },
  });
  expect(await agent.text(unknown)).toBe(
    '<result code="1000"><error-detail name="description" value="Абонент не найден"/></result>',
  );
  await agent.configure({ point: { keyTitles: true } });
  expect(await agent.text(asked)).toContain(
    '<attribute name="contract" key-title="Договор" value="12345" value-title="№12345"/>',
  );
  expect(await agent.text(unknown)).toContain(
    'name="description" key-title="description" value="Абонент не найден" value-title="Абонент не найден"',
  );
  await agent.configure({ point: { encodeCyrillic: true } });
  expect(await agent.text(unknown)).toMatch(/^[ -~]+value="&#1040;&#1073;[ -~]+$/);
});

test("each result of a check has its code in verify and in advanced", async () => {
  const services = [
    service(50, { checks: false }),
    service(51, { state: "suspended" }),
    service(52, { replacedBy: 1 }),
    service(53, { needsIdentification: true }),
  ];
  await gateway.apply({ services });
  const agent = await createAgent(gateway, { services: [1, 3, 4, 50, 51, 52, 53] });
  await providerOf(gateway).setAccount({ service: "gibdd", account: "2".repeat(20), bills: [] });
  async function codes(id, account) {
    const [verify, advanced] = await agent.send(
      tag("verify", { service: id, account }) +
        tag("advanced", { service: id, function: "check" }, attributes({ account })),
    );
    return [id, account, verify.code, advanced.service ?? `code ${advanced.code}`];
  }
  const rows = [
    [1, ACCOUNTS.good, "0", "0"],
    [1, ACCOUNTS.unknown, "1000", "1"],
    [1, "12345", "1000", "6"],
    [3, "9990000001", "1002", "2"],
    [3, "9990000002", "1006", "10"],
    [3, "9990000003", "1007", "11"],
    [3, "9990000004", "1000", "7"],
    [3, "9990000005", "1000", "8"],
    [3, "9990000006", "1001", "9"],
    [4, "2".repeat(20), "1004", "5"],
    [50, "1", "1003", "4"],
    [51, "1", "1002", "code 1002"],
    [52, "1", "1005", "code 1005"],
    [53, "1", "1007", "code 1007"],
    [2, "12345", "33", "code 33"],
  ];
  expect(await Promise.all(rows.map(([id, account]) => codes(id, account)))).toEqual(rows);
  expect(
    await agent.one(tag("verify", { service: 1, account: ACCOUNTS.good }, attributes({ a: 1 }).repeat(2))),
  ).toMatchObject({ code: "-100" });
  expect(
    await agent.text(tag("advanced", { service: 3, function: "check" }, attributes({ id1: "9990000006" }))),
  ).toContain('key="message" keyTitle="message" value="Лицевой счёт временно закрыт"');
  await providerOf(gateway).faults({ offline: true });
  expect((await codes(1, ACCOUNTS.good)).slice(2)).toEqual(["1001", "3"]);
});

test("advanced gives nested data and the provider's fee", async () => {
  const agent = await createAgent(gateway);
  const { element } = await agent.one(
    '<advanced service="2" function="check"><attribute name="email" value="info@rol.ru"/><attribute name="account" value="123456"/></advanced>',
  );
  expect(element.children[0].children[0].attributes).toEqual({
    key: "contract",
    keyTitle: "Договор",
    value: "123456",
    valueTitle: "№123456",
    flags: "0",
  });
  expect(readData(element.children[0]).nested.services[0]).toMatchObject({
    inputs: { title: "Электричество" },
    nested: { meters: [{ inputs: { zone: "day", value: "77000" } }, { inputs: { zone: "night", value: "3320" } }] },
  });
  expect(
    await agent.text(tag("advanced", { service: 6, function: "verify" }, attributes({ id1: "12345", sum: 7890_00 }))),
  ).toContain('<data><provider-fee fee="7890" name="1%" fee-percent="1.0"/>');
  expect(await agent.one('<advanced service="1" function="other"/>')).toMatchObject({ code: "0", service: "4" });
});

test("advanced with an id reserves the number that the payment then gets", async () => {
  const properties = [{ code: "reserve-id.external-responce-param-name", name: "Имя", value: "pc-id" }];
  await gateway.apply({ services: [service(4341, { properties })] });
  const agent = await createAgent(gateway, { services: [1, 4341] });
  const reserve = async (id) =>
    readData((await agent.one(`<advanced function="test" service="${id}" id="129"> </advanced>`)).element.children[0])
      .inputs;
  const [first, again] = await Promise.all([reserve(1), reserve(1)]);
  expect(again).toEqual(first);
  expect((await agent.pay()).trans).not.toBe(first["operation-id"]);
  expect((await agent.pay({ id: 129 })).trans).toBe(first["operation-id"]);
  expect((await reserve(4341))["pc-id"]).toBe(first["operation-id"]);
});

test("only a trusted point may choose the provider", async () => {
  const agent = await createAgent(gateway);
  const choosing = (provider) => agent.one(`<advanced service="1" function="simple" provider="${provider}"/>`);
  expect(await choosing(10)).toMatchObject({ code: "0", service: "0" });
  await agent.configure({ point: { trusted: true } });
  expect([await choosing(10), await choosing(1)]).toMatchObject([{ code: "9" }, { code: "0", service: "0" }]);
});

test("commission goes by the amount's step and the source, directly or in reverse", async () => {
  const agent = await createAgent(gateway);
  const rows = [
    [1, 100_00, undefined, "0"],
    [3, 10_00, undefined, "135"],
    [3, 99_99, undefined, "1000"],
    [3, 100_00, undefined, "900"],
    [3, 999_99, "CASH", "5000"],
    [3, 2000_00, undefined, "6000"],
    [3, 10_00, "BANKCARD", "130"],
    [3, 1000_00, "BANKCARD", "1000"],
    [3, 200_00, "KEEPER", "2000"],
    [5, 98_00, undefined, "200"],
  ];
  const quoted = rows.map(async ([id, sum, source]) => [
    id,
    sum,
    source,
    (await agent.one(tag("commission", { service: id, sum, source }))).commission,
  ]);
  expect(await Promise.all(quoted)).toEqual(rows);
  expect([await agent.one('<commission service="99" sum="1"/>'), await agent.one('<commission service="1"/>')]).toEqual(
    [
      { code: "33", says: { description: "услуги нет в списке агента" } },
      { code: "9", says: { description: "sum: должно быть задано" } },
    ],
  );
});

test("tools are those that the agent's services take, and a service refuses a known tool that it does not", async () => {
  await gateway.apply({
    tools: [{ id: 3, code: "KEEPER", name: "Кошелек" }],
    services: [service(12, { sources: ["CASH", "KEEPER"] })],
  });
  const agent = await createAgent(gateway, { services: [1, 12] });
  expect((await agent.one("<tools />")).element.children.map((tool) => tool.attributes.code)).toEqual([
    "CASH",
    "BANKCARD",
    "KEEPER",
    "SBP",
  ]);
  expect(await agent.text('<tools service = "12"/>')).toBe(
    '<tools><tool id="0" code="CASH" name="Наличные"/><tool id="3" code="KEEPER" name="Кошелек"/></tools>',
  );
  expect(await agent.pay({ service: 12, source: "BANKCARD" })).toMatchObject({ state: "80", code: "-2", ps_code: "4" });
});

test("the menu is the agent's services in their folders, flat or filtered on request", async () => {
  const agent = await createAgent(gateway, { services: [1, 2, 3, 4] });
  const menu = async (options) => tree((await agent.one(tag("menu", options))).element);
  expect(await menu({})).toEqual([{ Связь: [1, 3] }, { Дом: [{ "Коммунальные услуги": [2] }] }, 4]);
  expect(await menu({ "with-hierarchy": 0 })).toEqual([1, 2, 4, 3]);
  expect(await menu({ "service-type": 2, locale: "en" })).toEqual([{ Home: [{ Utilities: [2] }] }]);
  expect(await agent.text("<service-categories/>")).toContain(
    '<result code="0"><service-categories><service-category id="1" name="Связь" order="0"/>',
  );
});

test("a service in the menu has its limits, commission and places, and more by each option", async () => {
  const agent = await createAgent(gateway, { services: [1, 2, 3] });
  const plain = await agent.text("<menu/>");
  const parts = [
    '<service id="1" code="1" name="Мобильная связь" img="mobile.png" order="0" commission="0%" maxsum="1500000" minsum="100" hotkey="1" hotkeyPosition="1" providerName="ООО «Демо Связь»" providerInn="7700000016" providerSupport="8 800 000-00-00" handlerType="Mobile" receipt="">',
    '<commission-details mode="DIRECT" percent="10.00" fixed="0.00" minamount="1.35" maxamount="50.00"><commission-steps><commission-step amount-from="100.00" percent="8.00" fixed="1.00" maxamount="50.00"/>',
    '<commission-step source="BANKCARD" amount-from="0.01"',
    '<regions><region id="22" name="Алтайский край" kladr="2200000000000" region-id="22"/></regions>',
    'city-id="1" tz="Asia/Barnaul"/></cities><properties/><subscription><capability name="TEMPLATES"/><capability name="SUBSCRIPTIONS"/>',
    'handlerType="AdvancedProvider"',
  ];
  for (const part of parts) expect(plain).toContain(part);
  expect(await agent.text('<menu include-providers="1" include-additionals="true"/>')).toBe(plain);
  await agent.configure({ point: { showProviders: true } });
  const full = await agent.text(
    '<menu locale="en" include-properties="1" include-providers="1" include-additionals="1"/>',
  );
  for (const part of [
    'name="Mobile phone"',
    '<property code="district"',
    '<provider id="1" code="demo"',
    "<INN>7700000016</INN><INFO>770001001</INFO><BIC>044500000</BIC>",
  ])
    expect(full).toContain(part);
});

test("the menu's version rises when the catalogue or the agent's list changes, and only then", async () => {
  const agent = await createAgent(gateway);
  const version = async () => Number((await agent.one("<menu-version/>"))["menu-version"]);
  const first = await version();
  await agent.configure({ overdraft: "5.00" });
  expect(await version()).toBe(first);
  await agent.configure({ services: [1] });
  const second = await version();
  await gateway.apply({ categories: [{ id: 90, name: "Разное" }] });
  expect([first < second, second < (await version())]).toEqual([true, true]);
});

test("forms are made from a service's fields or given whole, and scenarios are found by code and locale", async () => {
  const form = '<?xml version="1.0" encoding="windows-1251"?>\n<form><text-field name="id1" title="Счёт"/></form>';
  const scenario = (words) => `<scenario><screen title="${words}"/></scenario>`;
  const texts = { scenario: scenario("обычный"), scenarios: { kg: scenario("кыргызча") } };
  await gateway.apply({
    services: [
      service(10, { paylogic: { form, scenarioCode: 252 } }),
      service(11, { paylogic: { scenarioCode: 252, ...texts } }),
    ],
  });
  const agent = await createAgent(gateway, { services: [1, 2, 10] });
  expect(await agent.text('<forms service="10"/>')).toBe(
    '<result code="0" count="1" total="1"><form service-id="10"><text-field name="id1" title="Счёт"/></form></result>',
  );
  expect(await agent.text('<forms offset="0" limit="1"/>')).toBe(
    '<result code="0" count="1" total="3"><form service-id="1"><text-field name="id1" title="Номер телефона" message="Номер телефона" example="9131234567" keyboard="Digital" max-len="10"><verify><rule regex="^(?:[0-9]{10})$"/></verify></text-field></form></result>',
  );
  expect(await agent.one('<forms offset="100" limit="10"/>')).toMatchObject({ code: "0", count: "0", total: "3" });
  const found = (locale) => agent.text(tag("scenario", { service: 252, locale }));
  expect(await found()).toBe(
    '<result code="0"><scenario service-id="252"><screen title="обычный"/></scenario></result>',
  );
  expect([await found("kg"), await found("constructor")]).toEqual([expect.stringContaining("кыргызча"), await found()]);
  expect([await agent.one('<scenario service="1"/>'), await agent.one('<scenario service="3"/>')]).toMatchObject([
    { code: "1" },
    { code: "33" },
  ]);
});
