import type { Attempt } from "../../../../drizzle/schema/index.ts";
import { after, MINUTE_MS } from "../../../platform/clock.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Terminal } from "../../merchants/index.ts";
import type { Authentication } from "../acquirers/port.ts";
import { isMarked } from "../risk/index.ts";
import { type AuthenticationResult, verdictOn, versionOf } from "../three-ds/index.ts";

/** For a challenge, and then for the page to come back with the CVC. An ACS itself waits ten minutes. */
export const STEP_TIMEOUT_MS = 11 * MINUTE_MS;

const context = (attempt: Pick<Attempt, "id">): string => `authentication:${attempt.id}`;

/** What a 3-D Secure result, or the lack of one, does to an attempt. */
export function afterResult(
  { keys, clock }: Platform,
  terminal: Terminal,
  attempt: Pick<Attempt, "id" | "acsUrl" | "risk">,
  result: AuthenticationResult | undefined,
): Partial<Attempt> {
  const verdict = verdictOn(result, terminal, isMarked(attempt.risk, "3-d-secure"));
  const value = verdict.state === "authenticated" ? result?.authenticationValue : undefined;
  return {
    ...verdict,
    transStatus: result?.transStatus ?? null,
    // A challenge's result names no address. The one that is kept says that there was a challenge.
    acsUrl: result?.transStatus === "C" ? result.acsUrl : attempt.acsUrl,
    acsTransactionId: result?.acsTransactionId ?? null,
    dsTransactionId: result?.dsTransactionId ?? null,
    eci: result?.eci ?? null,
    ...(result?.cardholderInfo && { cardholderInfo: result.cardholderInfo }),
    sealedAuthenticationValue: value ? keys.encrypt("vault", value, context(attempt)) : null,
    deadline: after(clock.now(), STEP_TIMEOUT_MS),
  };
}

const unauthenticatedEci = (scheme: string): string => (scheme === "mastercard" ? "00" : "07");

export function proofOf({ keys }: Platform, attempt: Attempt): Authentication {
  const { dsTransactionId, sealedAuthenticationValue: sealed } = attempt;
  const eci = attempt.eci ?? (sealed ? undefined : unauthenticatedEci(attempt.scheme));
  if (!dsTransactionId) return { eci };
  const value = sealed ? keys.decrypt("vault", sealed, context(attempt)) : undefined;
  return { dsTransactionId, eci, value, version: versionOf(attempt), ...(attempt.acsUrl && { wasChallenged: true }) };
}
