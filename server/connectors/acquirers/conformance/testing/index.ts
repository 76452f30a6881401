// The cases that every acquirer connector passes against its sandbox twin. Its `conformance.test.ts` gives a driver:
//
//   name, capabilities              The acquirer's name in the sandbox's links, and what it declares. That picks the cases.
//   openWire({ links, timeoutMs, carry })
//                                   A relay to the twin that hands each message to `carry` (see line.ts). It gives the
//                                   `links` that lead through it, `hangUp` and `close`.
//   pay(gateway, page)              A payer pays on the payment page.
//   bookOf(gateway, { documents, invoices }), netTotal(gateway)
//                                   What the twin's own book says that it moved: for those rows, and in all.
//   receive(page)                   With payouts: a recipient says where the money goes.
//   payUnwanted(gateway, payment)   With returns: a payer's money is taken, and has to go back.
//   payInvoice(gateway, payload), forgeCallbacks(gateway, payload, genuine)
//                                   With invoices: a payer pays one, and someone who lacks the bank's key says that they did.
import { beforeAll, describe, expect, test } from "vitest";
import { expectEnding, expectWholeBooksToAgree } from "./books.ts";
import { describeCallbacks } from "./callbacks.ts";
import { FAULTS } from "./faults.ts";
import { isPushed, operationsOf } from "./operations.ts";
import { until, useRig } from "./rig.ts";

/** Each operation has a shop of its own, and all meet the fault together, so that they share its time-out or restart. */
async function runUnder(rig, operations, { place, strike }) {
  const runs = [];
  for (const { kind, prepare } of operations) {
    const shop = await rig.gateway.shop();
    runs.push({ kind, shop, ...(await prepare(rig, shop)) });
  }
  for (const run of runs) {
    run.stop = place && rig.line.stop(place, run.shop, run.kind);
    // A gateway that dies may leave its caller with no answer.
    run.call = place ? run.start().catch(() => {}) : await run.start();
    if (place) await until(() => run.stop.isReached);
  }
  const unfinished = runs.filter((run) => run.finish);
  const finish = () => Promise.all(unfinished.splice(0).map((run) => run.finish()));
  const release = () => runs.map(({ stop }) => stop.release());
  await strike?.(rig, { calls: Promise.all(runs.map(({ call }) => call)), release, finish });
  await finish();
  await rig.settle();
  return Object.fromEntries(runs.map(({ kind, shop }) => [kind, shop]));
}

function describeFault(rig, operations, fault) {
  describe(`when ${fault.name}`, () => {
    let shops = {};
    beforeAll(async () => {
      shops = await runUnder(rig, operations, fault);
    }, 120_000);

    for (const { kind, survives, before, after } of operations) {
      const takesEffect = survives || !fault.place;
      const ending = takesEffect ? { kind, times: 1, figures: after } : { kind, times: 0, figures: before };
      test(`the ${kind} ${takesEffect ? "takes effect once" : "is undone"}`, () =>
        expectEnding(rig, shops[kind], ending));
    }
    test("the twin's total is the ledger's, and the audit passes", () => expectWholeBooksToAgree(rig));
  });
}

export function describeConformance(driver) {
  const rig = useRig(driver);
  const operations = operationsOf(driver.capabilities);

  test("the connector has what its capabilities call for", () => {
    const { capabilities, statusOf, invoices } = rig.acquirer();
    expect(capabilities).toMatchObject(driver.capabilities);
    expect(invoices !== undefined).toBe(isPushed(capabilities));
    if (Object.values(capabilities.operations).includes("ask")) expect(statusOf).toBeTypeOf("function");
  });
  for (const fault of [{ name: "nothing goes wrong" }, ...FAULTS]) describeFault(rig, operations, fault);
  if (isPushed(driver.capabilities)) describeCallbacks(rig);
}
