import { z } from "zod";
import { forgetCard } from "../../core/payments/index.ts";
import { readJson } from "../http/body.ts";
import type { Call } from "../http/deps.ts";
import type { Answer } from "./contract.ts";
import type { CheckoutDeps } from "./deps.ts";
import { viewOf } from "./view.ts";
import type { Visit } from "./visit.ts";

const forgetRequest = z.object({ savedCardId: z.guid() });

/** Only while the order is open: an old payment link is no key to its user's cards. */
export async function forget(deps: CheckoutDeps, c: Call, visit: Visit): Promise<Response> {
  const request = forgetRequest.safeParse(await readJson(c)).data;
  if (!request) return c.json({ error: "the body must be JSON with a savedCardId" }, 400);
  const { partyId, userId, state } = visit.order;
  if (userId && state === "open") await forgetCard(deps, { partyId, id: request.savedCardId }, userId);
  return c.json<Answer>({ view: await viewOf(deps, visit) });
}
