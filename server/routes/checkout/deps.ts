import type { AttemptDeps } from "../../core/payments/index.ts";
import type { ScheduleNotifyingDeps } from "../../core/recurring/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export interface CheckoutDeps extends HttpDeps, AttemptDeps, ScheduleNotifyingDeps {
  /** Banks whose pages may be framed though they are not https: the sandbox. */
  plainBankOrigins: readonly string[];
}
