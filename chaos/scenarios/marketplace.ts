// A platform that splits a payment, and keeps its own account of what each seller is owed. Its commission is a tenth.
import type { Seller, Transfer } from "../../server/routes/v1/contract.ts";
import { BANK_ACCOUNT } from "../rig/parties.ts";
import type { Scenario, SellerStep } from "../workload.ts";
import { type Api, apiOf, bodyOf } from "./api.ts";
import type { Caller } from "./caller.ts";
import { type Paid, refund } from "./follow-ups.ts";
import { takePayment } from "./merchant.ts";
import { countOperation } from "./record.ts";

const SHORT = ["insufficient_funds"];
const netOf = (amount: number): number => amount - amount / 10;

/** It returns what the seller has gained by the step. */
type Step = (paid: Paid, sellerId: string, amount: number, key: string) => Promise<number>;

async function transfer({ api }: Paid, sellerId: string, amount: number, key: string): Promise<Transfer | undefined> {
  const reply = await api.create<Transfer>("/transfers", { sellerId, amount }, key, SHORT);
  return "body" in reply ? reply.body : undefined;
}

const STEPS: Record<SellerStep["action"], Step> = {
  async "share refund"(paid, sellerId, amount, key) {
    const before = paid.belief.net;
    await refund(paid, amount, key, { splits: [{ sellerId, amount }] });
    return netOf(paid.belief.net - before);
  },
  async release({ api, id }, sellerId) {
    await api.post(`/payments/${id}/release`, { sellerId }, undefined);
    return 0;
  },
  transfer: async (...asked) => (await transfer(...asked))?.amount ?? 0,
  async "reversed transfer"(paid, sellerId, amount, key) {
    const made = await transfer(paid, sellerId, amount, key);
    if (!made) return 0;
    return "body" in (await paid.api.create(`/transfers/${made.id}/reversals`, {}, `${key} back`, SHORT)) ? 0 : amount;
  },
  async "seller's payout"({ api }, sellerId, amount, key) {
    return "body" in (await api.create("/bank-payouts", { sellerId, amount }, key, SHORT)) ? -amount : 0;
  },
};

async function sellerNumbered(api: Api, number: number): Promise<string> {
  const details = { name: `Seller ${number}`, reference: `seller-${number}`, bankAccount: BANK_ACCOUNT };
  return bodyOf(await api.post<Seller>("/sellers", details, undefined)).id;
}

export async function sellForSellers(caller: Caller, scenario: Extract<Scenario, { kind: "split" }>): Promise<void> {
  const [{ told }, api] = [caller, apiOf(caller, scenario)];
  const gain = (sellerId: string, amount: number): void =>
    void told.sellers.set(sellerId, (told.sellers.get(sellerId) ?? 0) + amount);
  const splits = [];
  for (const { seller, amount, hold } of scenario.shares) {
    const sellerId = await sellerNumbered(api, seller);
    told.mustHear.add(`${sellerId} seller.created`);
    splits.push({ sellerId, amount, commission: amount / 10, hold });
  }
  const paid = await takePayment(caller, { ...scenario, kind: "sale", followUps: [] }, { splits }, "split");
  if (!paid) return;
  for (const { sellerId, amount } of splits) gain(sellerId, netOf(amount));
  for (const [index, { action, share, amount }] of scenario.sellerSteps.entries()) {
    const sellerId = splits[share]?.sellerId ?? "";
    gain(sellerId, await STEPS[action](paid, sellerId, amount, `${scenario.name}.${index}`));
    countOperation(told, action);
  }
}
