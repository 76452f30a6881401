import { after, MINUTE_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { ProviderLink } from "./port.ts";

const MAX_WAITING = 1000;
const MAX_WAIT_MS = MINUTE_MS;

/** Makes one call that moves no money, in its agent's turn. `busy` is our own queue's doing: the provider was not asked. */
export async function lookUp<Answer>(
  { clock }: Platform,
  { turns }: ProviderLink,
  partyId: number,
  call: () => Promise<Answer>,
): Promise<Answer | "busy"> {
  if (turns.waitingOf(partyId) >= MAX_WAITING) return "busy";
  const deadline = after(clock.now(), MAX_WAIT_MS);
  return turns.take(partyId, async () => (clock.now() < deadline ? call() : "busy"));
}
