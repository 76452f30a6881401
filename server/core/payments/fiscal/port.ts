import type { FiscalReceipt, Registration } from "../../../../drizzle/schema/index.ts";
import type { AccountDeps } from "../../events/index.ts";

export type FiscalAnswer = { registration: Registration } | { rejection: string };

/** A service that runs merchants' cash registers. */
export interface FiscalLink {
  timeoutMs: number;
  /** It never throws, and may be repeated. Nothing means that the result is not known yet. */
  register(receipt: FiscalReceipt): Promise<FiscalAnswer | undefined>;
}

export interface FiscalDeps extends AccountDeps {
  fiscal: FiscalLink | undefined;
}
