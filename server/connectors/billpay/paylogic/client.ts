import {
  createPaylogicClient,
  type PaylogicAccess,
  type PaylogicClient,
  PaylogicError,
} from "../../../../agent-protocol/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type HostCalls, openHostCalls } from "../host/index.ts";
import { withLastAnswers } from "./repeats.ts";
import { kindOfPrivateKey, type PaylogicSettings } from "./settings.ts";

export interface Paylogic {
  calls: HostCalls;
  client: PaylogicClient;
}

function signingOf({ privateKey, hostKey, gostOrder }: PaylogicSettings): Pick<PaylogicAccess, "rsa" | "gost"> {
  if (!privateKey || !hostKey) return {};
  return kindOfPrivateKey(privateKey) === "gost"
    ? { gost: { privateKey, gatewayCertificate: hostKey, order: gostOrder } }
    : { rsa: { privateKey, gatewayKey: hostKey } };
}

/** The protocol's errors do not tell an operator what to look at. */
function namingTheSetting(error: unknown): never {
  if (!(error instanceof PaylogicError) || !/signature|auth/i.test(error.message)) throw error;
  throw new PaylogicError(
    error.message.startsWith("the answer's")
      ? "the answer's signature does not match hostKey"
      : `the host refused our point, privateKey or login (${error.message})`,
  );
}

export function openClient(platform: Pick<Platform, "clock" | "log">, settings: PaylogicSettings): Paylogic {
  const { url, point, login, password, privateKey, tls: { cert, key, pkcs12: pfx } = {} } = settings;
  const calls = openHostCalls(platform, settings, /\/external(\/extended(-cert)?)?$/);
  const client = createPaylogicClient({
    ...{ url, point, transport: calls.transport, ...signingOf(settings) },
    login: login && password ? { name: login, password } : undefined,
    // It chooses the path of a point that is known by its certificate. The transport is what shows it.
    clientCertificate: privateKey ? undefined : pfx ? { pfx } : cert && key ? { cert, key } : undefined,
  });
  const { clock } = platform;
  return {
    calls: { ...calls, attempt: (call) => calls.attempt(() => call().catch(namingTheSetting)) },
    client: {
      ...client,
      verify: withLastAnswers(clock, client.verify),
      advanced: withLastAnswers(clock, client.advanced),
    },
  };
}
