import type { RegistryReport } from "../../../../drizzle/schema/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Field } from "../catalogue/index.ts";

export const PAYER_DOCUMENTS = ["ts_registration", "license", "snils", "inn"] as const;

/** What the state knows a payer of fines and taxes by. */
export interface PayerDocument {
  kind: (typeof PAYER_DOCUMENTS)[number];
  number: string;
}

export interface StateCharge {
  /** Its unique identifier, the UIN. */
  id: string;
  amountMinor: bigint;
  fields: Field[];
}

export interface DocumentVerdict {
  status: "valid" | "invalid" | "pending";
  comment?: string;
}

/** The state's registries, behind the operator's own gateway to them. No call throws, and any may be repeated. */
export interface RegistryLink {
  timeoutMs: number;
  chargesIntervalMs: number;
  /** Those that are unpaid. `skipped` more were listed, and could not be read. */
  charges(document: PayerDocument): Promise<{ charges: StateCharge[]; skipped: number } | undefined>;
  checkDocument(
    id: string,
    person: Record<string, string | undefined>,
  ): Promise<DocumentVerdict | "refused" | undefined>;
  verdictOn(id: string): Promise<DocumentVerdict | "not-found" | undefined>;
  report(
    id: string,
    registry: RegistryReport["registry"],
    facts: object,
  ): Promise<{ isAccepted: boolean; answer: string } | undefined>;
}

export interface RegistryDeps extends Platform {
  registry: RegistryLink | undefined;
}
