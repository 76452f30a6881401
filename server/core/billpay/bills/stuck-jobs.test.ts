import { expect, test } from "vitest";
import { sluice } from "../../../../e2e/support/sluice-process.ts";
import { MINUTE_MS } from "../../../platform/clock.ts";
import { createAgent, providerOf, tag } from "../../../testing/agent.ts";
import { signedIn } from "../../../testing/cabinet.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { createGate, ownProvider } from "../../../testing/provider.ts";

const gateway = useGateway();
const CANCELLATION = { done: "2", refused: "3" };

const cancel = (agent, { id }) => agent.one(tag("cancel", { id }));
const logOf = ({ code }) => gateway.logLines.filter((line) => line.includes(`"agent":"${code}"`)).join();

/** Credited payments, all being cancelled at a provider that gives `answer` to each cancellation. */
async function cancelling(count, answer, settings) {
  const own = await ownProvider(
    gateway,
    async ({ path }) => (path.endsWith("/cancellation") ? answer() : [200, { status: "succeeded" }]),
    settings,
  );
  const sent = await own.pay(count);
  for (const each of sent) await own.agent.reaches(each, { state: "60" });
  for (const each of sent) await cancel(own.agent, each);
  const asked = () => own.seen.requests.filter(({ path }) => path.endsWith("/cancellation")).length;
  return { ...own, sent, asked };
}

test("a 409 to a cancellation refuses it, once, with a warning", async () => {
  const agent = await createAgent(gateway);
  const paid = await agent.paid();
  await providerOf(gateway).faults({ rejectCancellations: true });
  await expect.poll(() => cancel(agent, paid)).toMatchObject({ state: CANCELLATION.refused });
  expect(logOf(agent)).toContain("refused a cancellation");
  expect([await agent.status(paid), await agent.balance()]).toMatchObject([{ state: "60" }, { balance: 900_00 }]);
});

test("a 409 that says processing refuses neither a payment nor a cancellation", async () => {
  const [agent, provider] = [await createAgent(gateway), providerOf(gateway)];
  await provider.faults({ conflict: true, deny: true });
  const sent = await agent.pay();
  await expect.poll(() => logOf(agent)).toContain("no longer knows");
  expect(await agent.status(sent)).toMatchObject({ state: "40", final: "0" });
  await provider.faults({});
  gateway.clock.advance(MINUTE_MS);
  await agent.reaches(sent, { state: "60" });

  const answers = [[409, { status: "processing" }]];
  const own = await cancelling(1, () => answers.shift() ?? [200, { status: "succeeded" }]);
  await expect.poll(() => cancel(own.agent, own.sent[0])).toMatchObject({ state: CANCELLATION.done });
});

test.each([404, 409, 500])("twelve cancellations that get %i never pause their provider's payments", async (status) => {
  const { agent, pay, asked, id } = await cancelling(12, () => [status, {}], { concurrency: 2 });
  await expect.poll(asked).toBeGreaterThanOrEqual(12);
  await agent.reaches((await pay(1))[0], { state: "60" });
  expect(gateway.logLines.filter((line) => line.includes(`own-${id}`) && line.includes("left alone"))).toEqual([]);
});

test("cancellations that hang leave half of their provider's places to payments", async () => {
  const gate = createGate();
  const { agent, pay, asked, sent } = await cancelling(6, () => gate.opened, { concurrency: 4 });
  await expect.poll(asked).toBe(2);
  await agent.reaches((await pay(1))[0], { state: "60" });
  expect(asked()).toBe(2);
  gate.open([200, { status: "succeeded" }]);
  for (const each of sent) await agent.reaches(each, { state: "80" });
});

test("a payment whose job throws is named in the log, and stops no other", async () => {
  const agent = await createAgent(gateway);
  const [broken, healthy] = [await agent.pay({ delayed: 1 }), await agent.pay({ delayed: 1 })];
  const [{ id }] = await gateway.sql`update bill_payments set service_id = 999, state = 'queued', lane = provider,
    due_at = created_at where party_id = ${agent.partyId} and number = ${broken.trans} returning id`;
  await agent.one(tag("confirm", { id: healthy.id }));
  await agent.reaches(healthy, { state: "60" });
  await expect.poll(() => gateway.logLines.find((line) => line.includes("job failed"))).toContain(id);
});

test("a cancellation with no answer is warned of and shown, and the operator ends it either way", async () => {
  const { agent, sent } = await cancelling(2, () => [500, {}]);
  const later = () => {
    gateway.clock.advance(MINUTE_MS);
    return logOf(agent);
  };
  await expect.poll(later).toContain("no final answer to a cancellation");
  // Only now, since a login would not outlast all the time that has been skipped.
  const operator = await signedIn(gateway, "operator", agent);
  const stuck = async () => (await operator("GET /stuck")).data.filter(({ party }) => party.id === agent.partyId);
  const row = { what: "cancelling", actions: ["cancelled", "not-cancelled"] };
  expect(await stuck()).toMatchObject([row, row]);

  const resolve = (result) =>
    sluice(["agent", "resolve", result, agent.code, sent[0].trans], { cwd: gateway.folder, env: gateway.environment });
  expect(await resolve("failed")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("cancelled or not-cancelled"),
  });
  expect(await resolve("cancelled")).toMatchObject({ code: 0 });
  await expect.poll(() => cancel(agent, sent[0])).toMatchObject({ state: CANCELLATION.done });
  await operator(`POST ~/stuck/${(await stuck())[0].id}`, { kind: "bill-payment", action: "not-cancelled" });
  await expect.poll(() => cancel(agent, sent[1])).toMatchObject({ state: CANCELLATION.refused });

  expect([await stuck(), await agent.balance()]).toMatchObject([[], { balance: 999_00 }]);
  const logged = await gateway.sql`select action from audit_log where detail like '%cancelled%' order by created_at`;
  expect(logged.map(({ action }) => action)).toEqual(expect.arrayContaining(["agent resolve", "act on stuck work"]));
});
