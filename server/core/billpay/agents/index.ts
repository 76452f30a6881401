export type { Outlet } from "../../../../drizzle/schema/index.ts";
export { changeDeposit, depositOf, isBelowThreshold, overdraftOf, thresholdOf } from "./deposits.ts";
export { type AgentAnnouncer, type AgentDeps, type AgentEvent, announceToAgent, notifyAgent } from "./events.ts";
export { agentMailChannel, letterTo, warnOfLowBalance } from "./mail.ts";
export { findOutlet, saveOutlet } from "./outlets.ts";
