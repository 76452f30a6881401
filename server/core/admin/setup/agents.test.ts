import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createAgent } from "../../../testing/agent.ts";
import { useGateway } from "../../../testing/gateway.ts";

const gateway = useGateway();
const agent = (fields) => ({ code: "a", name: "Агент", currency: "RUB", ...fields });
const service = (fields) => ({ id: 80, code: "s80", name: "Услуга", provider: "demo", ...fields });
const point = (fields) => ({ point: 1, login: "a", password: "b", ...fields });
const withPoints = (...points) => ({ agents: [agent({ paylogic: points })] });

test.each([
  [{ agents: [agent({ services: [1, 404] })] }, "agents[0].services[1]", "the catalogue has no service 404"],
  [{ agents: [agent({ currency: "KZT", services: [1] })] }, "agents[0].services[0]", "service 1 is paid in RUB"],
  [{ agents: [agent({ tariff: "none" })] }, "agents[0].tariff", 'no tariff "none" is in force'],
  [{ agents: [agent({ overdraft: true })] }, "agents[0].overdraft", "must be text in quotes"],
  [{ agents: [agent(), agent()] }, "agents[1].code", "repeats agents[0].code"],
  [withPoints({ point: 1 }), "agents[0].paylogic[0]", "needs rsaPublicKey"],
  [withPoints(point(), point()), "agents[0].paylogic[1].point", "repeats agents[0].paylogic[0].point"],
  [withPoints(point({ point: 9101 })), "agents[0].paylogic[0].point", "belongs to another"],
  [withPoints(point({ rsaPublicKey: "<PEM>" })), "agents[0].paylogic[0].rsaPublicKey", "must be an RSA public key"],
  [
    withPoints(point({ gostCertificate: "<PEM>" })),
    "agents[0].paylogic[0].gostCertificate",
    "must be a GOST certificate",
  ],
  [
    withPoints(point({ clientCertificate: "<PEM>" })),
    "agents[0].paylogic[0].clientCertificate",
    "must be a certificate",
  ],
  [{ services: [service({ code: "MOBILE" })] }, "services[0].code", "belongs to service 1"],
  [{ services: [service({ folder: 9 })] }, "services[0].folder", "names no folder"],
  [{ services: [service({ sources: ["GOLD"] })] }, "services[0].sources[0]", "names no tool"],
  [{ services: [service({ minAmount: "20000" })] }, "services[0].maxAmount", "must not be below minAmount"],
  [
    { services: [service({ fields: [{ code: "a", name: "A", pattern: "(a)\\1" }] })] },
    "services[0].fields[0].pattern",
    "RE2",
  ],
  [
    { services: [service({ commission: { mode: "reverse", percent: "100" } })] },
    "services[0].commission.mode",
    "below 100",
  ],
  [{ services: [service({ recipient: { inn: "123" } })] }, "services[0].recipient.inn", "must be 10 or 12 digits"],
  [{ services: [service({ paylogic: { form: "<form>" } })] }, "services[0].paylogic.form", "must be XML"],
  [{ folders: [{ id: 2, name: "Дом", parent: 3 }] }, "folders[0].parent", "puts the folder inside itself"],
])("a bad file is refused at its field: %#", async (document, path, message) => {
  expect(await gateway.apply(document)).toEqual({ problems: [{ path, message: expect.stringContaining(message) }] });
});

test("the manual's examples apply, and apply again without a change", async () => {
  for (const page of ["catalogue", "agents"]) {
    const document = JSON.parse(/```json\n(.*?)```/s.exec(readFileSync(`docs/operate/${page}.md`, "utf8"))[1]);
    expect((await gateway.apply(document)).changes.length).toBeGreaterThan(1);
    expect(await gateway.apply(document)).toEqual({ changes: [] });
  }
});

test("an agent may have a merchant's number as its code, and keeps its currency once it has a deposit", async () => {
  const shop = await gateway.shop();
  expect(await gateway.apply({ agents: [agent({ code: shop.credentials.merchant })] })).toMatchObject({
    changes: { length: 2 },
  });
  expect(await shop.paid()).toMatchObject({ status: "succeeded" });
  const { code } = await createAgent(gateway);
  expect(await gateway.apply({ agents: [agent({ code, currency: "KZT" })] })).toMatchObject({
    problems: [{ path: "agents[0].currency" }],
  });
});

test("the audit finds a bill payment that was changed behind the ledger's back", async () => {
  const { paid, partyId } = await createAgent(gateway, { limits: { day: "500.00" } });
  await paid();
  const change = (by) =>
    gateway.sql`update bill_payments set amount_minor = amount_minor + ${by} where party_id = ${partyId}`;
  await change(1);
  const broken = await gateway.brokenRules().finally(() => change(-1));
  expect(broken.map(({ rule }) => rule)).toEqual([
    expect.stringContaining("the ledger holds"),
    expect.stringContaining("usage"),
  ]);
});
