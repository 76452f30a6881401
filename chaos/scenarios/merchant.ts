import type { PaymentInFull, Payout } from "../../server/routes/v1/contract.ts";
import { CARDS, type Scenario } from "../workload.ts";
import { type Api, apiOf, bodyOf } from "./api.ts";
import { type Caller, Surprise } from "./caller.ts";
import { FOLLOW_UPS, hasEnded, type Paid } from "./follow-ups.ts";
import { callPage, payByCard, payOnBankPage } from "./payer.ts";
import { countOperation } from "./record.ts";

type PaymentScenario = Extract<Scenario, { followUps: unknown }>;

const TERMS = { sale: {}, hold: { capture: "manual" }, recurring: { mandate: "recurring" }, sbp: { source: "sbp" } };

/** A copy of the payer's request may still be on its way, so the cancellation may find the payment made, and reverse it. */
export async function giveUp({ told }: Caller, api: Api, { name, kind }: Scenario, id: string): Promise<PaymentInFull> {
  await api.post(`/payments/${id}/cancel`, {}, `${name} gives up`, ["not_authorised"]);
  const payment = await api.await<PaymentInFull>(`/payments/${id}`, hasEnded);
  if (payment.amountAuthorised > 0) told.mustHear.add(`${id} payment.${kind === "hold" ? "authorised" : "succeeded"}`);
  if (payment.mandateId) told.mustHear.add(`${payment.mandateId} mandate.created`);
  return payment;
}

async function payBySbp(
  caller: Caller,
  api: Api,
  scenario: Extract<Scenario, { kind: "sbp" }>,
  id: string,
): Promise<PaymentInFull> {
  const code = await api.post<{ payload: string }>(`/payments/${id}/sbp`, {}, undefined, ["not_pending", "declined"]);
  // An order gets only so many tries at a code, and a bank that is silent for long uses them up.
  if (scenario.isCancelledFirst || "refusal" in code) await giveUp(caller, api, scenario, id);
  if ("body" in code) {
    const body = JSON.stringify({ payload: code.body.payload });
    // The bank answers only after its callback, so a payer who hears nothing pays again, and is refused.
    await caller.persist("the payer's bank", () => caller.send(`${caller.world.sandboxUrl}/bank/pay`, { body }));
  }
  return api.await<PaymentInFull>(`/payments/${id}`, hasEnded);
}

/** Nothing if it took no money. `more` are further fields of the payment. */
export async function takePayment(
  caller: Caller,
  scenario: PaymentScenario,
  more: object = {},
  countedAs: string = scenario.kind,
): Promise<Paid | undefined> {
  const { told } = caller;
  const { name, kind, amount } = scenario;
  const api = apiOf(caller, scenario);
  const { id, checkoutUrl } = bodyOf(
    await api.create<PaymentInFull>("/payments", { amount, ...TERMS[kind], ...more }, name),
  );
  countOperation(told, countedAs);

  async function pay(): Promise<Pick<PaymentInFull, "status" | "mandateId">> {
    if (scenario.kind === "sbp") return payBySbp(caller, api, scenario, id);
    if (scenario.account?.endsWith("-page")) {
      const isTyped = await payOnBankPage(caller, checkoutUrl ?? "", scenario.card);
      const isDeclined = scenario.card === CARDS.noFunds;
      return isTyped && !isDeclined
        ? api.await<PaymentInFull>(`/payments/${id}`, hasEnded)
        : giveUp(caller, api, scenario, id);
    }
    if (!(await payByCard(caller, checkoutUrl ?? "", scenario.card))) return giveUp(caller, api, scenario, id);
    const mandateId =
      kind === "recurring" ? (await api.await<PaymentInFull>(`/payments/${id}`, hasEnded)).mandateId : null;
    return { status: kind === "hold" ? "authorised" : "succeeded", mandateId };
  }
  const { status, mandateId } = await pay();
  const belief = { status, net: status === "succeeded" ? amount : 0, held: status === "authorised" ? amount : 0 };
  told.orders.set(id, belief);
  told.mustHear.add(`${id} payment.${status}`);
  if (belief.net + belief.held === 0) return undefined;
  if (scenario.account) told.throughBanks[scenario.account] = (told.throughBanks[scenario.account] ?? 0) + 1;
  if (mandateId) told.mustHear.add(`${mandateId} mandate.created`);

  const paid = { api, told, id, mandateId, belief };
  for (const [index, { action, amount: part }] of scenario.followUps.entries()) {
    await FOLLOW_UPS[action](paid, part, `${name}.${index}`);
    countOperation(told, action);
  }
  return paid;
}

export async function payOut(caller: Caller, scenario: Extract<Scenario, { kind: "payout" }>): Promise<void> {
  const { name, amount, card } = scenario;
  const api = apiOf(caller, scenario);
  const created = await api.create<Payout>("/payouts", { amount }, name, ["insufficient_funds"]);
  countOperation(caller.told, "payout");
  if ("refusal" in created) return;
  const { id, url } = created.body;
  const { step } = (await callPage(caller, url, "payout", { number: card })).view;
  const isAtRest = ({ status }: Payout): boolean => status !== "processing";
  let { status } = await api.await<Payout>(`/payouts/${id}`, isAtRest);
  if (status === "pending") {
    await api.post(`/payouts/${id}/cancel`, {}, undefined, ["not_pending"]);
    ({ status } = await api.await<Payout>(`/payouts/${id}`, hasEnded));
  }
  if (step.name === "paid" && status !== "succeeded")
    throw new Surprise("a payout's page said that it was paid", status);
  caller.told.orders.set(id, { status, net: status === "succeeded" ? -amount : 0, held: 0 });
  caller.told.mustHear.add(`${id} payout.${status}`);
  if (card !== CARDS.changesAnswer) return;
  // The merchant may have looked between the issuer's two answers, or after both.
  caller.told.mayHear.add(`${id} payout.failed`).add(`${id} payout.succeeded`);
  caller.told.corrections.set(`${id} payout.succeeded`, [id, { status: "succeeded", net: -amount, held: 0 }]);
}
