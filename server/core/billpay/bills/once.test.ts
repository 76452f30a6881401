import { expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { ACCOUNTS, createAgent, providerOf } from "../../../testing/agent.ts";
import { useGateway } from "../../../testing/gateway.ts";

const gateway = useGateway();
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

async function expectAgreement(agent, creditedMinor) {
  await expect.poll(async () => (await agent.balance()).reserved).toBe(0);
  const credited = (await agent.atProvider()).filter(({ status }) => status === "succeeded");
  expect(credited.reduce((sum, { amount }) => sum + amount, 0)).toBe(creditedMinor);
  expect((await agent.ledger())["provider-payable/demo"] ?? 0).toBe(creditedMinor);
}

async function withSecondNode(work) {
  const other = await gateway.startNode();
  await work((index) => (index % 2 === 0 ? gateway.url : other.url)).finally(other.close);
}

test("the same packet sent 20 times at once, to two nodes and in either order, pays once", async () => {
  const agent = await createAgent(gateway);
  const payments = times(10, () => agent.payment({ sum: 10_00 }));
  await withSecondNode(async (urlFor) => {
    const answers = await Promise.all(
      times(20, (index) => agent.send((index % 3 ? payments : payments.toReversed()).join(""), urlFor(index))),
    );
    expect(new Set(answers.flat().map(({ id, trans }) => `${id} ${trans}`)).size).toBe(10);
    await expectAgreement(agent, 100_00);
  });
  expect((await agent.atProvider()).map(({ arrivals }) => arrivals)).toEqual(times(10, () => 1));
});

test.each([
  { settings: { overdraft: "55.00" }, accepted: 105, code: "30" },
  { settings: { limits: { month: "700.00" } }, accepted: 70, code: "50" },
])("packets sent at once never pass $settings", async ({ settings, accepted, code }) => {
  const agent = await createAgent(gateway, settings);
  await withSecondNode(async (urlFor) => {
    const packet = () => times(10, () => agent.payment({ sum: 10_00 })).join("");
    const codes = (await Promise.all(times(20, (index) => agent.send(packet(), urlFor(index)))))
      .flat()
      .map((result) => result.code);
    expect(codes.toSorted()).toEqual([...times(accepted, () => "0"), ...times(200 - accepted, () => code)]);
    await expectAgreement(agent, accepted * 10_00);
  });
  expect((await agent.balance()).balance).toBe(1000_00 - accepted * 10_00);
});

test("a payment whose answer is lost is queried, and never sent again", async () => {
  const agent = await createAgent(gateway);
  expect(await agent.paid({ account: ACCOUNTS.answerLost })).toMatchObject({ state: "60" });
  await providerOf(gateway).faults({ mute: true });
  await agent.send(
    [ACCOUNTS.good, ACCOUNTS.unknown, ACCOUNTS.refusedLater, ACCOUNTS.good]
      .map((account) => agent.payment({ account }))
      .join(""),
  );
  await expectAgreement(agent, 300_00);
  expect((await agent.atProvider()).map(({ arrivals }) => arrivals)).toEqual([1, 1, 1, 1, 1]);
});

test("a payment that may have arrived keeps its reserve however long the provider is silent, and goes again under its own id", async () => {
  const agent = await createAgent(gateway);
  await providerOf(gateway).faults({ offline: true });
  const sent = await agent.pay();
  await agent.reaches(sent, { state: "40", substate: "4", code: "4", final: "0" });
  const tries = async () =>
    (await gateway.sql`select id, tries from bill_payments where party_id = ${agent.partyId}`)[0];
  const before = await tries();
  gateway.clock.advance(3 * DAY_MS);
  await expect.poll(async () => (await tries()).tries).toBeGreaterThan(before.tries);
  expect(await agent.balance()).toMatchObject({ reserved: 100_00 });
  await providerOf(gateway).faults({});
  gateway.clock.advance(10 * MINUTE_MS);
  await expectAgreement(agent, 100_00);
  expect(await agent.atProvider()).toMatchObject([{ id: before.id, arrivals: 1 }]);
});

test("a node that dies with payments claimed leaves them to be queried, whether or not they had left", async () => {
  const agent = await createAgent(gateway);
  await providerOf(gateway).faults({ slow: true });
  const [arrived] = await agent.send(agent.payment() + agent.payment({ delayed: 1 }));
  await agent.reaches(arrived, { substate: "8" });
  await gateway.restart(async () => {
    await gateway.sql`update bill_payments set state = 'sending', tries = 1, lane = provider, delay = null,
      due_at = ${new Date(gateway.clock.now().getTime() + MINUTE_MS / 2)} where party_id = ${agent.partyId}`;
  });
  await providerOf(gateway).faults({});
  gateway.clock.advance(MINUTE_MS);
  await expectAgreement(agent, 200_00);
  expect((await agent.atProvider()).map(({ arrivals }) => arrivals)).toEqual([1, 1]);
});
