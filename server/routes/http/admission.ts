// Who is turned away before anything is done for them. A refusal here says nothing about any payment, so each protocol
// words it as "send it again", and never as a decline.
import type { Clock } from "../../platform/clock.ts";
import type { Settings } from "../../platform/config/settings.ts";
import { createConcurrencyLimit } from "../../platform/jobs/concurrency-limit.ts";
import { createRate } from "../../platform/net/rate.ts";

export interface Busy {
  status: 429 | 503;
  cause: string;
}

export interface Admission {
  /** Unless it refuses, `leave` must follow. */
  enter(network: string): Busy | undefined;
  leave(network: string): void;
  /** Only for a caller who has proved to hold the credential, so that nobody else can use up its rate. */
  spend(credential: string): Busy | undefined;
}

const AGAIN = "send the same request again shortly";
const ADDRESS_TOO_FAST: Busy = { status: 429, cause: `too many requests from this address; ${AGAIN}` };
const CREDENTIAL_TOO_FAST: Busy = { status: 429, cause: `too many requests with this credential; ${AGAIN}` };
const OVERLOADED: Busy = { status: 503, cause: `the gateway is overloaded; ${AGAIN}` };

export function createAdmission(clock: Clock, settings: Settings): Admission {
  const byAddress = createRate(clock, settings.SLUICE_RATE_PER_ADDRESS);
  const byCredential = createRate(clock, settings.SLUICE_RATE_PER_CREDENTIAL);
  const places = createConcurrencyLimit(settings.SLUICE_MAX_REQUESTS);
  return {
    enter(network) {
      if (!byAddress(network)) return ADDRESS_TOO_FAST;
      return places.take(network) ? undefined : OVERLOADED;
    },
    leave: places.giveBack,
    spend: (credential) => (byCredential(credential) ? undefined : CREDENTIAL_TOO_FAST),
  };
}
