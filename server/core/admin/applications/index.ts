export type { ApplicationFile } from "../../../../drizzle/schema/index.ts";
export type {
  Application,
  ApplicationFormat,
  Change,
  ContractChange,
  Edit,
  Given,
  IncomingFile,
} from "./application.ts";
export { valueAt, withField } from "./edits.ts";
export {
  findFile,
  isAtWork,
  isInterrupted,
  listFiles,
  listOutcomes,
  markAnswered,
  type StoredOutcome,
} from "./files.ts";
export { loadApplications } from "./load.ts";
export { asRefusal, type Reason, Refusal, refuse } from "./refusal.ts";
export { definitionsOf, everyClient, everyMerchant } from "./stored.ts";
