import { once } from "node:events";
import { expect, test } from "vitest";
import { DAY_MS, MINUTE_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { createGate, ownProvider } from "../../../testing/provider.ts";

const gateway = useGateway();

test("a provider gets no more calls at once than its link allows, and a busy one holds up no other", async () => {
  const gate = createGate();
  const { seen, agent, pay } = await ownProvider(
    gateway,
    () => gate.opened.then(() => [200, { status: "succeeded" }]),
    {
      concurrency: 3,
    },
  );
  await pay(20);
  await expect.poll(() => seen.open).toBe(3);
  expect(await agent.paid()).toMatchObject({ state: "60" });
  gate.open();
  await expect.poll(async () => (await agent.balance()).reserved).toBe(0);
  expect([seen.most, seen.calls.length]).toEqual([3, 20]);
});

test("a provider that keeps failing is left alone, then tried with one call, and then gets the rest", async () => {
  let isDown = true;
  const { seen, agent, pay } = await ownProvider(
    gateway,
    async () => (isDown ? [500, {}] : [200, { status: "succeeded" }]),
    {
      concurrency: 1,
    },
  );
  const results = await pay(30);
  await expect.poll(() => seen.calls.length).toBeGreaterThanOrEqual(5);
  await agent.paid();
  expect(await agent.status(results.at(-1))).toMatchObject({ state: "40", substate: "1" });
  expect(seen.calls.length).toBeLessThan(12);
  isDown = false;
  gateway.clock.advance(MINUTE_MS);
  await expect.poll(async () => (await agent.ledger())["bills-reserved"]).toBeUndefined();
  expect(await agent.status(results.at(-1))).toMatchObject({ state: "60" });
});

test("a payment that surely never left waits for its provider for a day, and is then given up", async () => {
  const { seen, server, port, agent, pay } = await ownProvider(gateway, async () => [200, { status: "succeeded" }]);
  await once(server.close(), "close");
  const [abandoned] = await pay(1);
  await agent.reaches(abandoned, { state: "40", code: "4" });
  gateway.clock.advance(DAY_MS);
  await agent.reaches(abandoned, { state: "80", code: "4" });

  const [patient] = await pay(1);
  await agent.reaches(patient, { state: "40", code: "4" });
  await once(server.listen(port, "127.0.0.1"), "listening");
  gateway.clock.advance(MINUTE_MS);
  await agent.reaches(patient, { state: "60" });
  expect(seen.calls).toEqual(["PUT"]);
});

test.each([
  { put: [422, {}], get: [404, {}], state: "80" },
  { put: [409, {}], get: [200, { status: "succeeded" }], state: "60" },
  { put: [200, { status: "done" }], get: [200, { status: "succeeded" }], state: "60" },
  { put: [200, { status: "succeeded", message: 5, reason: "new", fields: "none" }], get: [500, {}], state: "60" },
])(
  "a provider that answers a payment with $put and a query with $get gives state $state",
  async ({ put, get, state }) => {
    const { agent, pay } = await ownProvider(gateway, async ({ method }) => (method === "PUT" ? put : get));
    expect(await agent.reaches((await pay(1))[0], { final: "1" })).toMatchObject({ state });
  },
);

test("a resent payment that is turned away keeps its reserve, since the first copy may still be credited", async () => {
  let [puts, isCredited] = [0, false];
  const { agent, pay } = await ownProvider(gateway, async ({ method }) => {
    if (method === "PUT") return [++puts === 1 ? 504 : 409, {}];
    return isCredited ? [200, { status: "succeeded" }] : [404, {}];
  });
  const [sent] = await pay(1);
  await agent.reaches(sent, { code: "4" });
  gateway.clock.advance(1000);
  expect(await agent.reaches(sent, { code: "0" })).toMatchObject({ state: "40", final: "0" });
  expect([puts, (await agent.balance()).reserved]).toEqual([2, 1_00]);
  isCredited = true;
  gateway.clock.advance(MINUTE_MS);
  await agent.reaches(sent, { state: "60" });
});

test("a payment whose TLS handshake fails has not been sent, and is given up after a day", async () => {
  const { agent, pay } = await ownProvider(gateway, async () => [200, {}], { scheme: "https" });
  const [sent] = await pay(1);
  await agent.reaches(sent, { state: "40", code: "4" });
  gateway.clock.advance(DAY_MS);
  await agent.reaches(sent, { state: "80", code: "4" });
  expect(await agent.balance()).toMatchObject({ balance: 1000_00, reserved: 0 });
});
