import type { OutFile } from "../../../platform/files/disk.ts";

export interface ClearingLink {
  name: string;
  intervalMs: number;
  serves(counterparty: string): boolean;
  /** Nothing if it is not known whether the other side has the whole file. The same name again changes nothing there. */
  present(file: OutFile): Promise<"taken" | "refused" | undefined>;
  /** The ids of the settlement files that we have not acknowledged, oldest first. */
  settlements(): Promise<string[]>;
  /** It throws if the link fails midway. */
  read(id: string): AsyncIterable<Buffer>;
  acknowledge(id: string): Promise<void>;
}
