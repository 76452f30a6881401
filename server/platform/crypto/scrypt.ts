import { type ScryptOptions, scrypt } from "node:crypto";
import { createFairQueue } from "../jobs/fair-queue.ts";

/** One at a time, so that a flood of logins cannot take the threads which signatures, files and name look-ups also need. */
const hashing = createFairQueue(1);

/** A password's 32-byte hash. Callers take turns, so one who sends many waits behind their own. */
export function scryptInTurn(
  caller: string,
  password: Buffer | string,
  salt: Buffer | string,
  cost: ScryptOptions = {},
): Promise<Buffer> {
  const work = (): Promise<Buffer> =>
    new Promise((resolve, reject) =>
      scrypt(password, salt, 32, cost, (error, key) => (error ? reject(error) : resolve(key))),
    );
  return hashing.take(caller, work);
}
