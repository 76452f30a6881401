import { createPublicKey } from "node:crypto";
import type { SandboxKeys } from "../../kept.ts";
import { derive } from "../../secrets.ts";

export interface Terminal {
  key: string;
  password: string;
  /** It has a cash register, so no money moves without a receipt. */
  hasRegister: boolean;
}

export type BankKeys = Pick<SandboxKeys, "seed" | "shopKey">;

const KEYS = { plain: "SandboxPlain", second: "SandboxSecond", register: "SandboxRegister" } as const;
export type TerminalName = keyof typeof KEYS;
export const TERMINAL_NAMES = Object.keys(KEYS) as TerminalName[];

const passwordOf = (seed: string, key: string): string => derive(seed, "tbank", key).toString("hex", 0, 10);

export const terminalsOf = ({ seed }: BankKeys): Terminal[] =>
  Object.values(KEYS).map((key) => ({ key, password: passwordOf(seed, key), hasRegister: key === KEYS.register }));

export interface TbankLink {
  type: "tbank";
  url: string;
  terminalKey: string;
  password: string;
  publicKey: string;
}

/**
 * An entry of the links file's `acquirers`, less its name. `origin` is where a gateway reaches the sandbox's web side. Making an RSA
 * key would slow every start, so cards are encrypted to one that the sandbox has.
 */
export function tbankLink({ seed, shopKey }: BankKeys, origin: string, terminal: TerminalName = "plain"): TbankLink {
  const terminalKey = KEYS[terminal];
  const publicKey = createPublicKey(shopKey).export({ type: "spki", format: "pem" }).toString();
  return { type: "tbank", url: `${origin}/tbank/v2`, terminalKey, password: passwordOf(seed, terminalKey), publicKey };
}
