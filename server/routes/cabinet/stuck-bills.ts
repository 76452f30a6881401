import { findBillPayment } from "../../core/admin/index.ts";
import {
  BILL_RESOLUTIONS,
  hurryReturn,
  isReturning,
  resolutionsFor,
  resolvePayment,
} from "../../core/billpay/index.ts";
import type { RowKey } from "../../platform/ids.ts";
import { fail, invalid } from "../v1/index.ts";
import type { StuckItem } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";

/** By what it is stuck in. One that its provider has not seen ends by itself. */
const ACTIONS: Record<string, StuckItem["actions"]> = {
  queued: [],
  cancelling: ["cancelled", "not-cancelled"],
  returning: ["retry", "repaid"],
};

export const actionsOnBill = (what: string): StuckItem["actions"] => ACTIONS[what] ?? ["credited", "failed"];

export async function actOnBill(deps: CabinetDeps, key: RowKey, action: string): Promise<unknown> {
  const payment = await findBillPayment(deps, key);
  if (!payment) return fail("not_found");
  if (action === "retry" && isReturning(payment)) return hurryReturn(deps, payment).then(() => ({}));
  const resolution = BILL_RESOLUTIONS.find((each) => each === action);
  if (!resolution) return invalid("action", `must be one of ${BILL_RESOLUTIONS.join(", ")}`);
  const resolved = resolutionsFor(payment).includes(resolution)
    ? await resolvePayment(deps, payment, resolution)
    : payment;
  return resolved.resolution === resolution ? {} : fail("not_pending");
}
