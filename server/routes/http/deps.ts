import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { RequestLog } from "../../core/admin/index.ts";
import type { PartyDeps } from "../../core/merchants/index.ts";
import { type AddressTest, clientAddress, inRanges } from "../../platform/net/addresses.ts";
import type { Admission } from "./admission.ts";
import type { Assets } from "./assets.ts";

/** What every route has. Each protocol's `deps.ts` adds what that one uses. */
export interface HttpDeps extends PartyDeps {
  publicUrl: string;
  assets: Assets;
  isTrustedProxy: AddressTest;
  /** Where a trusted proxy puts the certificate that its client showed. */
  clientCertificateHeader: string | undefined;
  admission: Admission;
  requestLog: RequestLog;
  meterRequest(route: string, status: number, durationMs: number): void;
}

/** What it takes to word an address or a time for someone outside. */
export type Site = Pick<HttpDeps, "keys" | "publicUrl" | "timeZone">;

export interface Env {
  Bindings: HttpBindings;
}

export type Call = Context<Env>;

export function callerAddress({ isTrustedProxy }: HttpDeps, c: Call): string {
  return clientAddress(c.env.incoming.socket.remoteAddress ?? "", c.req.header("x-forwarded-for"), isTrustedProxy);
}

/** Why the caller may not use a credential from where it is, if so. An empty list allows any address. */
export function addressRefusal(deps: HttpDeps, c: Call, allowedIps: readonly string[]): string | undefined {
  if (allowedIps.length === 0) return undefined;
  const address = callerAddress(deps, c);
  return inRanges(allowedIps)(address) ? undefined : `${address} is not in allowedIps`;
}
