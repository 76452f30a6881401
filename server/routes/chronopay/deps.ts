import type { AttemptDeps } from "../../core/payments/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export type ChronopayDeps = HttpDeps & AttemptDeps;
