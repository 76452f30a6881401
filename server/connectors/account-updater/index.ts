// A scheme's account updater, over our signed JSON. Card numbers travel only in bodies, and are never written down.
import { z } from "zod";
import type { UpdaterLink } from "../../core/recurring/index.ts";
import { expiryOf, maskIfCard } from "../../core/vault/index.ts";
import { SECOND_MS } from "../../platform/clock.ts";
import { shortCode, wholeNumber } from "../../platform/text.ts";
import { bodyOf, type EndpointSettings, endpointSettings, type JsonClient, remark } from "../signed-json/index.ts";
import { soundAnswers } from "./answers.ts";

export interface UpdaterSettings extends EndpointSettings {
  name: string;
  schemes: string[];
  needsRegistration: boolean;
  intervalSeconds: number;
}

export function updaterSettings(folder: string): z.ZodType<UpdaterSettings> {
  return endpointSettings(folder, {
    name: shortCode,
    schemes: z.array(shortCode).min(1, "must list at least one"),
    needsRegistration: z.boolean().default(true),
    intervalSeconds: wholeNumber(1, 86_400).default(60),
  });
}

const anything = z.object({});
const verdict = z.object({ status: z.enum(["pending", "accepted", "refused"]), reason: remark });
const batchAnswer = z.object({ id: z.string(), answers: z.array(z.unknown()).nullable() });

const refusal = (reason = "") =>
  ({ isAccepted: false, reason: maskIfCard(reason.replace(/\p{Cc}|\p{Cs}/gu, " ")) || "No reason was given" }) as const;

export function openUpdater(client: JsonClient, settings: UpdaterSettings): UpdaterLink {
  const { name, schemes, needsRegistration, intervalSeconds } = settings;
  return {
    ...{ name, schemes, intervalMs: intervalSeconds * SECOND_MS },
    async apply({ scheme, merchant: { isoMerchantId, name, mcc }, participates, appliedAt }) {
      if (!needsRegistration) return { isAccepted: true };
      const application = { scheme, merchant: isoMerchantId, name, mcc, participates, appliedAt };
      const reply = await client.call("POST", "/registrations", verdict, application);
      if (reply === "refused") return refusal();
      const { status, reason } = bodyOf(reply) ?? {};
      if (status === "refused") return refusal(reason);
      return status === "accepted" ? { isAccepted: true } : undefined;
    },
    async send({ id, scheme, merchant, inquiries }) {
      const cards = inquiries.map(({ id, card }) => ({ id, number: card.reveal().number, expiry: expiryOf(card) }));
      const batch = { scheme, merchant: merchant.isoMerchantId, cards };
      const reply = await client.call("PUT", `/batches/${id}`, anything, batch);
      return reply === "refused" ? reply : bodyOf(reply) && "taken";
    },
    async answers(batchId) {
      const reply = await client.call("GET", `/batches/${batchId}`, batchAnswer);
      if (reply === "not-found") return "unknown-batch";
      const { id, answers } = bodyOf(reply) ?? {};
      if (id !== batchId || !answers) return undefined;
      // A damaged number fails its check digit, and is still nearly a card's.
      const received = JSON.stringify(answers).replace(/\d(?:[ .-]?\d){11,}/g, (digits) => `***${digits.slice(-4)}`);
      return { sound: soundAnswers(answers), received };
    },
    acknowledge: async (batchId) => (await client.call("DELETE", `/batches/${batchId}`, anything)) !== undefined,
  };
}
