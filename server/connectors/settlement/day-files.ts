import {
  generalLedgerFile,
  payoutsOfDay,
  presentmentFile,
  presentmentsOf,
  reconciliationFile,
  registersOf,
  trialBalanceFile,
} from "../../core/finance/index.ts";
import type { PartyDeps } from "../../core/merchants/index.ts";
import type { OutFile } from "../../platform/files/disk.ts";
import { payoutFiles } from "./bank-files/index.ts";

/** Of a day that has closed. */
export async function filesOfDay(deps: PartyDeps, day: string): Promise<OutFile[]> {
  return [
    ...(await registersOf(deps, day)),
    ...(await presentmentsOf(deps, day)).map((presentment) => presentmentFile(deps, presentment)),
    ...payoutFiles(await payoutsOfDay(deps, day)),
    reconciliationFile(deps, `reconciliation-${day}.csv`),
    trialBalanceFile(deps, { from: day, to: day }),
    generalLedgerFile(deps, day),
  ];
}
