import { expect, test } from "vitest";
import { sluice } from "../../../../e2e/support/sluice-process.ts";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { ACCOUNTS, attributes, createAgent, providerOf, tag } from "../../../testing/agent.ts";
import { backOfficeOf } from "../../../testing/back-office.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { createGate, ownProvider } from "../../../testing/provider.ts";
import { contradictionsOf, correctPayment, findPaymentByNumber, resolvePayment } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

const stored = ({ partyId }, { trans }) => findPaymentByNumber(gateway.deps, partyId, Number(trans));
const correct = async (agent, sent, outcome) =>
  correctPayment(gateway.deps, await stored(agent, sent), outcome, "letter 17");
const raised = async (agent, sent) => contradictionsOf(gateway.deps, await stored(agent, sent));
const BY_CARD = { "sum-in": 110_00, inner: attributes({ pan: CARDS.visa, expiry: "4012" }, "derivation") };

/** The clearing house serves only the sandbox's provider, so the other providers' presentments stay unsent. */
async function closeAndSettle() {
  await office.close();
  const round = async () => [
    ...(await gateway.sql`select from presentments where counterparty = 'provider.demo' and sent_at is null`),
    ...(await office.round()).settlements,
  ];
  await expect.poll(round).toEqual([]);
}

test.each([
  { operator: "failed", state: "80", late: "succeeded", said: "credited" },
  { operator: "failed", state: "80", late: "processing", said: "processing" },
  { operator: "credited", state: "60", late: "refused", said: "failed" },
])("a resend answered $late after the operator said $operator is raised, and moves no money", async (row) => {
  const gate = createGate();
  let puts = 0;
  const { agent, pay } = await ownProvider(gateway, async ({ method }) => {
    if (method === "GET") return [404, {}];
    return ++puts === 1 ? [504, {}] : gate.opened;
  });
  const [sent] = await pay(1);
  await expect.poll(() => puts).toBe(2);
  await resolvePayment(gateway.deps, await stored(agent, sent), row.operator);
  await agent.reaches(sent, { state: row.state });
  const before = await agent.ledger();
  gate.open([200, { status: row.late }]);

  const operator = await signedIn(gateway, "operator", agent);
  await expect
    .poll(async () => (await operator("GET /stuck")).data.filter(({ party }) => party.id === agent.partyId))
    .toMatchObject([{ kind: "contradiction", what: `said-${row.said}`, amount: 1_00 }]);
  expect(gateway.logLines.find((line) => line.includes("contradicts") && line.includes(agent.code))).toContain(
    row.said,
  );
  expect(await agent.ledger()).toEqual(before);
});

test("a cancellation that succeeds after the operator called it refused is raised, and can be corrected", async () => {
  const gate = createGate();
  let cancellations = 0;
  const { agent, pay } = await ownProvider(gateway, async ({ path }) => {
    if (!path.endsWith("/cancellation")) return [200, { status: "succeeded" }];
    return ++cancellations === 1 ? gate.opened : [500, {}];
  });
  const sent = await agent.reaches((await pay(1))[0], { state: "60" });
  await agent.one(tag("cancel", { id: sent.id, sum: 40 }));
  await expect.poll(() => cancellations).toBe(1);
  await resolvePayment(gateway.deps, await stored(agent, sent), "not-cancelled");
  await expect.poll(() => stored(agent, sent)).toMatchObject({ cancellation: "refused" });
  gate.open([200, { status: "succeeded" }]);
  await expect.poll(() => raised(agent, sent)).toMatchObject([{ said: "cancelled", closedAt: null }]);
  await correct(agent, sent, "cancelled");
  expect([await agent.balance(), await raised(agent, sent)]).toMatchObject([
    { balance: 999_40 },
    [{ closedAt: expect.any(Date) }],
  ]);
});

test("a provider that has withdrawn a credited payment says so when it refuses the cancellation", async () => {
  const agent = await createAgent(gateway);
  await providerOf(gateway).faults({ creditThenRefuse: true });
  const paid = await agent.paid();
  await agent.one(tag("cancel", { id: paid.id }));
  await expect.poll(() => raised(agent, paid)).toMatchObject([{ said: "failed", heardIn: "answer" }]);
});

