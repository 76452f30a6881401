import { randomBytes } from "node:crypto";

const POOL_BYTES = 4096;
let [pool, used] = [Buffer.alloc(0), 0];

/** For ids and nonces, which are no secret. Each call to the system's source costs as much as a thousand bytes of it. */
export function publicRandomBytes(count: number): Buffer {
  if (used + count > pool.length) [pool, used] = [randomBytes(Math.max(POOL_BYTES, count)), 0];
  used += count;
  return pool.subarray(used - count, used);
}
