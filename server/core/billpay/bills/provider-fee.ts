import { withoutCardData } from "../../vault/index.ts";
import type { Particulars } from "./encrypted.ts";
import type { ProviderFee } from "./port.ts";
import type { Refusal } from "./request.ts";

/** A name as it is stored. XML turns an attribute's line breaks into spaces, so spacing makes no difference. */
const plainName = (name: string): string => withoutCardData(name).replace(/\s+/g, " ").trim();

/** Nothing if the fee that the agent sent is the provider's. A name or a percent that it left out is not compared. */
export function checkProviderFee(
  fee: ProviderFee | undefined,
  sentMinor: bigint,
  { name, percent }: Particulars["feeWording"] = {},
): Refusal | undefined {
  const differs = (cause: string): Refusal => ({ failure: "fee-differs", cause });
  const dueMinor = fee?.amountMinor ?? 0n;
  if (dueMinor !== sentMinor) return differs(`the provider's fee is ${dueMinor} minor units`);
  if (!fee) return undefined;
  if (name !== undefined && plainName(name) !== plainName(fee.name))
    return differs(`the provider's fee is named ${fee.name}`);
  if (percent === undefined) return undefined;
  // A client that keeps the percent as a number sends 0 for none.
  return Number(percent) === Number(fee.percent ?? 0)
    ? undefined
    : differs(fee.percent ? `the provider's fee is ${fee.percent} percent` : "the provider's fee has no percent");
}
