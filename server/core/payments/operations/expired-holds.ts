import { sweep } from "../../../platform/jobs/due.ts";
import { expiredHolds } from "../deals/index.ts";
import { orderOf } from "../orders/index.ts";
import { terminalOf } from "../../merchants/parties/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { takeStep } from "./run.ts";

/** Gives back what is left of each hold whose capture period is over. True if more may be waiting. */
export function releaseExpiredHolds(deps: AcquiringDeps): Promise<boolean> {
  return sweep(
    deps,
    (limit, offset) => expiredHolds(deps, limit, offset),
    async ({ partyId, id }) => {
      const order = await orderOf(deps, { partyId, orderId: id });
      await takeStep(deps, { name: "expire", terminal: await terminalOf(deps, order), order });
      deps.recovery.wake();
    },
  );
}
