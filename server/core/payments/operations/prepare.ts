// Works out what an operation would do to a deal as it stands. It writes nothing.

import { after, HOUR_MS } from "../../../platform/clock.ts";
import { terminalOf } from "../../merchants/parties/index.ts";
import type { Fee } from "../../merchants/tariffs/index.ts";
import { feeFor, tariffOf } from "../../merchants/tariffs/index.ts";
import { cardOf } from "../../vault/index.ts";
import type { Step } from "../deals/index.ts";
import { afterStep } from "../deals/index.ts";
import type { AcquiringDeps } from "../deps.ts";
import { draftDocument, lastIn } from "../documents/draft.ts";
import { freedBy, withheld } from "../documents/withheld.ts";
import { orderOf } from "../orders/index.ts";
import type { Situation, StepRequest } from "./request.ts";
import type { OperationRules, Prepared } from "./rules.ts";

function stepFor(rules: OperationRules, request: StepRequest, situation: Situation, now: Date): Step {
  const { deal, original } = situation;
  const isLastShipment = deal.captures + 1 === deal.maxCaptures;
  return {
    name: rules.name,
    amountMinor: request.amountMinor ?? rules.wholeAmount(situation),
    final: deal.kind === "split-shipment" ? isLastShipment || request.final === true : (request.final ?? true),
    now,
    reversibleUntil: after(original.createdAt, request.terminal.reversalPeriodHours * HOUR_MS),
  };
}

/** Nothing if the deal has no such document as the request names. */
export async function prepare(
  deps: AcquiringDeps,
  rules: OperationRules,
  request: StepRequest,
  { deal, chain }: Pick<Situation, "deal" | "chain">,
): Promise<Prepared | undefined> {
  const opening = chain.find(({ id }) => id === deal.openingId);
  const original = request.refundId ? chain.find(({ id }) => id === request.refundId) : opening;
  if (!opening || !original) return undefined;
  const [order, terminal, tariff] = [
    await orderOf(deps, opening),
    await terminalOf(deps, opening),
    await tariffOf(deps, opening),
  ];
  if (!tariff) throw new Error(`document ${opening.id} names no stored tariff`);
  const situation = { deal, chain, original, card: opening.cardId ? await cardOf(deps, opening) : undefined };
  const step = stepFor(rules, request, situation, deps.clock.now());
  const feeOn = (amountMinor: bigint): Fee => feeFor(tariff.terms, { ...opening, amountMinor });
  const next = afterStep(deal, step);
  const plan = rules.plan({ step, before: deal, after: next, opening, chain, feeOn });
  const blank = await draftDocument(deps, opening, { ...plan.content, id: request.id, originalId: original.id });
  const draft = lastIn(chain, { ...withheld(terminal.merchant, blank), ...(await freedBy(deps, opening, deal, next)) });
  return { ...situation, request, order, terminal, step, after: next, plan, draft };
}
