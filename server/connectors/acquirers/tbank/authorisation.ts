import type { AcquirerResult } from "../../../core/payments/index.ts";
import type { Answer } from "./answers.ts";
import type { Client } from "./client.ts";
import { declineOf, isDoubtful } from "./codes.ts";
import { type Question, resultOf, stateOf } from "./state.ts";
import { stageOf } from "./statuses.ts";

/**
 * What the answer to `Charge`, `FinishAuthorize` or the end of a challenge means. A refusal may be of a repeat whose first try
 * was approved, or may come from a failure after the money moved, so the payment's state decides.
 */
export async function afterAuthorisation(
  client: Client,
  reference: string,
  { ErrorCode, RebillId }: Answer & { RebillId?: string },
  question: Question,
): Promise<AcquirerResult> {
  const state = await stateOf(client, reference);
  const isUntouched = "status" in state && state.status !== "3DS_CHECKING" && stageOf(state.status) === "waiting";
  if (isUntouched && !isDoubtful(ErrorCode)) return declineOf(ErrorCode);
  return resultOf(client, state, { ...question, told: { PaymentId: reference, ErrorCode, RebillId } });
}
