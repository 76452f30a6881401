import { rbsLink } from "../../sandbox/acquirers/rbs/accounts.ts";
import { tbankLink } from "../../sandbox/acquirers/tbank/terminals.ts";
import type { SandboxKeys } from "../../sandbox/kept.ts";
import { BANK_ACCOUNTS, type BankAccount, partyAt } from "../workload.ts";

export const merchantOf = (party: number): string => String(7000 + party);

/** Longer than a wire holds a request up, or a node is frozen. */
const REFUND_QUIET_SECONDS = 30;

/**
 * Entries for `acquirers`, through the wires at these addresses. Those that take the card on our page are their merchants' own, or
 * everybody's cards would go there whenever the issuer is down.
 */
export function bankLinks(keys: SandboxKeys, urls: Record<"tbank" | "rbs", string>, timeoutMs: number): object[] {
  const tbank = { refundQuietSeconds: REFUND_QUIET_SECONDS };
  const links: Record<BankAccount, object> = {
    "tbank-page": { ...tbankLink(keys, urls.tbank, "plain"), ...tbank },
    "tbank-own": { ...tbankLink(keys, urls.tbank, "second"), ...tbank, cards: "own" },
    "rbs-page": rbsLink(keys.seed, urls.rbs, "rbs", "fault-run"),
    "rbs-own": rbsLink(keys.seed, urls.rbs, "rbs-own", "fault-run"),
  };
  return BANK_ACCOUNTS.map((account) => ({
    ...{ ...links[account], name: `fault-${account}`, timeoutMs },
    merchant: account.endsWith("-own") ? merchantOf(partyAt(account)) : undefined,
  }));
}
