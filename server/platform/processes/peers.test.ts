import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { createFairQueue } from "../jobs/fair-queue.ts";
import { createNodeRate } from "../net/rate.ts";
import { withSharedPlaces } from "./peers.ts";
import { createLoans, createPlaces } from "./tallies.ts";

/** The processes of one node, each of which asks the same supervisor. `e2e/process/workers.test.ts` has real ones. */
function peersOf(count) {
  const [borrow, places] = [createLoans(), createPlaces()];
  const all = Array.from({ length: count }, (_, id) => {
    const answers = {
      borrow,
      takePlace: ({ name, limit }) => places.take(id, name, limit),
      freePlace: (name) => places.free(id, name),
    };
    return { count, ask: (name, question) => tick().then(() => answers[name](question)) };
  });
  return { all, places };
}

test.each([
  { perSecond: 3, sent: [10, 10, 10, 10], least: 3 },
  { perSecond: 3, sent: [10, 0, 0, 0], least: 3 },
  { perSecond: 1000, sent: [900, 900, 900, 900], least: 1000 },
  { perSecond: 1000, sent: [2000, 0, 0, 0], least: 900 },
])(
  "of $sent requests to a node's processes, at most $perSecond and at least $least pass in a second",
  async ({ perSecond, sent, least }) => {
    let nowMs = 0;
    const rates = peersOf(4).all.map((peers) =>
      createNodeRate({ now: () => new Date(nowMs) }, perSecond, "address", peers),
    );
    for (nowMs of [5000, 6000]) {
      const verdicts = await Promise.all(
        rates.flatMap((rate, index) => Array.from({ length: sent[index] }, () => rate("caller"))),
      );
      const passed = verdicts.filter(Boolean).length;
      expect(passed).toBeLessThanOrEqual(perSecond);
      expect(passed).toBeGreaterThanOrEqual(least);
      expect(await rates[0]("another")).toBe(true);
    }
  },
);

test("the processes together have only a provider's places in use, even if there are fewer places than processes", async () => {
  let [inUse, most] = [0, 0];
  async function call() {
    most = Math.max(most, ++inUse);
    for (let ticks = 0; ticks < 3; ticks++) await tick();
    inUse--;
  }
  const queues = peersOf(4).all.map((peers) => withSharedPlaces(createFairQueue(3), peers, "provider", 3));
  await Promise.all(
    queues.flatMap((queue) => [queue.take("agent", call), queue.take("agent", call), queue.takeFirst(call)]),
  );
  expect(most).toBe(3);
});

test("the places of a process that dies go to the others", async () => {
  const { all, places } = peersOf(2);
  const [dying, other] = all.map((peers) => withSharedPlaces(createFairQueue(2), peers, "provider", 1));
  for (const _ of [1, 2]) void dying.takeFirst(() => new Promise(() => {}));
  const waiting = other.takeFirst(async () => "served");
  expect(await Promise.race([waiting, tick().then(tick).then(tick)])).toBeUndefined();
  places.forget(0);
  expect(await waiting).toBe("served");
});
