import { expect, test } from "vitest";
import { sluice } from "../../../../e2e/support/sluice-process.ts";
import { DAY_MS } from "../../../platform/clock.ts";
import { attributes, tag } from "../../../testing/agent.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { createGate, ownProvider } from "../../../testing/provider.ts";
import { findPaymentByNumber, resolvePayment } from "./index.ts";

const gateway = useGateway();

/** A gap that has waited its day, at a provider that says `provider.status` of it and `drop` to its cancellation. */
async function lapsedGap(drop) {
  const provider = { status: "needs-data" };
  const { seen, agent, pay } = await ownProvider(gateway, async ({ path }) => [
    200,
    { status: path.endsWith("/cancellation") ? await drop(provider) : provider.status },
  ]);
  const gap = await agent.reaches((await pay(1))[0], { substate: "10" });
  const wasAsked = (end) => seen.requests.some(({ path }) => path.endsWith(end));
  gateway.clock.advance(DAY_MS);
  await expect.poll(() => wasAsked("/cancellation")).toBe(true);
  return { agent, gap, provider, wasAsked };
}

const alarmsOf = ({ code }) => gateway.logLines.filter((line) => line.includes(`"agent":"${code}"`)).join();

test("a gap takes no data once its provider has been asked to drop it", async () => {
  const gate = createGate();
  const { agent, gap, wasAsked } = await lapsedGap(() => gate.opened);
  const answer = await agent.one(tag("payment-gap", { id: gap.id }, attributes({ card: "1" })));
  expect(answer).toMatchObject({ state: "40", substate: "8" });
  gate.open("succeeded");
  await agent.reaches(gap, { state: "80" });
  expect([wasAsked("/data"), (await agent.balance()).balance]).toEqual([false, 1000_00]);
});

test("a gap that cannot be dropped because it has been credited ends as credited", async () => {
  const { agent, gap } = await lapsedGap((provider) => {
    provider.status = "succeeded";
    return "refused";
  });
  await agent.reaches(gap, { state: "60" });
});

test.each([
  { operator: "credited", provider: "needs-data", state: "60", balance: 999_00 },
  { operator: "failed", provider: "needs-data", state: "80", balance: 1000_00 },
  { operator: "failed", provider: "succeeded", state: "60", balance: 999_00 },
])("a stuck payment that the operator calls $operator and its provider $provider ends as $state", async (row) => {
  const { agent, gap, provider } = await lapsedGap(() => "refused");
  await expect.poll(() => alarmsOf(agent)).toContain("will not drop");
  expect(await agent.balance()).toMatchObject({ reserved: 1_00 });
  provider.status = row.provider;
  await resolvePayment(gateway.deps, await findPaymentByNumber(gateway.deps, agent.partyId, 1), row.operator);
  await agent.reaches(gap, { state: row.state });
  expect(await agent.balance()).toMatchObject({ balance: row.balance, reserved: 0 });
});

test("the operator's command ends a payment once, and only one that is with its provider", async () => {
  const { agent, gap } = await lapsedGap(() => "refused");
  const delayed = await agent.pay({ delayed: 1 });
  const resolve = (result, number) =>
    sluice(["agent", "resolve", result, agent.code, number], { cwd: gateway.folder, env: gateway.environment });
  expect(await Promise.all([resolve("failed", gap.trans), resolve("credited", delayed.trans)])).toMatchObject([
    { code: 0 },
    { code: 1, stderr: expect.stringContaining("has not reached its provider") },
  ]);
  await agent.reaches(gap, { state: "80", code: "10" });
  expect(await resolve("credited", gap.trans)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("already failed"),
  });
});
