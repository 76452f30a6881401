import type { ApplicationFormat } from "../../core/admin/index.ts";
import type { BillDeps } from "../../core/billpay/index.ts";
import type { ClearingLink, DisputeLink } from "../../core/finance/index.ts";
import type { GivenRate } from "../../core/merchants/index.ts";
import type { OutFile } from "../../platform/files/disk.ts";
import type { ApiDeps } from "../v1/deps.ts";
export interface CabinetDeps extends ApiDeps, BillDeps {
  clearingLinks: readonly (ClearingLink & DisputeLink)[];
  /** As this node sees them. */
  linkHealth(): { kind: string; name: string; isUp: boolean | null; at: Date | null; error: string | null }[];
  /** Other people's file formats, which connectors know. */
  formats: {
    applications: ApplicationFormat;
    filesOfDay(deps: CabinetDeps, day: string): Promise<OutFile[]>;
    readRateFile(bytes: Buffer): Promise<{ rates: GivenRate[] }>;
  };
}
