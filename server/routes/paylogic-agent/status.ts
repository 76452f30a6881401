// The requests that name payments by the agent's ids, and are answered with their states.

import { z } from "zod";
import { element, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  arrivalsAmong,
  type BillPayment,
  confirmPayment,
  findPayments,
  isAgentBarred,
  repeatedNameIn,
  supplyData,
} from "../../core/billpay/index.ts";
import { inRussian } from "../http/russian.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Operation, Point } from "./point.ts";
import { resultOf, resultWithout } from "./result.ts";
import { agentId, CODES, givenIn, readElement } from "./wire.ts";

/** The payment after the action, or the code and the cause of not taking it. */
type Action = (
  deps: PaylogicAgentDeps,
  payment: BillPayment,
  asked: XmlElement,
  point: Point,
) => Promise<BillPayment | { code: number; cause: string }>;

function onPayments(action: Action): Operation {
  return async (deps, point, elements) => {
    const ids = elements.map((asked) => agentId.catch("").parse(givenIn(asked).id));
    const stored = await findPayments(deps, point, ids);
    const arriving = await arrivalsAmong(
      deps,
      point,
      ids.filter((id) => !stored.has(id)),
    );
    const answers: XmlElement[] = [];
    for (const [index, asked] of elements.entries()) {
      const id = ids[index] ?? "";
      const payment = stored.get(id);
      if (!payment) {
        answers.push(resultWithout(asked.attributes.id, arriving.has(id) ? "new" : "notFound"));
        continue;
      }
      const outcome = await action(deps, payment, asked, point);
      const refusal = "cause" in outcome ? outcome : undefined;
      const result = await resultOf(deps, point, asked.attributes.id, "cause" in outcome ? payment : outcome);
      // The payment goes on waiting, so its state is told as it is.
      if (refusal) {
        result.attributes.code = String(refusal.code);
        result.children.push(element("attribute", { name: "error-text", value: inRussian(refusal.cause) }));
      }
      answers.push(result);
    }
    return answers;
  };
}

export const status: Operation = onPayments(async (_deps, payment) => payment);

const SUSPENDED = { code: CODES.suspended, cause: "the agent is suspended" };

export const confirm: Operation = onPayments(async (deps, payment, _asked, { agent }) => {
  if (payment.delay !== "waiting" || payment.endedAt) return payment;
  return (await isAgentBarred(deps, agent)) ? SUSPENDED : confirmPayment(deps, payment);
});

export const paymentGap: Operation = onPayments(async (deps, payment, asked, { agent }) => {
  if (payment.state !== "gap") return payment;
  if (await isAgentBarred(deps, agent)) return SUSPENDED;
  const given = readElement(asked, z.object({}));
  if ("cause" in given) return { code: CODES.badRequest, cause: given.cause };
  const repeated = repeatedNameIn(given.value.fields);
  if (repeated !== undefined) return { code: CODES.repeatedField, cause: `${repeated} is given twice` };
  return supplyData(deps, payment, given.value.fields);
});
