import { createHash } from "node:crypto";

/** The manual's five steps: the top-level scalars but `Token`, and the password, by name, joined and hashed. */
export function tokenFor(message: Record<string, unknown>, password: string): string {
  const pairs = new Map<string, unknown>([...Object.entries(message), ["Password", password]]);
  pairs.delete("Token");
  const hash = createHash("sha256");
  for (const name of [...pairs.keys()].sort()) {
    const value = pairs.get(name);
    if (["string", "number", "boolean"].includes(typeof value)) hash.update(`${value}`);
  }
  return hash.digest("hex");
}
