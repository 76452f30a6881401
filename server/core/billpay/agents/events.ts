import type { Bill, BillPayment, Subscription } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { encryptNotice, enqueue, type Notice } from "../../events/index.ts";
import type { Agent } from "../../merchants/index.ts";
import type { OrderDeps } from "../../payments/index.ts";

/** Everything in an event is as it stands after the change. */
export type AgentEvent =
  | { type: "payment-ended" | "payment-cancelled"; agent: Agent; payment: BillPayment; providerTitle: string }
  | { type: "bills-found"; agent: Agent; subscription: Subscription; bills: Bill[] };

/** A protocol's wording of an event, in as many messages as it has for it. */
export type AgentWebhookFormat = (event: AgentEvent) => Notice[];

export interface AgentDeps extends OrderDeps {
  agentWebhookFormats: readonly AgentWebhookFormat[];
}

export function notifyAgent({ outbox, clock }: OrderDeps, { partyId, terminal }: Agent, notice: Notice): Write {
  return enqueue(outbox, { partyId, terminalId: terminal.id, orderId: null }, notice, clock.now());
}

/** The outbox rows to commit with the change. What a bill says is sealed there, as it is in the bill. */
export function notifyAgentOfEvent(deps: AgentDeps, event: AgentEvent): Write[] {
  return deps.agentWebhookFormats
    .flatMap((format) => format(event))
    .map((notice) => (event.type === "bills-found" ? encryptNotice(deps, event.agent.partyId, notice) : notice))
    .map((notice) => notifyAgent(deps, event.agent, notice));
}
