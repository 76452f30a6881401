import { expect, test } from "vitest";
import { createFairQueue } from "./fair-queue.ts";

test("callers alternate, urgent work goes ahead, and a failure frees its place", async () => {
  const turns = createFairQueue(1);
  const order = [];
  const note = (name) => async () => order.push(name);
  await Promise.allSettled([
    turns.take("a", () => Promise.reject(new Error("failed"))),
    ...["a", "a", "a", "b", "b"].map((caller) => turns.take(caller, note(caller))),
    turns.takeFirst(note("urgent")),
  ]);
  expect(order).toEqual(["urgent", "a", "b", "a", "b", "a"]);
});
