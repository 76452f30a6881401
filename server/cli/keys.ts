import { setTimeout as sleep } from "node:timers/promises";
import { rotateKeys } from "../core/admin/index.ts";
import { SECOND_MS } from "../platform/clock.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { withDatabase } from "./offline.ts";

const MAX_NAMED = 10;

export async function rotate(settings: Settings, { resume, wait }: { resume?: boolean; wait: string }): Promise<void> {
  if (!/^\d{1,4}$/.test(wait)) throw new OperatorError("--wait must be a whole number of seconds");
  await withDatabase(settings, async (deps) => {
    const letNodesLoad = (): Promise<void> => sleep(Number(wait) * SECOND_MS);
    let damaged = 0;
    for await (const { name, count, unreadable } of rotateKeys(deps, { resume, letNodesLoad })) {
      console.log(`${name}: ${count} encrypted again`);
      for (const key of unreadable.slice(0, MAX_NAMED)) console.log(`${name}: the row ${key} does not open`);
      damaged += unreadable.length;
    }
    if (damaged > 0) throw new OperatorError(`${damaged} of the values did not open, and were left as they were`);
    console.log(`Everything is under the keys of version ${deps.keys.version("vault")}.`);
  });
}
