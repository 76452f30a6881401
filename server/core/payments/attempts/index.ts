export type { Attempt, Browser } from "../../../../drizzle/schema/index.ts";
export { advanceAttempt } from "./advance.ts";
export { acceptChallengeResult, failChallenge, resultTermsOf } from "./challenge-result.ts";
export { type CardChoice, findSavedCard } from "./choose-card.ts";
export type { AttemptDeps } from "./deps.ts";
export { countDeclineForRules, countDeclineForVelocity } from "./failures.ts";
export { choiceOf, chosenOffer, offersOfOrder, offersOn, storeForm, underPlan } from "./instalment-choice.ts";
export { followAttempt } from "./pass-on.ts";
export { previewFee } from "./quote.ts";
export {
  abandonAttempt,
  effortOn,
  findAttempt,
  hasLiveAttempt,
  isBeingPaid,
  latestFailureOn,
  recordMethodDone,
  timeOutAttempts,
} from "./store.ts";
export { endTestChallenge } from "./test-challenge.ts";
export { declineOfFailure } from "./turned-down.ts";
