// What other modules may use of payments. The verbs are the files beside this one.
export { authorise } from "./acquirers/authorise.ts";
export { bankOrderId, readBankOrderId } from "./acquirers/bank-order-id.ts";
export { cardForRefund } from "./acquirers/card-number.ts";
export { type Comparison, compareWithBank, isKeptByBank } from "./acquirers/compare.ts";
export type {
  BrowserStep,
  CardStep,
  InvoiceDesk,
  InvoiceQuery,
  InvoiceRequest,
  MemberBank,
  PaymentTerms,
  SignedMessage,
} from "./acquirers/invoice-port.ts";
export { listenForLateAnswers } from "./acquirers/listen.ts";
export {
  acquirerOf,
  acquirersFor,
  acquirersOfTerminal,
  acquirersOpenTo,
  CARD,
  offering,
  operatorsAcquirers,
} from "./acquirers/lookup.ts";
export { cardObstacleOf, cardObstacles } from "./acquirers/obstacles.ts";
export type {
  Acquirer,
  AcquirerRequest,
  AcquirerResult,
  BankReceipts,
  CallbackReading,
  Capabilities,
  LateAnswer,
  Prompt,
  Standing,
} from "./acquirers/port.ts";
export { paymentBehind, takePrompt } from "./acquirers/prompt.ts";
export { recoverDocuments } from "./acquirers/recovery.ts";
export {
  CODES,
  type DeclineReason,
  declineReason,
  isHardDecline,
  isTechnical,
  STOP_PAYMENT_ORDERS,
} from "./acquirers/response-codes.ts";
export type { Approval, BankCard, Decline, Registration as BankRegistration } from "./acquirers/result.ts";
export { checkParties, screen } from "./acquirers/screen.ts";
export { screenRisk } from "./acquirers/screen-risk.ts";
export { applyResult } from "./apply-result.ts";
export { recordChallengeReturn } from "./attempts/at-bank.ts";
export * from "./attempts/index.ts";
export { cancelPayment, expireHold, releaseExpiredHolds } from "./cancel.ts";
export { cancelCapture, cancellableOf } from "./cancel-capture.ts";
export { capturePayment } from "./capture.ts";
export { confirmPayment } from "./confirm.ts";
export { createPayment } from "./create.ts";
export * from "./customers/index.ts";
export { type Deal, dealsOf, findDeal, heldOf, refundableOf, updateDeal } from "./deals/index.ts";
export { payerTotalsOf } from "./deals/payer-totals.ts";
export { type DealInFull, dealsInFull, openingIn, takingsOf } from "./deals/takings.ts";
export { type AcquiringDeps, HANDLER_GUARD } from "./deps.ts";
export { knowsIdsOf } from "./documents/draft.ts";
export { findRefund, listRefunds, listRefundsAndReversals } from "./documents/list-refunds.ts";
export { type Refund, refundsIn } from "./documents/refunds.ts";
export { standingOf } from "./documents/standing.ts";
export {
  chainsOf,
  counterpartyOf,
  type Document,
  directCounterparty,
  documentsAmong,
  documentsInDoubt,
  documentsOf,
  findDocument,
  firstOf,
  isAdvice,
  isCredit,
  isDirect,
  isFirstAuthorisation,
  loadDocument,
  principalOf,
  reversalsIn,
} from "./documents/store.ts";
export * from "./fiscal/index.ts";
export { incrementPayment } from "./increment.ts";
export { receiptForRest } from "./operations/receipt.ts";
export type { OperationRefusal, OperationRequest } from "./operations/request.ts";
export type { OperationResult } from "./operations/run.ts";
export { extrasAfter, lockOrder } from "./orders/family.ts";
export * from "./orders/index.ts";
export * from "./payment-links/index.ts";
export { createPayout, mayPayOut, payOutToSeller, sendPayout } from "./payout.ts";
export * from "./push-payments/index.ts";
export { refreshInvoice } from "./push-payments/queries.ts";
export { cancelRefund, refundPayment } from "./refund.ts";
export { planRefundAtBank } from "./refund-at-bank.ts";
export { releaseShares } from "./release.ts";
export { DECISION_REFUSALS, type Decision, decide } from "./results/decision.ts";
export { isReversible } from "./reversible.ts";
export { captureClearedHolds, decideReview, type ReviewDecision } from "./review.ts";
export {
  ALL_PARTIES,
  addToStopList,
  failedReview,
  forgetOldCounters,
  forgetOldFailures,
  isAccountStopped,
  isInReview,
  isMarked,
  isStopped,
  limitInTheWay,
  limitsLeft,
  listStopped,
  needsOperator,
  networkOf,
  pageOfStopList,
  removeFromStopList,
  type Stoppable,
  stoppableAccount,
  stoppableCard,
  stoppableMerchant,
} from "./risk/index.ts";
export { type TrialResult, tryRiskRule } from "./risk-trial/index.ts";
export * from "./routing/index.ts";
export { sampleRoute } from "./sample-route.ts";
export * from "./saved-cards/index.ts";
export * from "./sellers/index.ts";
export * from "./splits/index.ts";
export { TEST_LINKS } from "./test-links.ts";
export * from "./three-ds/index.ts";
export { createTransfer, reverseTransfer, type TransferRefusal, type TransferResult } from "./transfer.ts";
