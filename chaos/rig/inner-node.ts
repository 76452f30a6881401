import { serveWithSandbox } from "../../server/cli/serve-sandbox.ts";
import type { Clock } from "../../server/platform/clock.ts";
import { readSettings } from "../../server/platform/config/settings.ts";
import { LOOPBACK } from "../wires/loopback.ts";
import { openRelay } from "../wires/relay.ts";
import type { World } from "./world.ts";

/** A gateway in this process, which starts far sooner than one of its own. */
export interface InnerNode {
  /** It loses its connections to the database, and makes new ones. */
  disconnect(): void;
  /** It never hears from the database again, so it can begin nothing more. The promise is of its clearing away. */
  die(): Promise<void>;
}

export interface InnerNodeOptions {
  databaseUrl: string;
  clock: Clock;
  settings?: Record<string, string>;
  /** Sees the database's bytes before the node does. */
  onAnswer?(chunk: Buffer, node: InnerNode): void;
}

export async function startInnerNode(world: World, options: InnerNodeOptions): Promise<InnerNode> {
  const { databaseUrl, clock, settings, onAnswer } = options;
  const url = new URL(databaseUrl);
  const relay = await openRelay(url.hostname, Number(url.port || 5432), (chunk) => onAnswer?.(chunk, node));
  url.host = `${LOOPBACK}:${relay.port}`;
  const { environment, address } = await world.admit("node", url.href);
  let cleared: Promise<void> | undefined;
  let wasDisconnected = false;
  const node: InnerNode = {
    disconnect() {
      wasDisconnected = true;
      relay.hangUp();
    },
    die() {
      world.serving.delete(address);
      relay.cut();
      relay.hangUp();
      cleared ??= starting.then(({ close }) => close()).then(relay.close, relay.close);
      return cleared;
    },
  };
  const starting = serveWithSandbox(readSettings({ ...environment, SLUICE_LOG_LEVEL: "silent", ...settings }), {
    clock,
  });
  try {
    await starting;
  } catch (error) {
    await (cleared ?? relay.close());
    // A node that loses its database while it starts gives up, and its supervisor starts it again.
    if (!cleared && wasDisconnected) return startInnerNode(world, options);
    if (!cleared) throw error;
  }
  if (!cleared) world.serving.add(address);
  return node;
}
