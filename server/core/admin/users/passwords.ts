import { randomBytes, timingSafeEqual } from "node:crypto";
import { z } from "zod";
import { scryptInTurn } from "../../../platform/crypto/scrypt.ts";

export const passwordText: z.ZodString = z
  .string()
  .min(12, "must be at least 12 characters")
  .max(200, "must be at most 200 characters");

/** One of OWASP's settings for scrypt. They are kept with each hash, so they can be raised. */
const COST = { N: 2 ** 14, r: 8, p: 5 };

const derive = (password: string, salt: string, cost: typeof COST, caller: string): Promise<Buffer> =>
  scryptInTurn(caller, password.normalize("NFKC"), salt, cost);

export async function hashUserPassword(password: string): Promise<string> {
  const salt = randomBytes(16).toString("hex");
  return [COST.N, COST.r, COST.p, salt, (await derive(password, salt, COST, "")).toString("hex")].join(":");
}

/** With no stored hash it takes just as long, so the time does not tell whether a user exists. */
export async function isUserPassword(password: string, stored: string | undefined, caller: string): Promise<boolean> {
  const [N = COST.N, r = COST.r, p = COST.p, salt = "", hash] = stored?.split(":") ?? [];
  const derived = await derive(password, salt, { N: Number(N), r: Number(r), p: Number(p) }, caller);
  return hash !== undefined && timingSafeEqual(derived, Buffer.from(hash, "hex"));
}

export const temporaryPassword = (): string => randomBytes(15).toString("base64url");
