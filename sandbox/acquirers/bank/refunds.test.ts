import { expect, test } from "vitest";
import { startBank } from "./testing.ts";

async function paidBank(faults = {}) {
  const bank = await startBank();
  await bank.pay(await bank.link());
  await bank.setFaults(faults);
  return {
    ...bank,
    refund: (id: string, amount: number, paymentId = "p1") =>
      bank.call("PUT", `sbp/refunds/${id}`, { paymentId, amount }),
    refundStatus: async (id: string) => (await bank.call("GET", `sbp/refunds/${id}`)).body.status,
    refunded: async () => (await bank.book()).totals.RUB.refunded,
  };
}

test.each([
  [{}, [40_00, 60_00], ["succeeded", "succeeded"], 100_00],
  [{}, [40_00, 60_01], ["succeeded", "declined"], 40_00],
  [{ slowRefunds: true }, [40_00, 60_01], ["processing", "declined"], 0],
  [{ declineRefunds: true }, [40_00], ["declined"], 0],
])("under %j refunds of %j, each sent twice, are %j", async (faults, amounts, statuses, refunded) => {
  const bank = await paidBank(faults);
  for (const [place, amount] of [...amounts.entries(), ...amounts.entries()])
    expect((await bank.refund(`r${place}`, amount)).body).toEqual({ status: statuses[place] });
  expect(await bank.refunded()).toBe(refunded);
});

test("nothing is refunded of an unpaid or unknown payment", async () => {
  const bank = await paidBank();
  await bank.put({}, "unpaid");
  for (const id of ["unpaid", "unknown"]) expect((await bank.refund(id, 1, id)).body.status).toBe("declined");
  expect((await bank.call("GET", "sbp/refunds/never-sent")).status).toBe(404);
});

test("a muted refund is carried out, and outlives a restart", async () => {
  const bank = await paidBank({ muteRefunds: true });
  expect((await bank.refund("r1", 40_00)).status).toBe(503);
  await bank.restart();
  expect([await bank.refundStatus("r1"), await bank.refunded()]).toEqual(["succeeded", 40_00]);
});

test.each([
  ["another fault", (bank) => bank.setFaults({ loseCallbacks: true }), "processing", 0],
  ["the fault's end", (bank) => bank.setFaults({ slowRefunds: false }), "succeeded", 40_00],
  ["a restart", (bank) => bank.restart(), "succeeded", 40_00],
  ["a change to declining", (bank) => bank.setFaults({ slowRefunds: false, declineRefunds: true }), "declined", 0],
])("a slow refund after %s", async (_, act, status, refunded) => {
  const bank = await paidBank({ slowRefunds: true });
  await bank.refund("r1", 40_00);
  await act(bank);
  expect([await bank.refundStatus("r1"), await bank.refunded()]).toEqual([status, refunded]);
});
