import { type Channel, retryForADay } from "../../../core/events/index.ts";
import { findEndpoint, protocolSettingsOf, type Terminal, targetOf } from "../../../core/merchants/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { isTestGateway } from "../dispatch.ts";
import { PROTOCOL, YOOKASSA_SETTINGS } from "../settings.ts";

/** A webhook at the terminal's own address is sent nothing, since that address hears of every event already. */
async function addressOf(platform: Platform, terminal: Terminal, webhookId: unknown): Promise<string | undefined> {
  const settings = protocolSettingsOf(terminal, YOOKASSA_SETTINGS);
  if (!settings || typeof webhookId !== "string") return settings?.notifyUrl;
  const webhook = await findEndpoint(platform, { partyId: terminal.partyId, id: webhookId });
  const url = webhook?.state === "enabled" ? targetOf(platform, webhook).url : undefined;
  return url === settings.notifyUrl ? undefined : url;
}

/** As at YooKassa, nothing is signed, and any answer but 200 has it sent again for 24 hours. */
export const yookassaChannel: Channel = {
  name: PROTOCOL,
  async request({ type: event, payload }, terminal, platform) {
    const url = await addressOf(platform, terminal, payload.webhookId);
    if (!url) return undefined;
    const test = /^(payment|payout)\./.test(event) ? await isTestGateway(platform) : undefined;
    const body = JSON.stringify({ type: "notification", event, object: { ...(payload.object as object), test } });
    return { url, headers: { "content-type": "application/json" }, body };
  },
  judge: (status) => (status === 200 ? "delivered" : "retry"),
  retryDelayMs: retryForADay,
};
