import { DAY_MS } from "../../../platform/clock.ts";
import { setDedupeKey } from "../../../platform/db/dedupe-keys.ts";
import { type Channel, mailChannel, type Notice } from "../../events/index.ts";
import type { Agent } from "../../merchants/index.ts";
import { formatMoney, settingInMinor } from "../../money/index.ts";
import type { OrderDeps } from "../../payments/index.ts";
import { depositOf, LOW_BALANCE_KEY } from "./deposits.ts";
import { notifyAgent } from "./events.ts";

export const agentMailChannel: Channel = mailChannel("agent-mail");

export function letterTo(emails: string[], type: string, subject: string, lines: string[]): Notice {
  const payload = { to: emails, senderName: "Sluice", subject, text: lines.join("\n") };
  return { channel: agentMailChannel.name, type, payload, addressed: true };
}

/** After payments from the deposit were tried. It writes once a day at most, until the next deposit. */
export async function warnOfLowBalance(deps: OrderDeps, agent: Agent, wasRefused: boolean): Promise<void> {
  const { emails, lowBalance, currency, partyId } = agent;
  if (emails.length === 0 || (!wasRefused && lowBalance === undefined)) return;
  const { availableMinor, overdraftMinor } = await depositOf(deps, agent);
  if (!wasRefused && availableMinor + overdraftMinor >= settingInMinor(lowBalance ?? "0", currency)) return;
  const letter = letterTo(
    emails,
    "low-balance",
    wasRefused ? "Недостаточно средств для проведения платежей" : "Низкий остаток средств",
    [
      `Агент: ${agent.name}`,
      `Остаток: ${formatMoney(availableMinor, currency)}, овердрафт: ${formatMoney(overdraftMinor, currency)}.`,
      wasRefused
        ? "Платежи отклоняются. Приостановите их приём до пополнения баланса."
        : "Пополните баланс, чтобы приём платежей не остановился.",
    ],
  );
  await deps.db.tryCommit([
    setDedupeKey(deps, partyId, `${LOW_BALANCE_KEY}:${wasRefused}`, DAY_MS),
    notifyAgent(deps, agent, letter),
  ]);
}
