import { type BillPayment, billPayments } from "../../../../drizzle/schema/index.ts";
import { insertRows } from "../../../platform/db/rows.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { ACCOUNTS, requireAvailable, takeTurn } from "../../ledger/index.ts";
import { depositOf, overdraftOf, thresholdOf } from "../agents/index.ts";
import type { Service } from "../catalogue/index.ts";
import { requestToKeep } from "./card-data.ts";
import type { BillDeps } from "./deps.ts";
import { draftAccepted, draftRefused } from "./draft.ts";
import { findBillOfService } from "./issued.ts";
import { nextNumber, reservedFor } from "./numbers.ts";
import { postFor } from "./postings.ts";
import type { Origin, PaymentRequest, Refusal } from "./request.ts";
import { billInUse, screenPayment, usableService } from "./screen.ts";
import { PAYMENT_GUARD } from "./store.ts";
import { type Limit, limitsOn, usedOf, useLimit } from "./usage.ts";

interface Screened {
  request: PaymentRequest;
  service: Service;
  limits: Limit[];
}

export interface Verdicts {
  /** One for each request, in their order. */
  each: (Screened | { request: PaymentRequest; refusal: Refusal })[];
  /** They fail their commit if the deposit or a limit no longer has room for what was admitted. */
  guards: Write[];
}

async function screenOne(deps: BillDeps, { agent }: Origin, given: PaymentRequest): Promise<Verdicts["each"][number]> {
  const service = given.refusal ?? (await usableService(deps, agent, given.service));
  if ("failure" in service) return { request: given, refusal: service };
  const request = requestToKeep(given, service);
  const { billNumber: number, account } = request;
  const bill = number ? await findBillOfService(deps, { partyId: agent.partyId, number }, service.id) : undefined;
  const refusal = await screenPayment(deps, service, request, bill);
  if (refusal) return { request, refusal };
  return { request: { ...request, bill: bill?.providerId }, service, limits: limitsOn(deps, agent, service, account) };
}

/**
 * Decides on each request in turn. Unless `readsBalance`, it takes the deposit to be large enough and leaves that to the
 * commit, which must look in any case.
 */
export async function judgePayments(
  deps: BillDeps,
  origin: Origin,
  requests: readonly PaymentRequest[],
  readsBalance: boolean,
): Promise<Verdicts> {
  const { agent } = origin;
  const screened = await Promise.all(requests.map((request) => screenOne(deps, origin, request)));
  const used = await usedOf(
    deps,
    agent.partyId,
    screened.flatMap((each) => ("limits" in each ? each.limits : [])),
  );
  const spendable = readsBalance ? (await depositOf(deps, agent)).availableMinor + overdraftOf(agent) : undefined;
  const threshold = origin.ignoresThreshold ? 0n : thresholdOf(agent);
  const shares = new Map<string, { limit: Limit; shareMinor: bigint }>();
  const billsPaid = new Set<number>();
  let [spent, needed] = [0n, 0n];

  function admit({ request, limits }: Screened): Refusal | undefined {
    const { amountMinor, providerFeeMinor = 0n, billNumber, paidBy } = request;
    if (billNumber && billsPaid.has(billNumber)) return billInUse(billNumber);
    const shareOf = ({ key }: Limit): bigint => (shares.get(key)?.shareMinor ?? 0n) + amountMinor;
    const passed = limits.find((limit) => (used.get(limit.key) ?? 0n) + shareOf(limit) > limit.limitMinor);
    if (passed) return { failure: "over-limit", cause: `it would pass ${passed.name}` };
    if (paidBy.funding === "deposit") {
      const cost = amountMinor + providerFeeMinor;
      const need = spent + (cost > threshold ? cost : threshold);
      if (spendable !== undefined && need > spendable) {
        const cause =
          spent + cost > spendable
            ? "the deposit and overdraft do not cover it"
            : "the deposit is below the blocking threshold";
        return { failure: "insufficient-funds", cause };
      }
      [spent, needed] = [spent + cost, need];
    }
    for (const limit of limits) shares.set(limit.key, { limit, shareMinor: shareOf(limit) });
    if (billNumber) billsPaid.add(billNumber);
    return undefined;
  }

  const each = screened.map((verdict) => {
    const refusal = "refusal" in verdict ? undefined : admit(verdict);
    return refusal ? { request: verdict.request, refusal } : verdict;
  });
  // The turn is taken in any case, so that two packets with the same ids in another order cannot wait for each other.
  const funds =
    needed > 0n
      ? requireAvailable(agent, needed - overdraftOf(agent), ACCOUNTS.agentDeposit)
      : [takeTurn(agent.partyId)];
  const usage = [...shares.values()].map(({ limit, shareMinor }) => useLimit(agent.partyId, limit, shareMinor));
  return { each, guards: [...funds, ...usage] };
}

/** The rows for the verdicts, and the writes that store them with their reserves. They fail if one's id is in use. */
export async function planPayments(
  deps: BillDeps,
  origin: Origin,
  { each, guards }: Verdicts,
): Promise<{ payments: BillPayment[]; writes: Write[] }> {
  const reserved = await reservedFor(
    deps,
    origin,
    each.map(({ request }) => request.reference),
  );
  const payments: BillPayment[] = [];
  for (const verdict of each) {
    const { request } = verdict;
    if ("refusal" in verdict) payments.push(draftRefused(deps, origin, request, verdict.refusal));
    else {
      const number = reserved.get(request.reference) ?? (await nextNumber(deps, origin.agent.partyId));
      const usageKeys = verdict.limits.map(({ key }) => key);
      payments.push(draftAccepted(deps, origin, request, verdict.service, { number, usageKeys }));
    }
  }
  const insert = insertRows(billPayments, payments, PAYMENT_GUARD);
  insert.afterCommit = () => {
    for (const payment of payments) if (payment.state === "queued") deps.dispatcher.wake(payment);
  };
  const funded = payments.filter(({ reservedAt }) => reservedAt);
  return { payments, writes: [...guards, insert, ...postFor(funded, "reserved", deps.clock.now())] };
}
