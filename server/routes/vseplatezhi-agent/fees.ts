// The protocol has one fee, `totalFee`: all that the payer pays on top. A provider's own fee is a part of it.

import { checkAccount, payerFeeFor, usableService } from "../../core/billpay/index.ts";
import type { Answer, FieldError } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import type { Paying } from "./means.ts";
import type { SentPayment } from "./sent-basket.ts";
import { objectionOf } from "./services.ts";
import { readSum, writeSum } from "./wire.ts";

/** The agent has no way to ask for it, so we do. Nothing for a service that has none, or that will be refused anyway. */
export async function providerFeeOf(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  { service, account, fields, totalAmount, agentTransactionId }: SentPayment,
): Promise<bigint | Answer | undefined> {
  if (!service.providerFee || "failure" in (await usableService(deps, caller.agent, service.id))) return undefined;
  const asked = { function: "check", account, fields, amountMinor: readSum(totalAmount) };
  // A provider that sets a fee answers checks, even where agents are not offered them.
  const result = await checkAccount(deps, { ...caller, ignoresThreshold: true }, { ...service, checks: true }, asked);
  if (result.outcome === "ok") return result.fee?.amountMinor ?? 0n;
  return objectionOf(service, result, caller.version === "1.0" ? undefined : agentTransactionId) ?? 0n;
}

/** The fee is not signed, so where we charge the payer it must be exactly the tariff's. */
export async function feeErrorsOf(
  deps: VsePlatezhiAgentDeps,
  { agent }: Caller,
  { means, source }: Paying,
  { service, totalAmount, totalFee, agentTransactionId: payment }: SentPayment,
  providerFeeMinor = 0n,
): Promise<FieldError[]> {
  const [amountMinor, feeMinor] = [readSum(totalAmount), readSum(totalFee ?? "0")];
  if (!amountMinor || feeMinor === undefined) return [];
  if (source) {
    const due = providerFeeMinor + (await payerFeeFor(deps, agent, service, amountMinor, source));
    return feeMinor === due ? [] : [{ field: "totalFee", text: `Комиссия по тарифу: ${writeSum(due)}`, payment }];
  }
  // The guide lets a payment from the deposit leave the fee out. The deposit pays the provider's all the same.
  const isCovered = feeMinor >= providerFeeMinor || (means.by === "deposit" && totalFee === undefined);
  const text = `Не меньше комиссии поставщика: ${writeSum(providerFeeMinor)}`;
  return isCovered ? [] : [{ field: "totalFee", text, payment }];
}
