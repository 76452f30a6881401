// One JSON interface of our own for every service provider. docs/reference/providers.md describes it.
import type { z } from "zod";
import type { PaymentStatus, ProviderLink } from "../../../core/billpay/index.ts";
import { SECOND_MS } from "../../../platform/clock.ts";
import { createFairQueue } from "../../../platform/jobs/fair-queue.ts";
import { plainText, shortCode, wholeNumber } from "../../../platform/text.ts";
import { bodyOf, type EndpointSettings, endpointSettings, type JsonClient } from "../../signed-json/index.ts";
import { billsAnswer, cancellationStatus, checkAnswer, listedBill, paymentStatus } from "./answers.ts";

export interface ProviderSettings extends EndpointSettings {
  name: string;
  id?: number;
  title?: string;
  concurrency: number;
  billsIntervalSeconds: number;
}

/** File paths count from `folder`. */
export function providerSettings(folder: string): z.ZodType<ProviderSettings> {
  return endpointSettings(folder, {
    name: shortCode,
    id: wholeNumber(1, 32_767).optional(),
    title: plainText(200).optional(),
    concurrency: wholeNumber(1, 1000).default(16),
    billsIntervalSeconds: wholeNumber(1, 604_800).default(900),
  });
}

export function openProvider(client: JsonClient, settings: ProviderSettings): ProviderLink {
  const { name, id, title = name, timeoutMs, concurrency, billsIntervalSeconds } = settings;

  async function statusOf(paymentId: string): Promise<PaymentStatus | "not-found" | undefined> {
    const reply = await client.call("GET", `/payments/${paymentId}`, paymentStatus);
    return reply === "not-found" ? reply : bodyOf(reply);
  }

  return {
    ...{ name, id, title, timeoutMs, concurrency, billsIntervalMs: billsIntervalSeconds * SECOND_MS, statusOf },
    turns: createFairQueue(concurrency),
    async check({ service, function: called, account, fields, amountMinor, number }) {
      const amount = amountMinor === undefined ? undefined : Number(amountMinor);
      return bodyOf(
        await client.call("POST", "/checks", checkAnswer, {
          service,
          function: called,
          account,
          fields,
          amount,
          number,
        }),
      );
    },
    async pay({ id: paymentId, amountMinor, providerFeeMinor, ...rest }) {
      const message = { ...rest, amount: Number(amountMinor), fee: Number(providerFeeMinor) };
      const reply = await client.send("PUT", `/payments/${paymentId}`, paymentStatus, message);
      if (reply !== "refused") return reply === "not-found" ? undefined : reply;
      const known = await statusOf(paymentId);
      return known === "not-found" ? "turned-away" : known;
    },
    async supply(paymentId, fields) {
      const reply = await client.call("PUT", `/payments/${paymentId}/data`, paymentStatus, { fields });
      return bodyOf(reply === "refused" ? await statusOf(paymentId) : reply);
    },
    async cancel(paymentId, amountMinor) {
      const reply = await client.call("PUT", `/payments/${paymentId}/cancellation`, cancellationStatus, {
        amount: Number(amountMinor),
      });
      return typeof reply === "object" ? reply.status : reply;
    },
    async bills(lookup) {
      const answer = bodyOf(await client.call("POST", "/bills", billsAnswer, lookup));
      if (!answer) return undefined;
      const { entries, skipped } = client.readEach("/bills", listedBill, answer.bills);
      return { bills: entries, skipped, balanceMinor: answer.balanceMinor };
    },
  };
}
