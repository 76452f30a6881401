import type { PaymentInFull, Refund } from "../../server/routes/v1/contract.ts";
import type { FollowUp } from "../workload.ts";
import type { Api } from "./api.ts";
import { Surprise } from "./caller.ts";
import type { Told } from "./record.ts";

/** A payment that has gone through, with its merchant's own account of it. */
export interface Paid {
  api: Api;
  told: Told;
  id: string;
  mandateId: string | null;
  belief: { status?: string; net: number; held: number };
}

type Action = (paid: Paid, amount: number, key: string) => Promise<void>;

const DECLINES = ["declined", "insufficient_funds"];

export const hasEnded = ({ status }: { status: string }): boolean => status !== "pending" && status !== "processing";

/** `more` are further fields of the request. */
export const refund = async (
  { api, told, id, belief }: Paid,
  amount: number,
  key: string,
  more: object = {},
): Promise<void> => {
  const reply = await api.post<Refund>(`/payments/${id}/refunds`, { amount, ...more }, key, DECLINES);
  let result = "body" in reply ? reply.body : undefined;
  if (result?.status !== "succeeded") {
    const { refunds } = await api.await<PaymentInFull>(`/payments/${id}`, (payment) => payment.refunds.every(hasEnded));
    // A refusal does not name its refund, and only the issuer's refusals are notified as well.
    for (const each of refunds) if (each.status === "failed") told.mayHear.add(`${each.id} refund.failed`);
    result = refunds.find((each) => each.id === result?.id);
    if ("body" in reply && !result) throw new Surprise("a refund has vanished", reply.body);
  }
  if (result) told.mustHear.add(`${result.id} refund.${result.status}`);
  if (result?.status === "succeeded") belief.net -= amount;
};

const reduce: Action = async ({ api, told, id, belief }, amount, key) => {
  const expected = [...DECLINES, "already_refunded", "too_late_to_cancel"];
  if ("refusal" in (await api.post(`/payments/${id}/cancel`, { amount }, key, expected))) return;
  belief.net -= amount;
  told.mustHear.add(`${id} payment.reduced`);
};

const increment: Action = async ({ api, told, id, belief }, amount, key) => {
  const reply = await api.post(`/payments/${id}/increment`, { amount }, key, DECLINES);
  const isAtRest = ({ transactions }: PaymentInFull): boolean =>
    transactions.every(({ kind, state }) => state !== "unknown" && !(kind === "increment" && state === "pending"));
  // One that went unanswered is reversed, unless the issuer refuses that.
  const later = reply.status === 202 ? await api.await(`/payments/${id}`, isAtRest) : undefined;
  if (reply.status !== 200 && later?.amountCapturable !== belief.held + amount) return;
  belief.held += amount;
  told.mustHear.add(`${id} payment.incremented`);
};

/** What a 200 or a 402 has said, or what follows a 202. */
async function statusAfter(api: Api, id: string, { status }: { status: number }): Promise<string> {
  if (status === 202) return (await api.await<PaymentInFull>(`/payments/${id}`, hasEnded)).status;
  return status < 300 ? "succeeded" : "failed";
}

const capture: Action = async ({ api, told, id, belief }, amount, key) => {
  const status = await statusAfter(api, id, await api.post(`/payments/${id}/capture`, { amount }, key, ["declined"]));
  Object.assign(belief, { status, net: status === "succeeded" ? amount : 0, held: 0 });
  told.mustHear.add(`${id} payment.${status}`);
};

/** Cancels the whole of a hold's only capture. */
const uncapture: Action = async ({ api, told, id, belief }, _, key) => {
  const { transactions } = await api.await<PaymentInFull>(`/payments/${id}`, hasEnded);
  await api.post(
    `/payments/${id}/captures/${transactions.find(({ kind }) => kind === "capture")?.number}/cancel`,
    {},
    key,
  );
  Object.assign(belief, { status: "cancelled", net: 0 });
  told.mustHear.add(`${id} payment.cancelled`);
};

const cancel: Action = async ({ api, told, id, belief }, _, key) => {
  await api.post(`/payments/${id}/cancel`, {}, key);
  Object.assign(belief, { status: "cancelled", net: 0, held: 0 });
  told.mustHear.add(`${id} payment.cancelled`);
};

const charge: Action = async ({ api, told, mandateId }, amount, key) => {
  const reply = await api.create<PaymentInFull>(`/mandates/${mandateId}/charges`, { amount }, key, DECLINES);
  const id = "body" in reply ? reply.body.id : (reply.refusal.paymentId ?? "");
  const status = await statusAfter(api, id, reply);
  told.orders.set(id, { status, net: status === "succeeded" ? amount : 0, held: 0 });
  told.mustHear.add(`${id} payment.${status}`);
};

export const FOLLOW_UPS: Record<FollowUp["action"], Action> = {
  refund,
  reduce,
  increment,
  capture,
  uncapture,
  cancel,
  charge,
};
