import type { Acquirer } from "../../../core/payments/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { accountOf, type BankHttp } from "../bank-api/index.ts";
import type { RbsSettings } from "./settings.ts";

export { type RbsSettings, rbsSettings } from "./settings.ts";

/** It offers no method yet, so no payment is routed to it. */
export function openRbs(_platform: Pick<Platform, "clock" | "log">, _http: BankHttp, settings: RbsSettings): Acquirer {
  return {
    ...accountOf(settings),
    capabilities: { methods: [], currencies: [], operations: {} },
    send: async () => ({ outcome: "not-sent" }),
  };
}
