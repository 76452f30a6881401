import { createHash, createHmac, randomBytes, timingSafeEqual } from "node:crypto";
import { type Clock, MINUTE_MS } from "../clock.ts";
import { scryptInTurn } from "./scrypt.ts";

const WINDOW_MS = 10 * MINUTE_MS;
const MAX_GUESSES_PER_ADDRESS = 10;
/** Past this only the addresses that have logged in before are heard. It also bounds a login's line for hashing. */
const MAX_GUESSES_PER_LOGIN = 100;
const MAX_REMEMBERED = 10_000;

/** What this node knows of one stored hash. Passwords are kept only as quick keyed hashes. */
interface Login {
  right?: Buffer;
  provenAddresses: Set<string>;
  windowEndsAtMs: number;
  /** The window's passwords that were wrong or are being checked. One that is sent again is not another guess. */
  guesses: Map<string, Promise<boolean>>;
  guessesByAddress: Map<string, number>;
}

const memoryKey = randomBytes(32);
const logins = new Map<string, Login>();

const hashInTurn = (password: Buffer, salt: Buffer): Promise<Buffer> =>
  scryptInTurn(salt.toString("hex"), password, salt);

/** The salt comes from `owner`, so that applying the same password again changes nothing. The hash is stored encrypted. */
export async function hashPassword(password: string, owner: string): Promise<string> {
  const salt = createHash("sha256").update(owner).digest().subarray(0, 16);
  return `scrypt:${salt.toString("hex")}:${(await hashInTurn(Buffer.from(password), salt)).toString("hex")}`;
}

async function matches(password: Buffer, stored: string): Promise<boolean> {
  const [, salt = "", hash = ""] = stored.split(":");
  return timingSafeEqual(await hashInTurn(password, Buffer.from(salt, "hex")), Buffer.from(hash, "hex"));
}

function loginOf(stored: string, nowMs: number): Login {
  const known = logins.get(stored);
  if (known && nowMs < known.windowEndsAtMs) return known;
  const window = { windowEndsAtMs: nowMs + WINDOW_MS, guesses: new Map(), guessesByAddress: new Map() };
  const login = { provenAddresses: new Set<string>(), ...known, ...window };
  if (!known && logins.size >= MAX_REMEMBERED) logins.clear();
  logins.set(stored, login);
  return login;
}

function isLocked({ guesses, guessesByAddress, provenAddresses }: Login, address: string): boolean {
  if ((guessesByAddress.get(address) ?? 0) >= MAX_GUESSES_PER_ADDRESS) return true;
  return guesses.size >= MAX_GUESSES_PER_LOGIN && !provenAddresses.has(address);
}

/** A guess counts from the moment that it comes, or a burst of them would all be heard before the first had failed. */
function weigh(login: Login, address: string, password: Buffer, stored: string): boolean | Promise<boolean> {
  const quick = createHmac("sha256", memoryKey).update(password).digest();
  if (login.right && timingSafeEqual(login.right, quick)) return true;
  const key = quick.toString("base64");
  const earlier = login.guesses.get(key);
  if (earlier) return earlier;
  const count = (change: number) =>
    login.guessesByAddress.set(address, (login.guessesByAddress.get(address) ?? 0) + change);
  const verdict = (login.right ? Promise.resolve(false) : matches(password, stored)).then((isRight) => {
    if (!isRight) return false;
    login.right = quick;
    login.guesses.delete(key);
    count(-1);
    return true;
  });
  login.guesses.set(key, verdict);
  count(1);
  return verdict;
}

/** `locked` is decided before the password is looked at, so it tells nothing about it. */
export async function checkPassword(
  { clock }: { clock: Clock },
  address: string,
  password: Buffer,
  stored: string,
): Promise<"right" | "wrong" | "locked"> {
  const login = loginOf(stored, clock.now().getTime());
  if (isLocked(login, address)) return "locked";
  if (!(await weigh(login, address, password, stored))) return "wrong";
  if (login.provenAddresses.size < MAX_REMEMBERED) login.provenAddresses.add(address);
  return "right";
}
