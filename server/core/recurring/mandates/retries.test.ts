import { afterEach, expect, test, vi } from "vitest";
import { DAY_MS, todayOf } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { issuerOf } from "../../../testing/issuer.ts";
import { CARDS } from "../../../testing/payer.ts";
import { subscribe } from "../../../testing/schedules.ts";
import { addDays } from "../../money/calendar/index.ts";

const gateway = useGateway();
const { states } = issuerOf(gateway);
afterEach(() => vi.restoreAllMocks());

const issuerDeclines = (responseCode, more) =>
  vi.spyOn(gateway.deps.acquirers[0], "send").mockResolvedValue({ outcome: "declined", responseCode, ...more });

async function mandateOn(card) {
  const shop = await gateway.shop();
  const payment = await shop.paid({ mandate: "recurring" }, card);
  const path = `/mandates/${payment.mandateId}`;
  return {
    charge: async () => (await shop.api(`POST ${path}/charges`, { amount: 10_00 })).decline?.code ?? "not declined",
    status: async () => (await shop.api(`GET ${path}`)).status,
  };
}

test.each([
  ...["04", "07", "12", "14", "15", "35", "41", "43", "46", "57", "R0", "R1", "R3", "208"].map((code) => [
    code,
    "stopped",
  ]),
  ...["05", "19", "51", "59", "61", "91", "116"].map((code) => [code, "active"]),
])("after a decline with %s the mandate is %s", async (code, status) => {
  const mandate = await mandateOn(CARDS.visa);
  issuerDeclines(code);
  expect([await mandate.charge(), await mandate.status()]).toEqual([code, status]);
});

test("a subscription is not retried after a code that forbids it", async () => {
  const shop = await gateway.shop();
  const subscription = await subscribe(shop, { startDate: addDays(todayOf(gateway.deps), 1) });
  const send = issuerDeclines("15");
  gateway.clock.advance(2 * DAY_MS);
  await expect.poll(subscription.get).toMatchObject({ status: "stopped", nextChargeAt: null });
  expect(send).toHaveBeenCalledOnce();
});

test.each([
  { scheme: "visa", allowed: 15, days: 30 },
  { scheme: "mastercard", allowed: 10, days: 1 },
  { scheme: "mir", allowed: 10, days: 1 },
])("$scheme is asked $allowed times in $days days after soft declines", async ({ scheme, allowed, days }) => {
  const mandate = await mandateOn(CARDS[scheme]);
  const send = issuerDeclines("51");
  const codes = [];
  for (let tries = 0; tries <= allowed; tries++) codes.push(await mandate.charge());
  expect([codes, send.mock.calls.length]).toEqual([[...Array(allowed).fill("51"), "75"], allowed]);
  gateway.clock.advance(days * DAY_MS);
  expect([await mandate.charge(), await mandate.status()]).toEqual(["51", "active"]);
});

test("an approval starts the count again", async () => {
  const mandate = await mandateOn(CARDS.mastercard);
  for (const _ of ["before", "after"]) {
    const send = issuerDeclines("51");
    for (let tries = 0; tries < 9; tries++) await mandate.charge();
    send.mockRestore();
    expect(await mandate.charge()).toBe("not declined");
  }
});

test("a charge that follows a payment with no mandate is not sent again after a hard decline", async () => {
  const payment = await (await gateway.shop()).paid();
  const send = issuerDeclines("41");
  for (const _ of ["first", "again"])
    expect(await payment.do("charges", { kind: "delayed", amount: 10_00 })).toMatchObject({ decline: { code: "41" } });
  expect(send).toHaveBeenCalledOnce();
});

test("a decline with a code that no table has is reversed, in case the money moved", async () => {
  const shop = await gateway.shop();
  const [link] = gateway.deps.acquirers;
  const { send } = link;
  vi.spyOn(link, "send").mockImplementationOnce(async (request) => {
    await send(request);
    return { outcome: "declined", responseCode: "K7", isDoubtful: true };
  });
  const before = await gateway.charged();
  const payment = await shop.paid();
  await expect.poll(() => states(payment)).toEqual(["sale declined", "reversal approved"]);
  expect([payment.decline.code, await gateway.charged()]).toEqual(["K7", before]);
});
