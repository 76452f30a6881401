export { assess, assessBankCard, assessBeforeCard, assessIncrement, countDecline, type Try } from "./assess.ts";
export { ALL_PARTIES, forgetOldCounters } from "./counters.ts";
export {
  giveBackUsage,
  isWithinAmountBounds,
  LIMIT_GUARDS,
  limitInTheWay,
  limitsLeft,
  NO_USAGE,
  type Usage,
  useAmountLimits,
  useLimits,
} from "./limits.ts";
export { asHoldIf, failedReview, isInReview, isMarked, needsOperator, withMarks } from "./marks.ts";
export {
  addToStopList,
  isAccountStopped,
  isStopped,
  listStopped,
  pageOfStopList,
  removeFromStopList,
  type Stoppable,
  stoppableAccount,
  stoppableCard,
  stoppableMerchant,
} from "./stop-list.ts";
export { countFailure, failsVelocityCheck, forgetOldFailures, networkOf } from "./velocity.ts";
