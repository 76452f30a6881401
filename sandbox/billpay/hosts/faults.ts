import { z } from "zod";

const off = z.boolean().default(false);

/** docs/operate/provider-hosts.md says what each does. A fault that a request leaves out is off. */
export const hostFaults = z.strictObject({
  offline: off,
  lose: off,
  mute: off,
  late: off,
  slow: off,
  refuseAfterAccepting: off,
  refuseCancellations: off,
  deny: off,
  badSignature: off,
  wrongId: off,
  errorBefore: off,
  errorAfter: off,
  /** The code of those two errors at VsePlatezhi. */
  errorCode: z.int().default(50),
  /** At Pay-logic: what becomes of a payment that the deposit does not cover. */
  noFunds: z.enum(["refuse", "turn-away", "hold"]).default("refuse"),
  /** At Pay-logic: a question that it has had before, to the letter, is refused. */
  refuseRepeats: off,
  /** By number or code: services that the agent is not offered. */
  withdrawn: z.array(z.string()).default([]),
});

export type HostFaults = z.output<typeof hostFaults>;
