import type { GostWorkers } from "../../../agent-protocol/signing/index.ts";
import type { BillDeps } from "../../core/billpay/index.ts";
import type { AttemptDeps } from "../../core/payments/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export interface PaylogicAgentDeps extends HttpDeps, BillDeps, AttemptDeps {
  gost: GostWorkers;
}
