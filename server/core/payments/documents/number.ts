import type { Platform } from "../../../platform/platform.ts";

/** Transaction numbers start here, so that they are nine digits long for the first 900 million. */
const FIRST_NUMBER = 100_000_000n;

export async function nextDocumentNumber({ counters }: Platform): Promise<bigint> {
  return FIRST_NUMBER + (await counters.next("documents"));
}
