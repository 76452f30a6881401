export { DISPUTE_MONEY, DISPUTE_STAGES, DISPUTE_STATES, type Dispute } from "../../../../drizzle/schema/index.ts";
export { answerDispute, expireDisputes, sendDisputeMessages } from "./answer.ts";
export { planLostChargeback } from "./booked.ts";
export {
  addEvidence,
  type Evidence,
  type EvidenceRefusal,
  evidenceOf,
  MAX_EVIDENCE_BYTES,
  MAX_EVIDENCE_FILES,
} from "./evidence.ts";
export { takeNotice } from "./notices.ts";
export { pollNotices } from "./poll.ts";
export type { DisputeDeps, DisputeLink, DisputeNotice, PolledNotice } from "./port.ts";
export { ACTIONS, actionsOn, ENDINGS, RESPONSE_DAYS } from "./steps.ts";
export { findDispute, listDisputes, messagesOf, textOf } from "./store.ts";
