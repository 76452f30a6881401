import type { BillPayment } from "../../../../drizzle/schema/index.ts";
import { after, DAY_MS, SECOND_MS } from "../../../platform/clock.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import type { Agent } from "../../merchants/index.ts";
import { priceFor } from "../../money/index.ts";
import { maskIfCard } from "../../vault/index.ts";
import type { Service } from "../catalogue/index.ts";
import { requestToKeep } from "./card-data.ts";
import { encryptParticulars, encryptReport } from "./encrypted.ts";
import type { Origin, PaymentRequest, Refusal } from "./request.ts";
import { laneOf, OWN_LANE } from "./store.ts";

/** How long a payment waits for a confirmation, for missing data, or for a provider that it has not reached. */
export const PATIENCE_MS = DAY_MS;
/** How often a payment looks at an order that is with the issuer. Each end of an order also wakes it. */
export const ORDER_POLL_MS = 2 * SECOND_MS;

/** Where a payment goes once its money is reserved. */
export function onceReserved({ delay }: Pick<BillPayment, "delay">, now: Date): Partial<BillPayment> {
  const next =
    delay === "waiting"
      ? ({ state: "unconfirmed", dueAt: after(now, PATIENCE_MS) } as const)
      : ({ state: "queued", dueAt: now } as const);
  return { ...next, reservedAt: now, tries: 0 };
}

function rewardFor({ reward, currency }: Agent, service: Service, amountMinor: bigint): bigint {
  return priceFor(reward.services.find((rate) => rate.service === service.id) ?? reward, amountMinor, currency);
}

function draft(platform: Platform, { agent, protocol, series, point }: Origin, request: PaymentRequest): BillPayment {
  const { reference, account, fields, outlet, receiptPhone, bill, amountMinor, commissionMinor, source, takenAt } =
    request;
  const key = { partyId: agent.partyId, id: newId() };
  const now = platform.clock.now();
  return {
    partyId: key.partyId,
    id: key.id,
    reference,
    series,
    number: null,
    protocol,
    point,
    serviceId: typeof request.service === "number" ? request.service : 0,
    provider: "",
    account: maskIfCard(account),
    sealedRequest: encryptParticulars(platform, key, {
      account,
      fields,
      outlet,
      receiptPhone,
      bill,
      feeWording: request.feeWording,
    }),
    sealedReport: null,
    details: request.details ?? {},
    amountMinor,
    providerFeeMinor: request.providerFeeMinor ?? 0n,
    commissionMinor,
    rewardMinor: 0n,
    currency: agent.currency,
    source: maskIfCard(source),
    orderId: null,
    posBank: null,
    basketId: request.basketId ?? null,
    billNumber: request.billNumber ?? null,
    delay: request.delayed ? "waiting" : null,
    state: "unpaid",
    failure: null,
    usageKeys: [],
    cancellation: null,
    cancelMinor: null,
    cancelledAt: null,
    resolution: null,
    returnStep: null,
    returnMinor: null,
    returnId: null,
    earlierReturnMinor: null,
    takenAt,
    createdAt: now,
    reservedAt: null,
    endedAt: null,
    dueAt: after(now, ORDER_POLL_MS),
    lane: OWN_LANE,
    tries: 0,
    version: 1,
    ...request.paidBy,
  };
}

export function draftAccepted(
  platform: Platform,
  origin: Origin,
  request: PaymentRequest,
  service: Service,
  given: Pick<BillPayment, "number" | "usageKeys">,
): BillPayment {
  const payment = Object.assign(draft(platform, origin, request), given, {
    serviceId: service.id,
    provider: service.provider,
    rewardMinor: rewardFor(origin.agent, service, request.amountMinor),
  });
  if (payment.funding !== "order") Object.assign(payment, onceReserved(payment, payment.createdAt));
  return Object.assign(payment, { lane: laneOf(payment) });
}

/** It is stored too, so that an id which was once refused can never be paid by a copy that comes later. */
export function draftRefused(
  platform: Platform,
  origin: Origin,
  request: PaymentRequest,
  { failure, ...report }: Refusal,
): BillPayment {
  const base = draft(platform, origin, { ...requestToKeep(request), paidBy: { funding: "deposit" } });
  const ended = { state: "failed", failure, endedAt: base.createdAt, dueAt: null } as const;
  return {
    ...base,
    ...ended,
    sealedReport: encryptReport(platform, base, report),
    ...(failure === "bad-bill" && { billNumber: null }),
  };
}
