import type { HttpBindings } from "@hono/node-server";
import type { Context } from "hono";
import type { GostWorkers } from "../../../agent-protocol/signing/index.ts";
import type { ApplicationFormat, RequestLog } from "../../core/admin/index.ts";
import type { BillDeps } from "../../core/billpay/index.ts";
import type { ClearingLink, DisputeDeps, DisputeLink } from "../../core/finance/index.ts";
import type { GivenRate } from "../../core/merchants/index.ts";
import type { AttemptDeps, FiscalDeps } from "../../core/payments/index.ts";
import type { ScheduleNotifyingDeps, UpdaterDeps } from "../../core/recurring/index.ts";
import type { OutFile } from "../../platform/files/disk.ts";
import { type AddressTest, clientAddress, inRanges } from "../../platform/net/addresses.ts";
import type { Admission } from "./admission.ts";
import type { Assets } from "./assets.ts";

export interface RouteDeps extends AttemptDeps, BillDeps, DisputeDeps, FiscalDeps, UpdaterDeps, ScheduleNotifyingDeps {
  publicUrl: string;
  /** Banks whose pages may be framed though they are not https: the sandbox. */
  plainBankOrigins: readonly string[];
  isTrustedProxy: AddressTest;
  /** Where a trusted proxy puts the certificate that its client showed. */
  clientCertificateHeader: string | undefined;
  admission: Admission;
  gost: GostWorkers;
  assets: Assets;
  requestLog: RequestLog;
  meterRequest(route: string, status: number, durationMs: number): void;
  clearingLinks: readonly (ClearingLink & DisputeLink)[];
  /** As this node sees them. */
  linkHealth(): { kind: string; name: string; isUp: boolean | null; at: Date | null; error: string | null }[];
  /** Other people's file formats, which connectors know. */
  formats: {
    applications: ApplicationFormat;
    filesOfDay(deps: RouteDeps, day: string): Promise<OutFile[]>;
    readRateFile(bytes: Buffer): Promise<{ rates: GivenRate[] }>;
  };
}

/** What it takes to word an address or a time for someone outside. */
export type Site = Pick<RouteDeps, "keys" | "publicUrl" | "timeZone">;

export interface Env {
  Bindings: HttpBindings;
}

export type Call = Context<Env>;

export function callerAddress({ isTrustedProxy }: RouteDeps, c: Call): string {
  return clientAddress(c.env.incoming.socket.remoteAddress ?? "", c.req.header("x-forwarded-for"), isTrustedProxy);
}

/** Why the caller may not use a credential from where it is, if so. An empty list allows any address. */
export function addressRefusal(deps: RouteDeps, c: Call, allowedIps: readonly string[]): string | undefined {
  if (allowedIps.length === 0) return undefined;
  const address = callerAddress(deps, c);
  return inRanges(allowedIps)(address) ? undefined : `${address} is not in allowedIps`;
}
