import { lookup } from "node:dns";
import { isIP, type LookupFunction } from "node:net";
import { Agent } from "undici";
import { errorMessage } from "../errors.ts";
import { inRanges, isPrivateAddress } from "./addresses.ts";
import { callHttp } from "./http-call.ts";

export interface OutboundRequest {
  url: string;
  headers: Record<string, string>;
  body: string;
  /** A certificate to show the receiver, and an authority to trust for it. */
  tls?: { cert?: string; key?: string; ca?: string };
}

/** `body` is the answer's first kilobytes. */
export type OutboundResult =
  { status: number; body: Buffer; retryAfter?: string } | { error: string; cutOff?: boolean };

/** Posts to addresses that parties chose. It follows no redirect and reaches no private address unless allowed. */
export interface Outbound {
  post(message: OutboundRequest): Promise<OutboundResult>;
  /** Requests in flight end at once, with `cutOff`. */
  close(): Promise<void>;
}

export const OUTBOUND_TIMEOUT_MS = 15_000;

const refusal = (address: string): string => `${address} is a private address; SLUICE_NOTIFY_ALLOW can admit it`;

const LIMITS = { timeoutMs: OUTBOUND_TIMEOUT_MS, maxBytes: 16 * 1024 };

export function createOutbound(allowedRanges: readonly string[]): Outbound {
  const isAllowed = inRanges(allowedRanges);
  const isRefused = (address: string): boolean => isPrivateAddress(address) && !isAllowed(address);

  // Checked on the very answer that the socket connects to, so a name cannot change between check and use.
  const checkedLookup: LookupFunction = (host, options, done) => {
    lookup(host, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const usable = found.filter(({ address }) => !isRefused(address));
      if (!usable[0]) return done(new Error(refusal(found[0]?.address ?? host)), []);
      return options.all ? done(null, usable) : done(null, usable[0].address, usable[0].family);
    });
  };
  const dispatchers = new Map<string, Agent>();
  let isClosed = false;
  function dispatcherFor(tls: OutboundRequest["tls"] = {}): Agent {
    if (isClosed) throw new Error("the gateway is stopping");
    const identity = JSON.stringify(tls);
    const dispatcher = dispatchers.get(identity) ?? new Agent({ connect: { ...tls, lookup: checkedLookup } });
    dispatchers.set(identity, dispatcher);
    return dispatcher;
  }

  return {
    async post({ url, headers, body, tls }) {
      try {
        const address = new URL(url);
        const host = address.hostname.replace(/^\[|\]$/g, "");
        if (isIP(host) && isRefused(host)) return { error: refusal(host) };
        const call = { url: address, method: "POST", headers, body, ...LIMITS } as const;
        const answer = await callHttp(dispatcherFor(tls), call);
        // Once the status has been heard, a body that breaks off is only shorter.
        if (answer.status === undefined) throw answer.error;
        return { status: answer.status, body: answer.body, retryAfter: answer.retryAfter };
      } catch (error) {
        return { error: errorMessage(error), cutOff: isClosed };
      }
    },
    async close() {
      isClosed = true;
      await Promise.all([...dispatchers.values()].map((dispatcher) => dispatcher.destroy()));
    },
  };
}
