import type { AttemptDeps } from "../../core/payments/index.ts";
import type { Keyring } from "../../platform/crypto/keyring.ts";
import { issueToken, readToken } from "../../platform/crypto/tokens.ts";
import type { RowKey } from "../../platform/ids.ts";
import type { Call } from "../http/deps.ts";

/** Each has its own token. The payer's browser sees the first two, and can work out nothing about the third. */
type Callback = "method" | "challenge" | "results";

export function callbackUrl(keys: Keyring, origin: string, callback: Callback, attempt: RowKey): string {
  return `${origin}/3ds/${callback}/${issueToken(keys, `3ds-${callback}`, attempt)}`;
}

export function attemptKeyOf(keys: Keyring, callback: Callback, c: Call): RowKey | undefined {
  return readToken(keys, `3ds-${callback}`, c.req.param("token") ?? "");
}

export function threeDsUrls(keys: Keyring, publicUrl: string, tlsUrl: string): AttemptDeps["threeDsUrls"] {
  return (attempt) => ({
    methodUrl: callbackUrl(keys, publicUrl, "method", attempt),
    notificationUrl: callbackUrl(keys, publicUrl, "challenge", attempt),
    resultsUrl: callbackUrl(keys, tlsUrl, "results", attempt),
  });
}
