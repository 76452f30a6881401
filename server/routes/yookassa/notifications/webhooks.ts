// A shop's webhook is one of its merchant's webhook endpoints, so the cabinet shows it, and can disable or delete it. It has chosen
// an event under this protocol's name, which keeps the native API's events from it.
import { z } from "zod";
import {
  createEndpoint,
  deleteEndpoint,
  listEndpoints,
  MAX_ENDPOINTS,
  targetOf,
  type WebhookEndpoint,
} from "../../../core/merchants/index.ts";
import { webAddress } from "../../../platform/text.ts";
import { hideLogin } from "../../../platform/web-login.ts";
import { type Context, type Endpoint, endpoint } from "../endpoint.ts";
import { invalid, notFound, SUSPENDED } from "../errors.ts";
import { oneOf } from "../fields.ts";
import { isActive } from "../orders.ts";
import { PROTOCOL } from "../settings.ts";

const EVENTS = ["payment.waiting_for_capture", "payment.succeeded", "payment.canceled", "refund.succeeded"] as const;

export const choiceOf = (event: string): string => `${PROTOCOL}:${event}`;

interface Webhook {
  id: string;
  event: string;
  url: string;
}

function webhookOf({ deps }: Context, row: WebhookEndpoint): Webhook[] {
  const event = EVENTS.find((each) => row.events.includes(choiceOf(each)));
  return event ? [{ id: row.id, event, url: targetOf(deps, row).url }] : [];
}

async function webhooksOf(context: Context): Promise<Webhook[]> {
  const { deps, terminal } = context;
  const { rows } = await listEndpoints(deps, { partyId: terminal.partyId, limit: MAX_ENDPOINTS });
  return rows.filter(({ terminalId }) => terminalId === terminal.id).flatMap((row) => webhookOf(context, row));
}

const present = (webhook: Webhook): Webhook => ({ ...webhook, url: hideLogin(webhook.url) });

const create = endpoint({
  method: "POST",
  auditedAs: "create webhook endpoint",
  path: "/webhooks",
  input: z.strictObject({ event: oneOf(EVENTS), url: webAddress() }),
  async run(context) {
    const { deps, terminal, input, operationId: id } = context;
    // Plug-ins subscribe again each time that their settings are saved.
    const same = (await webhooksOf(context)).find(({ event, url }) => event === input.event && url === input.url);
    if (same) return present(same);
    if (!isActive(terminal)) return SUSPENDED;
    const unreachable = deps.refusalOfAddress(new URL(input.url));
    if (unreachable) return invalid("url", `cannot be reached: ${unreachable}`);
    const created = await createEndpoint(deps, {
      ...{ partyId: terminal.partyId, id, terminalId: terminal.id, url: input.url },
      ...{ events: [choiceOf(input.event)], description: "YooKassa API (/v3)" },
    });
    return created
      ? present({ id, ...input })
      : invalid("url", `is one too many: a merchant may have ${MAX_ENDPOINTS} webhooks`);
  },
});

const list = endpoint({
  method: "GET",
  path: "/webhooks",
  run: async (context) => ({ type: "list", items: (await webhooksOf(context)).map(present) }),
});

const remove = endpoint({
  method: "DELETE",
  auditedAs: "delete webhook endpoint",
  path: "/webhooks/:id",
  async run(context) {
    const { deps, terminal, pathId } = context;
    if (!(await webhooksOf(context)).some(({ id }) => id === pathId)) return notFound("webhook", "webhook_id");
    await deleteEndpoint(deps, { partyId: terminal.partyId, id: pathId });
    return {};
  },
});

export const WEBHOOK_ENDPOINTS: Endpoint[] = [create, list, remove];
