import { cancelMandate, isChargeRunning } from "../../core/recurring/index.ts";
import type { Answer } from "./codes.ts";
import type { ChronopayDeps } from "./deps.ts";
import type { Request } from "./request.ts";
import { PROTOCOL } from "./settings.ts";

export async function cancelRebill(deps: ChronopayDeps, { mandate }: Request): Promise<Answer> {
  if (await isChargeRunning(deps, mandate, PROTOCOL)) return { code: "424" };
  return { code: (await cancelMandate(deps, mandate)) ? "000" : "422" };
}
