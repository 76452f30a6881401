import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { noteArrivals } from "../../core/billpay/index.ts";
import type { PaylogicAgentDeps } from "./deps.ts";
import type { Point } from "./point.ts";
import { agentId, flag, givenIn } from "./wire.ts";

const isPayment = ({ name }: XmlElement): boolean => name === "payment" || name === "opayment";

/** A payment is stored at once, unless its packet has a check to make or other elements to carry out first. */
export async function noteWaitingPayments(
  deps: PaylogicAgentDeps,
  point: Point,
  { children }: XmlElement,
): Promise<Point> {
  const payments = children.filter(isPayment);
  const mustWait = (asked: XmlElement): boolean =>
    asked.name !== children[0]?.name || flag.catch(false).parse(givenIn(asked)["online-verify"]);
  if (!payments.some(mustWait)) return point;
  const ids = payments.flatMap((asked) => agentId.safeParse(givenIn(asked).id).data ?? []);
  return ids.length > 0 ? { ...point, storeBy: await noteArrivals(deps, point, ids) } : point;
}
