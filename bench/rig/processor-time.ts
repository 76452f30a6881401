import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { familyOf } from "./processes.ts";

/** Milliseconds on all cores. The database's is what is left of the machine's when the others are taken away. */
export type Spent = Record<(typeof SPENDERS)[number], number>;

export const SPENDERS = ["gateway", "database", "sandbox", "clients", "idle"] as const;

const TICK_MS = 10;

/** Linux only. Elsewhere it is not a number. */
function spentBy(pid: number): number {
  try {
    const [user, system] = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ").slice(11) ?? [];
    return (Number(user) + Number(system)) * TICK_MS;
  } catch {
    return Number.NaN;
  }
}

export function watchProcessors(pids: Record<"gateway" | "sandbox", number>): () => Spent {
  function sofar(): Spent {
    const gateway = familyOf(pids.gateway).reduce((sum, pid) => sum + spentBy(pid), 0);
    const [sandbox, clients] = [spentBy(pids.sandbox), spentBy(process.pid)];
    const idle = cpus().reduce((sum, { times }) => sum + times.idle, 0);
    const database = performance.now() * cpus().length - idle - gateway - sandbox - clients;
    return { gateway, database, sandbox, clients, idle };
  }
  const before = sofar();
  return () => {
    const after = sofar();
    return Object.fromEntries(SPENDERS.map((name) => [name, after[name] - before[name]])) as Spent;
  };
}
