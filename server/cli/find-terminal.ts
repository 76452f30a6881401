import {
  IDENTIFICATION_SCHEMES,
  type IdentificationScheme,
  identifyTerminals,
  type Terminal,
} from "../core/merchants/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { withDatabase } from "./offline.ts";

function describe({ number, isoTerminalId, state, merchant }: Terminal): string {
  const ofMerchant = `merchant ${merchant.number} (ISO 8583 id ${merchant.isoMerchantId}, ${JSON.stringify(merchant.name)})`;
  return `terminal ${number} (ISO 8583 id ${isoTerminalId}, ${state}) of ${ofMerchant}, acquirer ${merchant.institution}`;
}

/** The ids that are given choose the scheme. */
export async function findTerminal(
  settings: Settings,
  ids: { acquirer?: string; merchant?: string; terminal?: string },
): Promise<void> {
  const given = (["acquirer", "merchant", "terminal"] as const).filter((part) => ids[part] !== undefined);
  const scheme = `BY_${given.join("_AND_").toUpperCase()}`;
  if (!(scheme in IDENTIFICATION_SCHEMES))
    throw new OperatorError("give --merchant, --terminal or both, with or without --acquirer");
  const found = await withDatabase(settings, (deps) => identifyTerminals(deps, scheme as IdentificationScheme, ids));
  for (const terminal of found) console.log(describe(terminal));
  if (found.length !== 1) throw new OperatorError(`${found.length} terminals match ${scheme}`);
}
