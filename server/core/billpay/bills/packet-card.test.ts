import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { DAY_MS, HOUR_MS } from "../../../platform/clock.ts";
import { ACCOUNTS, attributes, createAgent, tag } from "../../../testing/agent.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { decide } from "../../payments/results/decision.ts";
import { findPaymentByNumber, resolvePayment } from "./index.ts";

const gateway = useGateway({ SLUICE_ISSUER_TIMEOUT_MS: "700" });
const byCard = (pan, given) => ({
  source: "BANKCARD",
  inner: attributes({ pan, expiry: "4012" }, "derivation"),
  ...given,
});
const cardAgent = (settings) => createAgent(gateway, { tariff: "demo", ...settings });

async function charging(work) {
  const before = await gateway.charged();
  await work(async () => (await gateway.charged()) - before);
}

test("a card in the packet pays, commission included, and the deposit does not", () =>
  charging(async (charged) => {
    const agent = await cardAgent({ deposit: 0n });
    const packet = agent.payment(byCard(CARDS.visa, { "sum-in": 105_00 }));
    const answers = (await Promise.all([1, 2, 3, 4, 5].map(() => agent.send(packet)))).flat();
    expect(answers.filter(({ ps_code }) => ps_code === "0").length).toBeGreaterThan(0);
    const paid = await agent.reaches(answers[0], { state: "60", ps_code: "0" });
    expect(paid.says).toMatchObject({
      "auth-code": expect.stringMatching(/^\w{6}$/),
      "bank-trans": expect.stringMatching(/^\d{12}$/),
    });
    expect(await charged()).toBe(105_00);
    expect(await agent.ledger()).toEqual({
      ...{ "outgoing-suspense/visa": -105_00, "provider-payable/demo": 100_00 },
      ...{ "fee-income": 2_10, "merchant-receivable": 2_90 },
    });
  }));

test.each([
  { name: "too little money", payment: byCard(CARDS.noFunds), code: "6" },
  { name: "an issuer that never answers", payment: byCard(CARDS.silentIssuer), code: "12" },
  {
    name: "the vendor's example, whose card is no card",
    payment: byCard("", { inner: attributes({ pan: "749522312321330012", expiry: "1912" }, "derivation") }),
    code: "9",
  },
  { name: "an agent with no tariff", payment: byCard(CARDS.visa), settings: { tariff: undefined }, code: "4" },
])("$name fails the payment with ps_code $code, and takes nothing", ({ payment, settings, code }) =>
  charging(async (charged) => {
    const agent = await cardAgent(settings);
    expect(await agent.paid(payment)).toMatchObject({ state: "80", substate: "7", code: "-2", ps_code: code });
    expect([await charged(), await agent.atProvider(), (await agent.balance()).balance]).toEqual([0, [], 1000_00]);
  }),
);

test("what the provider refuses or gives back returns to the card: by a reversal at first, and later by a refund", () =>
  charging(async (charged) => {
    const agent = await cardAgent();
    await agent.paid(byCard(CARDS.visa, { account: ACCOUNTS.refusedLater, "sum-in": 110_00 }));
    await expect.poll(charged).toBe(0);
    const paid = await agent.paid(byCard(CARDS.mir, { "sum-in": 110_00 }));
    gateway.clock.advance(2 * DAY_MS);
    await agent.one(tag("cancel", { id: paid.id, sum: 40_00 }));
    await expect.poll(charged).toBe(70_00);
    const documents =
      await gateway.sql`select kind from documents where party_id = ${agent.partyId} and state <> 'declined' order by created_at`;
    expect(documents.map(({ kind }) => kind)).toEqual(["sale", "reversal", "sale", "refund"]);
    expect((await agent.balance()).balance).toBe(1000_00);
  }));

test("a refund that the issuer declines is kept on the books and sent again", async () => {
  const agent = await cardAgent({ terminal: { reversalPeriodHours: 0 } });
  await agent.paid(byCard(CARDS.noRefunds, { account: ACCOUNTS.unknown }));
  const declined = async () =>
    (
      await gateway.sql`select from documents where party_id = ${agent.partyId} and kind = 'refund' and state = 'declined'`
    ).length;
  await expect.poll(declined).toBe(1);
  await expect
    .poll(async () => (await gateway.sql`select tries from bill_payments where party_id = ${agent.partyId}`)[0].tries)
    .toBe(0);
  gateway.clock.advance(HOUR_MS);
  await expect.poll(declined).toBe(2);

  expect(await gateway.brokenRules()).toMatchObject([{ rule: "what is owed back to an agent's payer has gone back" }]);
  const repaid = async () =>
    (await resolvePayment(gateway.deps, await findPaymentByNumber(gateway.deps, agent.partyId, 1), "repaid")).dueAt;
  await expect.poll(repaid).toBeNull();
  expect(await gateway.brokenRules()).toEqual([]);
});

