import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { mapAtOnce } from "./at-once.ts";

test("only so many items are in hand at once, and the results keep their order", async () => {
  let [inHand, most] = [0, 0];
  const results = await mapAtOnce([5, 1, 3, 1, 2], 2, async (ticks) => {
    most = Math.max(most, ++inHand);
    for (let left = ticks; left > 0; left--) await tick();
    inHand--;
    return ticks * 10;
  });
  expect([results, most]).toEqual([[50, 10, 30, 10, 20], 2]);
});

test("after a failure nothing more is begun, and what is in hand is finished first", async () => {
  const finished = [];
  const working = mapAtOnce([0, 1, 2, 3], 2, async (item) => {
    if (item === 0) throw new Error("refused");
    await tick();
    finished.push(item);
  });
  await expect(working).rejects.toThrow("refused");
  expect(finished).toEqual([1]);
});
