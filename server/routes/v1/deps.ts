import type { DisputeDeps } from "../../core/finance/index.ts";
import type { AttemptDeps, FiscalDeps } from "../../core/payments/index.ts";
import type { ScheduleNotifyingDeps, UpdaterDeps } from "../../core/recurring/index.ts";
import type { HttpDeps } from "../http/deps.ts";
export type ApiDeps = HttpDeps & AttemptDeps & DisputeDeps & FiscalDeps & UpdaterDeps & ScheduleNotifyingDeps;
