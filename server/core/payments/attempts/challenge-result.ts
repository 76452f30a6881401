import type { RowKey } from "../../../platform/ids.ts";
import { terminalOf } from "../../merchants/index.ts";
import { orderOf } from "../orders/index.ts";
import { type AuthenticationResult, type ResultTerms, versionOf } from "../three-ds/index.ts";
import type { AttemptDeps } from "./deps.ts";
import { recordResult } from "./failures.ts";
import { underPlan } from "./instalment-choice.ts";
import { afterResult } from "./proof.ts";
import { failed, findAttempt } from "./store.ts";

/** They come from our own record of the AReq, so that an RReq cannot excuse itself from proof. */
export async function resultTermsOf(deps: AttemptDeps, key: RowKey): Promise<ResultTerms | undefined> {
  const attempt = await findAttempt(deps, key);
  if (!attempt) return undefined;
  const { amountMinor } = underPlan(await orderOf(deps, attempt), attempt.planChoice);
  return { version: versionOf(attempt), isPayment: amountMinor + attempt.payerFeeMinor > 0n };
}

/**
 * Records the result of a challenge. `senders` are the directory servers that the caller has proved to be.
 * `ignored` is a genuine result that changes nothing: a repeat, or one for an attempt that has since ended.
 */
export async function acceptChallengeResult(
  deps: AttemptDeps,
  key: RowKey,
  senders: readonly string[],
  result: AuthenticationResult,
): Promise<"accepted" | "ignored" | "unrecognised"> {
  const attempt = await findAttempt(deps, key);
  const matches =
    attempt?.directoryServer &&
    senders.includes(attempt.directoryServer) &&
    attempt.acsTransactionId === result.acsTransactionId &&
    attempt.dsTransactionId === result.dsTransactionId;
  if (!matches) return "unrecognised";
  if (attempt.state !== "challenge" || attempt.deadline <= deps.clock.now()) return "ignored";
  const terminal = await terminalOf(deps, await orderOf(deps, attempt));
  return (await recordResult(deps, attempt, afterResult(deps, terminal, attempt, result))) ? "accepted" : "ignored";
}

/** The directory server has sent an error in place of the result, so no result will come. */
export async function failChallenge(deps: AttemptDeps, key: RowKey, senders: readonly string[]): Promise<void> {
  const attempt = await findAttempt(deps, key);
  if (attempt?.state !== "challenge" || !senders.includes(attempt.directoryServer ?? "")) return;
  await recordResult(deps, attempt, failed("authentication-unavailable"));
}
