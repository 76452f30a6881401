import type { Platform } from "../../../platform/platform.ts";
import { type Agent, feeFor, tariffAt } from "../../merchants/index.ts";
import { commissionFor, type Service, TOOL_CODES } from "../catalogue/index.ts";

/** What a payer by card or SBP pays on top: the service's commission, and the agent's tariff where that is the payer's. */
export async function payerFeeFor(
  platform: Platform,
  { tariff, currency }: Agent,
  service: Service,
  amountMinor: bigint,
  source: "card" | "sbp",
): Promise<bigint> {
  const { terms } = await tariffAt(platform, tariff, platform.clock.now());
  const priced = { amountMinor, currency, source, scheme: source === "card" ? undefined : source };
  return commissionFor(service, amountMinor, TOOL_CODES[source]) + feeFor(terms, priced).payerFeeMinor;
}
