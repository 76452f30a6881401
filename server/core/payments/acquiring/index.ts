export type { Document } from "../../../../drizzle/schema/index.ts";
export { authorise } from "./authorise.ts";
export { DECISION_REFUSALS, type Decision, decide } from "./decide.ts";
export { type AcquiringDeps, FOLLOWED_GUARD, type Follower } from "./deps.ts";
export {
  capturesIn,
  counterpartyOf,
  documentsInDoubt,
  documentsOf,
  findDocument,
  isAdvice,
  isCredit,
  isOpening,
  loadDocument,
  principalOf,
  reversalsIn,
} from "./documents.ts";
export { knowsIdsOf } from "./draft.ts";
export { releaseExpiredHolds } from "./expired-holds.ts";
export { listenForLateAnswers } from "./listen.ts";
export type { Authentication, IssuerAnswer, IssuerLink, IssuerRequest, LateAnswer, RefundLink } from "./port.ts";
export { recoverDocuments } from "./recovery.ts";
export { type Refund, refundsIn } from "./refunds.ts";
export {
  CODES,
  type DeclineReason,
  declineReason,
  isHardDecline,
  isTechnical,
  STOP_PAYMENT_ORDERS,
} from "./response-codes.ts";
export { checkParties, checkTransfer, type Screening, screen, screenPayout } from "./screen.ts";
export { takeStep } from "./step.ts";
export { firstOf } from "./step-plans.ts";
export { receiptForRest } from "./step-receipt.ts";
export type { StepRefusal, StepRequest } from "./step-request.ts";
export { keepTransfer, returnTransfer } from "./transfer.ts";
