import {
  endpointIdOf,
  findNotification,
  listNotifications,
  type Notification,
  resend,
} from "../../../core/events/index.ts";
import { findEndpoint } from "../../../core/merchants/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import { named } from "../lookup.ts";
import { type Context, type Operation, operation } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { type Failure, fail } from "../problems.ts";
import { presentEvent } from "./present.ts";
import * as schemas from "./schemas.ts";

const namedEvent = (context: Context<unknown>): Promise<Notification | Failure> =>
  named(context, "evt", (key) => findNotification(context.deps, key));

const list = operation({
  id: "listEvents",
  scope: "events:read",
  method: "get",
  path: "/v1/events",
  summary: "List events",
  description: "Webhooks and other protocols' notifications, newest first, each with how its delivery went.",
  input: schemas.listEvents,
  output: listOf(schemas.event),
  async run({ deps, terminal: { partyId }, input }) {
    const filter = {
      orderId: readPublicId("pay", input.paymentId),
      sellerId: readPublicId("sel", input.sellerId),
      type: input.type,
      state: input.status,
      endpointId: readPublicId("whe", input.endpointId),
    };
    return presentPage(await listNotifications(deps, { ...input, partyId }, filter), presentEvent);
  },
});

const get = operation({
  id: "getEvent",
  scope: "events:read",
  method: "get",
  path: "/v1/events/{id}",
  summary: "Get an event",
  output: schemas.event,
  async run(context) {
    const row = await namedEvent(context);
    return "problem" in row ? row : { body: presentEvent(row) };
  },
});

const sendAgain = operation({
  id: "resendEvent",
  scope: "events:write",
  outlivesContract: true,
  method: "post",
  path: "/v1/events/{id}/resend",
  summary: "Send an event again",
  description:
    "With the same id, to the present address of its terminal or endpoint, and with its retries starting over.",
  output: schemas.event,
  statuses: [[202, "Queued"]],
  async run(context) {
    const { deps } = context;
    const row = await namedEvent(context);
    if ("problem" in row) return row;
    const endpointId = endpointIdOf(row);
    if (endpointId && (await findEndpoint(deps, { partyId: row.partyId, id: endpointId }))?.state !== "enabled")
      return fail("endpoint_disabled");
    return { body: presentEvent((await resend(deps, row)) ?? row) };
  },
});

export const EVENT_OPERATIONS: readonly Operation[] = [list, get, sendAgain];
