// A host may refuse a payment for good because our deposit is empty, and that uses up its id. A payment is never sent
// under another, so it must wait with us until the deposit covers it.
import { element } from "../../../../agent-protocol/index.ts";
import type { ProviderDeposit } from "../../../core/billpay/index.ts";
import { type Clock, SECOND_MS } from "../../../platform/clock.ts";
import type { Paylogic } from "./client.ts";
import { isRefusedAsRepeat } from "./repeats.ts";

export function askDeposit({ calls, client }: Paylogic, currency: string): Promise<ProviderDeposit | Error> {
  return calls.attempt(async () => {
    const [answer] = await client.request(element("balance"));
    const { balance = "", overdraft = "0" } = answer?.name === "balance" ? answer.attributes : {};
    if (![balance, overdraft].every((sum) => /^-?\d{1,19}$/.test(sum))) throw new Error("the answer has no balance");
    return { balanceMinor: BigInt(balance), overdraftMinor: BigInt(overdraft), currency };
  });
}

export interface DepositGuard {
  /** Runs `send` if the deposit covers the cost, as far as this node can tell. */
  spend<Result>(costMinor: bigint, send: () => Promise<Result>): Promise<Result | "short" | "not-sent">;
  /** The host has said that it lacks funds, whatever we reckoned. */
  forget(): void;
}

/** How long a balance is relied on while it covers the payments, and while it does not. */
const TRUSTED_MS = 10 * SECOND_MS;
const TRUSTED_WHEN_SHORT_MS = SECOND_MS;

export function createDepositGuard(clock: Clock, ask: () => Promise<ProviderDeposit | Error>): DepositGuard {
  /** Unknown until the host has told it. */
  let leftMinor: bigint | undefined;
  let askedAtMs = Number.NEGATIVE_INFINITY;
  /** The cost of all that this node has begun to send, and of what it has finished sending. */
  let [begunMinor, endedMinor] = [0n, 0n];
  let asking: Promise<boolean> | undefined;

  async function refresh(): Promise<boolean> {
    const endedBefore = endedMinor;
    const deposit = await ask();
    if (deposit instanceof Error && !isRefusedAsRepeat(deposit)) return false;
    askedAtMs = clock.now().getTime();
    // The host may not have counted a payment that was on its way meanwhile.
    if (!(deposit instanceof Error))
      leftMinor = deposit.balanceMinor + deposit.overdraftMinor - (begunMinor - endedBefore);
    return true;
  }

  return {
    async spend(costMinor, send) {
      const isShort = (): boolean => leftMinor !== undefined && leftMinor < costMinor;
      if (clock.now().getTime() - askedAtMs >= (isShort() ? TRUSTED_WHEN_SHORT_MS : TRUSTED_MS)) {
        asking ??= refresh().finally(() => {
          asking = undefined;
        });
        if (!(await asking)) return "not-sent";
      }
      if (isShort()) return "short";
      if (leftMinor !== undefined) leftMinor -= costMinor;
      begunMinor += costMinor;
      return send().finally(() => {
        endedMinor += costMinor;
      });
    },
    forget() {
      askedAtMs = Number.NEGATIVE_INFINITY;
    },
  };
}
