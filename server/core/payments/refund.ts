// Sends captured money back to the payer. Its amount is reserved before the bank is asked ("refund-begun" in
// `documents/postings.ts`), and `results/effects.ts` spends or frees that reserve when the result is known.

import { refundableOf } from "./deals/index.ts";
import type { AcquiringDeps } from "./deps.ts";
import { mayBeReversed } from "./documents/automatic-reversal.ts";
import { refundsIn } from "./documents/refunds.ts";
import { hasUnconfirmedCapture } from "./documents/store.ts";
import type { OperationRequest } from "./operations/request.ts";
import type { OperationRules } from "./operations/rules.ts";
import { checkAsker } from "./operations/rules.ts";
import type { OperationResult } from "./operations/run.ts";
import { runOperation } from "./operations/run.ts";

const REFUND: OperationRules = {
  name: "refund",
  wholeAmount: ({ deal }) => refundableOf(deal),
  plan: ({ operation }) => ({
    content: { kind: "refund", amountMinor: operation.amountMinor },
    posting: "refund-begun",
  }),
  async refusal(_, { request: { terminal, isOwed }, chain }) {
    if (!terminal.refunds && !isOwed) return "refunds-not-allowed";
    return hasUnconfirmedCapture(chain) ? "busy" : undefined;
  },
  check: async (deps, prepared) => (prepared.request.isOwed ? undefined : checkAsker(deps, prepared)),
};

export const refundPayment = (deps: AcquiringDeps, request: OperationRequest): Promise<OperationResult> =>
  runOperation(deps, REFUND, request);

/** Like a capture, it gives the merchant money, and so counts only when the bank has approved it. */
const CANCEL_REFUND: OperationRules = {
  name: "reverse-refund",
  wholeAmount: ({ original }) => original.amountMinor,
  plan: ({ operation, before }) => ({
    content: { kind: "reversal", amountMinor: operation.amountMinor, tags: { awaitsHost: true } },
    deal: before,
  }),
  async refusal(deps, { chain, original }) {
    const refund = refundsIn(chain).find(({ document }) => document.id === original.id);
    const isBeingReversed = chain.some(({ originalId, state }) => originalId === original.id && state === "pending");
    const isReversible = refund?.status === "succeeded" && !isBeingReversed && (await mayBeReversed(deps, original));
    return isReversible ? undefined : "refund-not-reversible";
  },
  check: checkAsker,
};

/** `request.refundId` names the refund. */
export const cancelRefund = (deps: AcquiringDeps, request: OperationRequest): Promise<OperationResult> =>
  runOperation(deps, CANCEL_REFUND, request);
