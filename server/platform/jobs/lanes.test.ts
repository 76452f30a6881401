import { expect, test } from "vitest";
import { createLog } from "../log.ts";
import { sweep } from "./due.ts";
import { createLanes } from "./lanes.ts";

const log = createLog("silent");

/** A lane of `count` rows, in which those that `hangs` picks wait until `release` is called. */
function laneOf(name, count, hangs) {
  const rows = Array.from({ length: count }, (_, index) => index);
  const state = { done: 0, inFlight: 0 };
  const released = new Promise((release) => Object.assign(state, { release }));
  async function work(row) {
    state.inFlight++;
    if (hangs(row)) await released;
    state.inHand--;
    state.done++;
  }
  return Object.assign(state, {
    kind: "rows",
    name,
    batchSize: 20,
    start: async (limit) => rows.splice(0, limit).map(work),
  });
}

test("ten rows that hang do not hold up the other 990 of their lane", async () => {
  const [lanes, lane] = [createLanes(log), laneOf("a", 1000, (row) => row % 100 === 0)];
  lanes.run(lane);
  await expect.poll(() => lane.done).toBe(990);
  lane.release();
  await lanes.ended();
  expect(lane.done).toBe(1000);
});

test("sixty silent lanes hold up no other, and a stop waits for what they have in hand and claims no more", async () => {
  const lanes = createLanes(log);
  const silent = Array.from({ length: 60 }, (_, index) => laneOf(`silent ${index}`, 1000, () => true));
  const healthy = laneOf("healthy", 10, () => false);
  for (const lane of [...silent, healthy]) lanes.run(lane);
  await expect.poll(() => healthy.done).toBe(10);
  const stopped = lanes.stop();
  const inFlight = silent.map((lane) => lane.inFlight);
  for (const lane of silent) lane.release();
  await stopped;
  expect(silent.map(({ done }) => done)).toEqual(inFlight);
});

test("a sweep steps over rows that throw, however many come first", async () => {
  const rows = Array.from({ length: 250 }, (_, id) => ({ partyId: 1, id }));
  async function work(row) {
    if (row.id < 220) throw new Error("a broken row");
    rows.splice(rows.indexOf(row), 1);
  }
  expect(await sweep({ log }, async (limit, offset) => rows.slice(offset, offset + limit), work)).toBe(false);
  expect(rows).toHaveLength(220);
});