test("a declined refund that turns out to have gone is not sent again", async () => {
  const agent = await cardAgent({ terminal: { reversalPeriodHours: 0 } });
  await agent.paid(byCard(CARDS.noRefunds, { account: ACCOUNTS.unknown }));
  const refunds = () => gateway.sql`select * from documents where party_id = ${agent.partyId} and kind = 'refund'`;
  const payment = () => findPaymentByNumber(gateway.deps, agent.partyId, 1);
  await expect.poll(refunds).toMatchObject([{ state: "declined" }]);
  const [{ id, order_id: orderId }] = await refunds();
  await expect.poll(async () => (await payment()).returnId).not.toBe(id);
  await decide(gateway.deps, { partyId: agent.partyId, id, orderId }, { outcome: "approved", by: "operator" });
  gateway.clock.advance(HOUR_MS);
  await expect.poll(payment).toMatchObject({ returnStep: "done", returnId: id, dueAt: null });
  expect([(await refunds()).length, await gateway.brokenRules()]).toEqual([1, []]);
});

test("a reversal that the issuer refuses goes back as a credit, and the audit counts that", () =>
  charging(async (charged) => {
    const agent = await cardAgent();
    await agent.paid(byCard(CARDS.noReversals, { account: ACCOUNTS.unknown }));
    const returns = () =>
      gateway.sql`select state from documents where party_id = ${agent.partyId} and kind = 'return'`;
    await expect.poll(returns).toMatchObject([{ state: "approved" }]);
    gateway.clock.advance(2 * HOUR_MS);
    expect([await charged(), await gateway.brokenRules()]).toEqual([0, []]);
  }));

test("a service that takes no cards refuses one, whatever the agent calls the source", async () => {
  await gateway.apply({
    services: [{ id: 71, code: "cash-only", name: "Касса", provider: "demo", sources: ["CASH"] }],
  });
  const agent = await cardAgent({ services: [71] });
  for (const source of ["BANKCARD", "card", "CASH", undefined])
    expect(await agent.pay(byCard(CARDS.visa, { service: 71, source }))).toMatchObject({ state: "80", ps_code: "4" });
});

test("a number with anything but digits in it is a mask, and the deposit pays", async () => {
  const agent = await cardAgent();
  for (const pan of ["411111••••••1111", "411111...1111", "411111------1111", "4111 11ХХ ХХХХ 1111"])
    expect(await agent.paid(byCard(pan))).toMatchObject({ state: "60" });
  expect(await agent.paid(byCard(CARDS.visa.replace(/\d{4}(?=\d)/g, "$&-")))).toMatchObject({ ps_code: "0" });
  expect((await agent.balance()).balance).toBe(600_00);
});

test("no card's number is stored or logged, whether it pays, is paid to, or fills a gap", async () => {
  await gateway.apply({ services: [{ id: 70, code: "to-card", name: "На карту", provider: "demo" }] });
  const agent = await cardAgent({ services: [1, 5, 70] });
  const numbers = [CARDS.mastercard, CARDS.longMir, CARDS.onUs];
  await agent.paid(
    byCard("", {
      inner: attributes({ pan: numbers[0], expiry: "4012", cvv: "739", track2: `${numbers[0]}=4012` }, "derivation"),
    }),
  );
  const toCard = await agent.paid({ service: 70, account: numbers[1] });
  await agent.one(tag("cancel", { id: toCard.id, comment: `карта ${numbers[1]}` }));
  for (const text of [`карта ${numbers[0]} 12/27`, `от 12.12.2014 ${numbers[0]}`]) {
    await agent.one(tag("cancel", { id: (await agent.paid()).id, comment: text, person: numbers[0] }));
    await agent.pay({ account: text, source: text, inner: attributes({ rrn: text }, "derivation") });
  }
  const gap = await agent.reaches(await agent.pay({ service: 5 }), { substate: "10" });
  await agent.one(tag("payment-gap", { id: gap.id }, attributes({ card: numbers[2] })));
  await agent.reaches(gap, { state: "60" });

  const rows = await gateway.everyRow();
  const folder = join(gateway.folder, "sandbox");
  const files = readdirSync(folder).map((name) => readFileSync(join(folder, name), "utf8"));
  const everything = JSON.stringify([rows, gateway.logLines, files]);
  expect(everything).toContain("220400*********0006");
  for (const number of numbers)
    for (const form of [number, Buffer.from(number).toString("hex")]) expect(everything).not.toContain(form);
});
