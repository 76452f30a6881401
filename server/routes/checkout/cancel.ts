import { closeOrder } from "../../core/payments/index.ts";
import type { Call } from "../http/deps.ts";
import type { Answer } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import { freshView } from "./view.ts";
import type { Visit } from "./visit.ts";

/** An order that has gone to the issuer cannot be cancelled, and the answer then shows what became of it. */
export async function cancel(deps: CheckoutDeps, c: Call, visit: Visit): Promise<Response> {
  if (visit.order.state === "open") await closeOrder(deps, visit.order, "cancel");
  return c.json<Answer>({ view: await freshView(deps, visit) });
}
