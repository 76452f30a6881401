import { timingSafeEqual } from "node:crypto";
import { findTerminal, hashOfKey, protocolSettingsOf } from "../../core/merchants/index.ts";
import { shortCode } from "../../platform/text.ts";
import type { Call, HttpDeps } from "../http/deps.ts";
import { versionsOf } from "../http/overlap.ts";
import { traceOf } from "../http/trace.ts";
import type { Shop } from "./endpoint.ts";
import { type Refusal, refusal } from "./errors.ts";
import { directoryKeyOf, PROTOCOL, YOOKASSA_SETTINGS } from "./settings.ts";

const WRONG = refusal(
  "invalid_credentials",
  "Use HTTP Basic authentication, with the shopId as the user and the secret key as the password",
  "Authorization",
);

/** Some clients call /webhooks and /me only with an OAuth token. We issue none, and take `shopId:secretKey` in its place. */
function credentialsIn(header: string): [shopId?: string, secretKey?: string] {
  const [, scheme = "", value = ""] = /^(basic|bearer) +(\S+)$/i.exec(header) ?? [];
  const login = scheme.toLowerCase() === "basic" ? Buffer.from(value, "base64").toString() : value;
  const [, shopId, secretKey] = /^([^:]+):(.+)$/.exec(login) ?? [];
  return [shortCode.safeParse(shopId).data, secretKey];
}

export async function authenticate(deps: HttpDeps, c: Call): Promise<Shop | Refusal> {
  const [shopId, secretKey = ""] = credentialsIn(c.req.header("authorization") ?? "");
  const terminal = shopId && (await findTerminal(deps, directoryKeyOf(shopId)));
  const settings = terminal && protocolSettingsOf(terminal, YOOKASSA_SETTINGS);
  if (!settings) return WRONG;
  traceOf(c).from = { partyId: terminal.partyId, protocol: PROTOCOL, terminal: terminal.number };
  const given = Buffer.from(hashOfKey(secretKey));
  const isRight = versionsOf(settings, deps.clock.now()).some(({ secretKeyHash }) =>
    timingSafeEqual(Buffer.from(secretKeyHash), given),
  );
  return isRight ? { terminal, settings } : WRONG;
}
