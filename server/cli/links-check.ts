import { checkLinks, type LinkCheck } from "../connectors/check.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { linksOf } from "./link-names.ts";
import { payAndRefund, type TrialOptions } from "./trial-payment.ts";

export interface CheckOptions extends TrialOptions {
  pay?: boolean;
}

const titleOf = ({ kind, name }: LinkCheck): string => `${kind} ${name}`.trim();

export async function check(settings: Settings, { pay, ...trial }: CheckOptions): Promise<void> {
  // Only the running gateway knows the currency, and so how many decimals there may be.
  if (!/^(?=.*[1-9])\d+([.,]\d+)?$/.test(trial.amount ?? "1")) throw new OperatorError("--amount must be like 10.00");
  const checks = await checkLinks(await linksOf(settings), settings.SLUICE_ISSUER_TIMEOUT_MS);
  const width = Math.max(...checks.map((each) => titleOf(each).length));
  for (const each of checks)
    console.log(
      `${each.failure ? "FAILED" : "ok    "}  ${titleOf(each).padEnd(width)}  ${each.failure ?? each.note ?? ""}`.trimEnd(),
    );
  const failed = checks.filter(({ failure }) => failure);
  if (failed.length > 0) {
    if (settings.SLUICE_LINKS)
      console.log(`The links are in ${settings.SLUICE_LINKS}. If you change it, restart the gateway.`);
    throw new OperatorError(failed.map((each) => `${titleOf(each)} failed: ${each.failure}`).join("; "));
  }
  console.log("Every link works. No money was moved.");
  if (pay) await payAndRefund(settings, trial);
}
