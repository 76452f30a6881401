import {
  VSEPLATEZHI_BASKET_STATUSES as BASKET,
  VSEPLATEZHI_CODES as CODES,
  createVsePlatezhiClient,
  VSEPLATEZHI_PAYMENT_STATUSES as PAYMENT,
  type VsePlatezhiClient,
  VsePlatezhiError,
  type VsePlatezhiPayment,
  type VsePlatezhiPaymentState,
} from "../../agent-protocol/index.ts";
import { agentOf } from "../rig/parties.ts";
import type { Bill, Scenario } from "../workload.ts";
import { type Caller, CLIENT_TIMEOUT_MS, Surprise } from "./caller.ts";
import { callPage, payByCard } from "./payer.ts";
import { perNode } from "./per-node.ts";
import { countOperation } from "./record.ts";

type AgentScenario = Scenario & { bills: Bill[] };

const codes = (...names: (keyof typeof CODES)[]): number[] => names.map((name) => CODES[name][0]);
const PASSING = codes("try-later", "payment-running", "running");
const REPEATS = codes("payment-exists", "basket-exists");
const FINAL: number[] = [PAYMENT.cancelled, PAYMENT.credited, PAYMENT.returned];

const clientOf = perNode(({ world }, party, url) =>
  createVsePlatezhiClient({ url, ...agentOf(party), privateKey: world.agentKey, timeoutMs: CLIENT_TIMEOUT_MS }),
);

/** Null says that an earlier try was taken, and its answer lost. */
function ask<Result>(
  caller: Caller,
  { party }: Scenario,
  what: string,
  attempt: (client: VsePlatezhiClient) => Promise<Result | undefined>,
): Promise<Result | null> {
  return caller.persist(what, (url) =>
    attempt(clientOf(caller, party, url)).catch((error: unknown) => {
      if (!(error instanceof VsePlatezhiError) || PASSING.includes(error.code)) throw error;
      if (REPEATS.includes(error.code)) return null;
      throw new Surprise(what, [error.code, error.message]);
    }),
  );
}

const paymentsOf = ({ name, bills }: AgentScenario): VsePlatezhiPayment[] =>
  bills.map(({ account, amount }, index) => ({
    ...{ serviceId: "mobile", agentTransactionId: `${name}-${index}`, account },
    totalAmount: String(amount).replace(/\d\d$/, ".$&"),
  }));

/** Returns all that was credited. */
function record({ told }: Caller, { name, kind, bills }: AgentScenario, states: VsePlatezhiPaymentState[]): number {
  countOperation(told, kind, bills.length);
  return bills.reduce((sum, { amount }, index) => {
    const state = states.find(({ agentTransactionId }) => agentTransactionId === `${name}-${index}`);
    const credited = state?.status === PAYMENT.credited ? amount : 0;
    told.bills.set(`${name}-${index}`, { number: Number(state?.serverTransactionId), credited });
    return sum + credited;
  }, 0);
}

export async function payFromDeposit(caller: Caller, scenario: AgentScenario): Promise<void> {
  const states: VsePlatezhiPaymentState[] = [];
  for (const payment of paymentsOf(scenario)) {
    const taken = await ask(caller, scenario, "a payment", (client) => client.pay(payment));
    await caller.pause("a payment's status", 0);
    const ended = await ask(caller, scenario, "a payment's status", async (client) => {
      const state = await client.status({ agentTransactionId: payment.agentTransactionId });
      return FINAL.includes(state.status) ? state : undefined;
    });
    if (ended) states.push({ ...ended, serverTransactionId: (taken ?? ended).serverTransactionId });
  }
  record(caller, scenario, states);
}

/** A basket whose answer was lost has no page that the agent knows of, and is left to expire. */
export async function payBasketByCard(caller: Caller, scenario: AgentScenario & { card: string }): Promise<void> {
  const agentRequestId = scenario.name;
  const basket = { agentRequestId, payments: paymentsOf(scenario), backUrl: caller.world.sandboxUrl };
  const taken = await ask(caller, scenario, "a basket", (client) => client.payBasket(basket));
  const isPaid = taken?.payUrl !== undefined && (await payByCard(caller, taken.payUrl, scenario.card));
  if (taken?.payUrl && !isPaid) await callPage(caller, taken.payUrl, "cancel", {});
  const states = await ask(caller, scenario, "a basket's status", async (client) => {
    const { payments } = await client.basketStatus({ agentRequestId });
    return payments.every(({ status }) => FINAL.includes(status)) ? payments : undefined;
  });
  const wasCharged = states?.some(({ status }) => status !== PAYMENT.cancelled);
  if (isPaid && !wasCharged) throw new Surprise("a basket's page said that it was paid", states);
  caller.told.orders.set(agentRequestId, { net: record(caller, scenario, states ?? []), held: 0 });
  caller.told.mustHear.add(`${agentRequestId} status ${wasCharged ? BASKET.paid : BASKET.cancelled}`);
}
