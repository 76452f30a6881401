// Who is turned away before anything is done for them. A refusal here says nothing about any payment, so each protocol
// words it as "send it again", and never as a decline.

import type { Clock } from "../../platform/clock.ts";
import type { Settings } from "../../platform/config/settings.ts";
import { createConcurrencyLimit } from "../../platform/jobs/concurrency-limit.ts";
import { createNodeRate } from "../../platform/net/rate.ts";
import { type Peers, partOfLimit } from "../../platform/processes/peers.ts";

export interface Busy {
  status: 429 | 503;
  cause: string;
}

export interface Admission {
  /** Unless it refuses, `leave` must follow. */
  enter(network: string): Promise<Busy | undefined>;
  leave(network: string): void;
  /** Only for a caller who has proved to hold the credential, so that nobody else can use up its rate. */
  spend(credential: string): Promise<Busy | undefined>;
}

const AGAIN = "send the same request again shortly";
const ADDRESS_TOO_FAST: Busy = { status: 429, cause: `too many requests from this address; ${AGAIN}` };
const CREDENTIAL_TOO_FAST: Busy = { status: 429, cause: `too many requests with this credential; ${AGAIN}` };
const OVERLOADED: Busy = { status: 503, cause: `the gateway is overloaded; ${AGAIN}` };

export function createAdmission(clock: Clock, settings: Settings, peers?: Peers): Admission {
  const byAddress = createNodeRate(clock, settings.SLUICE_RATE_PER_ADDRESS, "address", peers);
  const byCredential = createNodeRate(clock, settings.SLUICE_RATE_PER_CREDENTIAL, "credential", peers);
  const places = createConcurrencyLimit(partOfLimit(settings.SLUICE_MAX_REQUESTS, peers));
  return {
    async enter(network) {
      if (!(await byAddress(network))) return ADDRESS_TOO_FAST;
      return places.take(network) ? undefined : OVERLOADED;
    },
    leave: places.giveBack,
    spend: async (credential) => ((await byCredential(credential)) ? undefined : CREDENTIAL_TOO_FAST),
  };
}
