import { z } from "zod";
import { sendPayout } from "../../core/payments/index.ts";
import { readJson } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import type { Answer } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import { freshView } from "./view.ts";
import type { Visit } from "./visit.ts";

const payoutRequest = z.object({ number: z.string() });

export async function payout(deps: CheckoutDeps, c: Call, visit: Visit): Promise<Response> {
  const request = payoutRequest.safeParse(await readJson(c)).data;
  if (!request) return c.json({ error: "the body must be JSON with the card's number" }, 400);
  const result = await sendPayout(deps, visit.terminal, visit.order, request.number);
  const view = await freshView(deps, visit);
  return result === "invalid-card" ? c.json<Answer>({ view, invalid: ["number"] }, 422) : c.json<Answer>({ view });
}
