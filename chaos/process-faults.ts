import { setTimeout as sleep } from "node:timers/promises";
import { errorMessage } from "../server/platform/errors.ts";
import type { Blow } from "./plan.ts";
import { startCommand } from "./rig/command.ts";
import type { DatabaseServers } from "./rig/database-servers.ts";
import type { GatewayProcess } from "./rig/gateway-process.ts";
import type { World } from "./rig/world.ts";

export interface Targets {
  world: World;
  database: DatabaseServers;
  nodes: GatewayProcess[];
  faults: string[];
}

export interface Striker {
  /** Waits for the target to be over its last blow, and then begins this one. */
  strike(blow: Blow): Promise<void>;
  /** Until every target is up again. */
  recovered(): Promise<unknown>;
  struck: Partial<Record<Blow["kind"], number>>;
}

const MAX_CLOSES = 50;

/** As an operator would: the command is run until it succeeds. */
async function closeDay({ nodes }: Targets, killedAtLine: number): Promise<void> {
  for (let tries = 1; ; tries++) {
    let lines = 0;
    const { child, ended } = startCommand(["day", "close"], nodes[0]?.environment ?? {}, 0, () => {
      if (tries === 1 && ++lines === killedAtLine) child.kill("SIGKILL");
    });
    const { status, said } = await ended;
    if (status === 0) return;
    if (tries === MAX_CLOSES) throw new Error(said);
    await sleep(250);
  }
}

async function deal(targets: Targets, blow: Blow): Promise<void> {
  const { world, database, nodes } = targets;
  if (blow.kind === "close") return closeDay(targets, blow.killedAtLine);
  if (blow.kind === "outage") {
    world.fates[blow.wire].isDown = true;
    world.wires[blow.wire].hangUp();
    await sleep(blow.forMs);
    world.fates[blow.wire].isDown = false;
    return;
  }
  if (!("node" in blow)) return blow.kind === "crash" ? database.crash() : database.failOver();
  const node = nodes[blow.node];
  if (blow.kind === "stall") return node?.stall(blow.forMs);
  const status = await node?.stop(blow.kind === "kill" ? "SIGKILL" : "SIGTERM");
  if (blow.kind === "drain" && status !== 0) targets.faults.push(`a node ended with ${status} after SIGTERM`);
  await sleep(blow.forMs);
  await node?.start();
}

function targetOf(blow: Blow): string {
  if ("node" in blow) return `node ${blow.node}`;
  if (blow.kind === "outage") return blow.wire;
  return blow.kind === "close" ? "day" : "database";
}

export function createStriker(targets: Targets): Striker {
  const recovering = new Map<string, Promise<unknown>>();
  const struck: Striker["struck"] = {};
  return {
    struck,
    async strike(blow) {
      await recovering.get(targetOf(blow));
      struck[blow.kind] = (struck[blow.kind] ?? 0) + 1;
      const dealt = deal(targets, blow).catch((error: unknown) =>
        targets.faults.push(`${blow.kind}: ${errorMessage(error)}`),
      );
      recovering.set(targetOf(blow), dealt);
    },
    recovered: () => Promise.all(recovering.values()),
  };
}
