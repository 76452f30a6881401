// A key stands for one operation id for 24 hours. No answer is kept: a repeat runs again under that id, finds what the first
// run made, and shows it as it is now.
import { setTimeout as sleep } from "node:timers/promises";
import type { Terminal } from "../../core/merchants/index.ts";
import { encryptId } from "../../core/vault/index.ts";
import { type Claim, claimKey, finishKey, forgetKey, type Key } from "../../platform/db/idempotency.ts";
import type { Platform } from "../../platform/platform.ts";
import { invalid, isRefusal, undecided } from "./errors.ts";

export const KEY_HEADER = "Idempotence-Key";

/** They add up to about ten seconds. */
const WAITS_MS = [25, 25, 50, 50, 100, 100, 200, 200, ...Array<number>(18).fill(500)];

const withSortedKeys = (_: string, value: unknown): unknown =>
  typeof value === "object" && value !== null && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

/** A copy that arrives while the first is at work waits for it. */
async function claimInTurn(platform: Platform, key: Key, hash: Buffer): Promise<Claim> {
  for (const waitMs of WAITS_MS) {
    const claim = await claimKey(platform, key, hash);
    if (claim.outcome !== "still-running") return claim;
    await sleep(waitMs);
  }
  return { outcome: "still-running" };
}

export interface Post {
  terminal: Terminal;
  /** Each path has keys of its own, since shops give one order's payment and its capture the same key. */
  path: string;
  key: string | undefined;
  body: unknown;
}

export async function runOnce(
  platform: Platform,
  { terminal, path, key: given, body }: Post,
  run: (operationId: string) => Promise<object>,
): Promise<object> {
  if (!given) return invalid(KEY_HEADER, "is required in every POST");
  if (given.length > 64) return invalid(KEY_HEADER, "must be at most 64 characters");
  const { partyId, id } = terminal;
  const place = platform.keys.mac("fingerprints", path).toString("hex", 0, 12);
  // No key of the native API has a tab.
  const key = { partyId, key: [id, place, encryptId(platform, partyId, given)].join("\t") };
  // It is keyed because a payout's body has a card's number, which a plain hash would let be guessed.
  const hash = platform.keys.mac("fingerprints", JSON.stringify(body, withSortedKeys));
  const claim = await claimInTurn(platform, key, hash);
  if (claim.outcome === "another-request") return invalid(KEY_HEADER, "has been used for a request with other data");
  if (claim.outcome !== "run") return undecided("A request with this key is still being carried out");
  let isRefused = false;
  try {
    const result = await run(claim.operationId);
    isRefused = isRefusal(result) && result.error.code !== "internal_server_error";
    return result;
  } finally {
    await (isRefused ? forgetKey(platform, key) : finishKey(platform, key, undefined));
  }
}