test("a refused bill in the provider's settlement file is raised, and its correction matches the line", async () => {
  const agent = await createAgent(gateway, { reward: { percent: "1.00" }, point: ({ url }) => ({ callbackUrl: url }) });
  await providerOf(gateway).faults({ refuseThenCredit: true });
  const refused = await agent.paid();
  await providerOf(gateway).faults({ settleRefused: true });
  const listed = await agent.paid({ account: ACCOUNTS.unknown });
  await providerOf(gateway).faults({});
  for (let files = 0; files < 2; files++) {
    await agent.paid();
    await closeAndSettle();
  }
  const operator = await signedIn(gateway, "operator", agent);
  const stuck = async () => (await operator("GET /stuck")).data.filter(({ party }) => party.id === agent.partyId);
  expect(await stuck()).toMatchObject([{ what: "said-credited" }, { what: "said-credited" }]);
  expect([refused.state, await agent.balance()]).toMatchObject(["80", { balance: 802_00 }]);

  const run = (...args) => sluice(["agent", "correct", ...args], { cwd: gateway.folder, env: gateway.environment });
  expect(await run("credited", agent.code, refused.trans, "--reason", "акт сверки")).toMatchObject({ code: 0 });
  expect([await agent.status(refused), await agent.balance()]).toMatchObject([{ state: "60" }, { balance: 703_00 }]);
  const { id } = await stored(agent, refused);
  expect(await gateway.sql`select from notifications where payload ->> 'paymentId' = ${id}`).toHaveLength(2);
  expect(await operator(`GET ~/bill-payments/${id}`)).toMatchObject({
    corrections: [{ outcome: "credited", reason: "акт сверки" }],
    entries: ["bill-reserve", "bill-release", "bill", "reward"].map((kind) => ({ kind })),
  });

  const other = await stored(agent, listed);
  const uphold = (user) =>
    user(`POST ~/bill-payments/${other.id}/correct`, { outcome: "failed", reason: "their slip" });
  expect(await uphold(await signedIn(gateway, "owner", agent))).toMatchObject({ http: 403 });
  expect([await uphold(operator), await uphold(operator)]).toMatchObject([{ done: "upheld" }, { http: 409 }]);
  await closeAndSettle();
  const open = (await office.mismatches()).map(({ reference }) => reference);
  expect([open.includes(id), open.includes(other.id), await stuck()]).toEqual([false, true, []]);
  expect(
    await gateway.sql`select from audit_log where action in ('agent correct', 'correct bill payment')`,
  ).not.toEqual([]);
  expect(await gateway.brokenRules()).toEqual([]);
});

test("a payment can be corrected to and fro, past its agent's funds and limits, and the audit follows", async () => {
  const agent = await createAgent(gateway, {
    deposit: 100_00n,
    reward: { percent: "1.00" },
    limits: { day: "150.00" },
  });
  const first = await agent.paid();
  await correct(agent, first, "failed");
  expect([await agent.status(first), await agent.balance()]).toMatchObject([{ state: "80" }, { balance: 100_00 }]);
  await agent.paid();
  const twice = await Promise.all([1, 2].map(() => correct(agent, first, "credited")));
  expect(twice.map(({ done, refusal }) => done ?? refusal).sort()).toEqual(["corrected", "stands-so"]);
  expect(await agent.balance()).toMatchObject({ balance: -98_00 });
  await agent.one(tag("cancel", { id: first.id, sum: 30_00 }));
  await expect.poll(agent.balance).toMatchObject({ balance: -68_30 });
  for (const [outcome, balance] of [
    ["credited", -98_00],
    ["cancelled", -68_30],
    ["failed", 1_00],
  ]) {
    await correct(agent, first, outcome);
    expect([await agent.balance(), await gateway.brokenRules()]).toMatchObject([{ balance }, []]);
  }
  await office.close();
});

test("a correction returns a payer's money once, and never charges the card again", async () => {
  const [agent, before] = [await createAgent(gateway, { tariff: "demo" }), await gateway.charged()];
  const charged = async () => (await gateway.charged()) - before;
  const atRest = () => expect.poll(() => stored(agent, paid)).toMatchObject({ returnStep: "done", dueAt: null });
  const paid = await agent.paid(BY_CARD);
  await agent.one(tag("cancel", { id: paid.id, sum: 40_00 }));
  await atRest();
  expect(await charged()).toBe(70_00);
  await correct(agent, paid, "failed");
  await atRest();
  expect(await charged()).toBe(0);

  await correct(agent, paid, "credited");
  expect(await agent.ledger()).toMatchObject({ "merchant-receivable": -100_00, "provider-payable/demo": 100_00 });
  await correct(agent, paid, "failed");
  gateway.clock.advance(MINUTE_MS);
  expect([await stored(agent, paid), await charged()]).toMatchObject([{ dueAt: null }, 0]);
});

test("a payer who was paid back is not paid again by the cancellation of a corrected payment", async () => {
  const agent = await createAgent(gateway, { tariff: "demo" });
  const refused = await agent.paid({ ...BY_CARD, account: ACCOUNTS.unknown });
  await expect.poll(() => stored(agent, refused)).toMatchObject({ returnStep: "done" });
  await correct(agent, refused, "credited");
  expect(await agent.one(tag("cancel", { id: refused.id }))).toMatchObject({ state: "3" });
});

test("a payment that has not ended, or that never had its money, cannot be corrected", async () => {
  const agent = await createAgent(gateway, { tariff: "demo" });
  const declined = await agent.paid({ inner: attributes({ pan: CARDS.noFunds, expiry: "4012" }, "derivation") });
  expect([
    await correct(agent, await agent.pay({ delayed: 1 }), "failed"),
    await correct(agent, declined, "credited"),
  ]).toEqual([{ refusal: "not-ended" }, { refusal: "never-sent" }]);
});
