import type { Platform } from "../../../platform/platform.ts";
import { type Fee, feeFor, type Priced } from "./fee.ts";
import { type Tariff, tariffAt, versionsOf } from "./versions.ts";

export interface Pricing extends Fee {
  tariffCode: string;
  tariffVersion: number;
}

interface Party {
  tariff: string;
  /** An agent states the payer's whole charge, fees included, so nothing is ever added to it. */
  isAgent: boolean;
}

/** The fee by the version in force now. */
export async function priceOf(platform: Platform, { tariff, isAgent }: Party, priced: Priced): Promise<Pricing> {
  const { version, terms } = await tariffAt(platform, tariff, platform.clock.now());
  return {
    tariffCode: tariff,
    tariffVersion: version,
    ...feeFor(terms, priced),
    ...(isAgent && { payerFeeMinor: 0n }),
  };
}

export async function mayChargePayer(platform: Platform, { tariff, isAgent }: Party): Promise<boolean> {
  const { terms } = await tariffAt(platform, tariff, platform.clock.now());
  return !isAgent && [terms, ...terms.rules].some(({ paidBy }) => paidBy === "payer");
}

/** For a row that names the version that priced it. */
export async function tariffOf(
  platform: Platform,
  row: { tariffCode: string | null; tariffVersion: number | null },
): Promise<Tariff | undefined> {
  const find = async (): Promise<Tariff | undefined> =>
    (await versionsOf(platform, row.tariffCode ?? "")).find(({ version }) => version === row.tariffVersion);
  // The row may come from a node that learnt of a new version before this one did.
  return (await find()) ?? platform.cache.refresh().then(find);
}
