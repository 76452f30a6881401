import type { Snapshots } from "../../ledger/index.ts";
import type { PushPaymentDeps } from "../../payments/index.ts";
import type { AgentDeps } from "../agents/index.ts";
import type { RegistryDeps } from "../registry/index.ts";
import type { ProviderLink } from "./port.ts";

/** Enough to end a payment and tell its agent, which a command can do with no link open. */
export interface EndingDeps extends AgentDeps {
  providerLinks: readonly ProviderLink[];
  dispatcher: { wake(work: { partyId: number; lane: string }): void };
}

export interface BillDeps extends PushPaymentDeps, EndingDeps, RegistryDeps {
  snapshots?: Pick<Snapshots, "notePosted">;
}

export const providerLinkOf = ({ providerLinks }: EndingDeps, name: string): ProviderLink | undefined =>
  providerLinks.find((link) => link.name === name);
