import type { BillDeps } from "../../core/billpay/index.ts";
import type { AttemptDeps } from "../../core/payments/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export type VsePlatezhiAgentDeps = HttpDeps & BillDeps & AttemptDeps;
