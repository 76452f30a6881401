import { setTimeout as sleep } from "node:timers/promises";

/** What a round returns when a guard failed because someone else changed what it had read. */
export const LOST_RACE: unique symbol = Symbol("lost race");

const MAX_ROUNDS = 200;

/** Reads, decides and commits until a commit holds. A lost race means that another caller won, so all make progress. */
export async function untilSettled<Result>(round: () => Promise<Result | typeof LOST_RACE>): Promise<Result> {
  for (let rounds = 1; rounds <= MAX_ROUNDS; rounds++) {
    const result = await round();
    if (result !== LOST_RACE) return result;
    await sleep(Math.random() * Math.min(5 * rounds, 50));
  }
  throw new Error(`a change lost ${MAX_ROUNDS} races in a row`);
}
