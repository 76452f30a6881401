import { z } from "zod";
import { element } from "../../../agent-protocol/xml/index.ts";
import {
  arrivalsAmong,
  type BillPayment,
  findPayments,
  isCancellable,
  requestCancellation,
} from "../../core/billpay/index.ts";
import { cutTo } from "../../platform/text.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Point, SingleOperation } from "./point.ts";
import { agentId, givenIn, int4, minorUnits } from "./wire.ts";

const STATES = {
  noPerson: -1,
  noPayment: -4,
  notSucceeded: -5,
  badSum: -6,
  pending: 1,
  done: 2,
  refused: 3,
  unknown: 12,
} as const;

/** A payment has one cancellation. Asking for another sum is not a question about that one. */
function stateOf({ cancellation, cancelMinor, failure }: BillPayment, sum: bigint | undefined): number {
  if (sum !== undefined && sum !== cancelMinor) return STATES.badSum;
  return cancellation === "pending" && failure ? STATES.unknown : STATES[cancellation ?? "refused"];
}

async function carryOut(deps: PaylogicAgentDeps, point: Point, given: Record<string, string>): Promise<number> {
  const { cancelPersons } = point.settings;
  if (cancelPersons && !cancelPersons.includes(int4.catch(0).parse(given.person))) return STATES.noPerson;
  const id = agentId.catch("").parse(given.id);
  const payment = (await findPayments(deps, point, [id])).get(id);
  if (!payment) return (await arrivalsAmong(deps, point, [id])).has(id) ? STATES.notSucceeded : STATES.noPayment;
  if (payment.state !== "succeeded") return STATES.notSucceeded;
  const sum = z.optional(minorUnits).catch(0n).parse(given.sum);
  if (sum === 0n || (sum ?? 0n) > payment.amountMinor) return STATES.badSum;
  if (payment.cancellation) return stateOf(payment, sum);
  if (!(await isCancellable(deps, payment))) return STATES.refused;
  const by = { person: cutTo(given.person ?? "", 20), comment: cutTo(given.comment ?? "", 500) };
  return stateOf(await requestCancellation(deps, payment, sum ?? payment.amountMinor, by), sum);
}

export const cancel: SingleOperation = async (deps, point, asked) =>
  element("result", { id: asked.attributes.id, state: await carryOut(deps, point, givenIn(asked)) });
