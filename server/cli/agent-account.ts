import { changeDeposit, depositOf } from "../core/billpay/index.ts";
import type { Agent, PartyDeps } from "../core/merchants/index.ts";
import { currencyOf, formatAmount, MAX_AMOUNT_MINOR } from "../core/money/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { readMinorAmount } from "../platform/readers/index.ts";
import { agentNamed } from "./named.ts";
import { withDatabase } from "./offline.ts";
import { textOption } from "./output.ts";

async function describeBalance(deps: PartyDeps, agent: Agent): Promise<string> {
  const { availableMinor, reservedMinor, overdraftMinor } = await depositOf(deps, agent);
  const [available, reserved, overdraft] = [availableMinor, reservedMinor, overdraftMinor].map((sum) =>
    formatAmount(sum, agent.currency),
  );
  return `Agent ${agent.code} has ${available} ${agent.currency} available, ${reserved} reserved, and an overdraft of ${overdraft}.`;
}

export function showBalance(settings: Settings, code: string): Promise<void> {
  return withDatabase(settings, async (deps) => console.log(await describeBalance(deps, await agentNamed(deps, code))));
}

export function moveMoney(
  settings: Settings,
  direction: "deposit" | "withdraw",
  { code, amount, reference }: Record<"code" | "amount" | "reference", string>,
): Promise<void> {
  const text = textOption("reference", reference.trim());
  return withDatabase(settings, async (deps) => {
    const agent = await agentNamed(deps, code);
    const read = readMinorAmount(amount, agent.currency, currencyOf(agent.currency).exponent);
    if ("fault" in read) throw new OperatorError(`the amount ${read.fault}`);
    const amountMinor = read.value;
    if (amountMinor > MAX_AMOUNT_MINOR) throw new OperatorError(`the amount ${amount} is too large`);
    const result = await changeDeposit(deps, agent, direction === "deposit" ? amountMinor : -amountMinor, text);
    if (result.outcome === "conflict")
      throw new OperatorError(
        `this reference was already used for ${formatAmount(result.amountMinor, agent.currency)}; nothing was changed`,
      );
    if (result.outcome === "insufficient-funds")
      throw new OperatorError(`less than that is available. ${await describeBalance(deps, agent)}`);
    const done = `${direction === "deposit" ? "Credited" : "Withdrew"} ${formatAmount(amountMinor, agent.currency)}.`;
    console.log(
      `${result.outcome === "posted" ? done : "This reference was posted before, so nothing was changed."} ${await describeBalance(deps, agent)}`,
    );
  });
}
