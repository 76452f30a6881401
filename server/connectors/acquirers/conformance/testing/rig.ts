import { Agent } from "undici";
import { afterAll, beforeAll, vi } from "vitest";
import { forwardTo, openHttpWire } from "../../../../../chaos/wires/http-wire.ts";
import { LOOPBACK } from "../../../../../chaos/wires/loopback.ts";
import { openRelay } from "../../../../../chaos/wires/relay.ts";
import { useGateway } from "../../../../testing/gateway.ts";
import { createLine } from "./line.ts";

const TIMEOUT_MS = 1500;

export const until = (check) => vi.waitUntil(check, { timeout: 30_000, interval: 20 });

/** A gateway whose connector, public address and database are each behind a wire that a case can break. */
export function useRig(driver) {
  const dispatcher = new Agent();
  const wires = [];
  // Hooks run last to first, so the wires outlast the gateway and its audit.
  afterAll(() => Promise.all([dispatcher.destroy(), ...wires.map((wire) => wire.close())]));
  const gateway = useGateway();
  const line = createLine(gateway);
  const callbacks = { sent: [], areLost: false };
  let nodeUrl = "";
  let toTwin = null;
  let toDatabase = null;
  let databaseUrl = null;
  const toNode = forwardTo(() => nodeUrl, dispatcher);
  const toSandbox = forwardTo(() => gateway.sandboxUrl, dispatcher);
  const acquirer = () => gateway.deps.acquirers.find(({ name }) => name === driver.name);

  function owned(wire) {
    wires.push(wire);
    return wire;
  }

  function passToNode(message) {
    if (!/^\/(sources|acquirers\/[^/]+)\/callback/.test(message.path)) return toNode(message);
    callbacks.sent.push(message);
    return callbacks.areLost ? Promise.reject(new Error("the callback is lost")) : toNode(message);
  }

  /** A node that starts says where it listens, and is given the sandbox's links. */
  async function passSetup(message) {
    nodeUrl = JSON.parse(message.body).url;
    const setup = JSON.parse((await toSandbox(message)).body);
    return { status: 200, body: JSON.stringify({ ...setup, links: { ...setup.links, ...toTwin.links } }) };
  }

  async function restart() {
    await gateway.restart(async () => {
      toDatabase = owned(await openRelay(databaseUrl.hostname, Number(databaseUrl.port || 5432)));
      const host = `${LOOPBACK}:${toDatabase.port}`;
      gateway.environment.DATABASE_URL = Object.assign(new URL(databaseUrl), { host }).href;
    });
    line.watchResultsOf(acquirer());
    await until(async () => (await fetch(`${gateway.url}/readyz`)).ok);
  }

  beforeAll(async () => {
    databaseUrl = new URL(gateway.environment.DATABASE_URL);
    toTwin = owned(
      await driver.openWire({ gateway, links: gateway.setup.links, timeoutMs: TIMEOUT_MS, carry: line.carry }),
    );
    Object.assign(gateway.environment, {
      SLUICE_SANDBOX_URL: owned(await openHttpWire(passSetup)).url,
      SLUICE_PUBLIC_URL: owned(await openHttpWire(passToNode)).url,
    });
    await restart();
  });

  return {
    ...{ driver, gateway, line, callbacks, acquirer, toNode },
    shop: () => gateway.shop({ terminal: driver.terminal }),

    /** The node loses its database first, so it cannot store a last word as it would in an orderly stop. */
    async crash(whileDead) {
      toDatabase.cut();
      toDatabase.hangUp();
      toTwin.hangUp();
      await whileDead?.();
      await restart();
    },

    /** Lets recovery finish. Whenever nothing is happening, the clock skips to the next thing that is due. */
    async settle() {
      let before = "";
      const isSettled = async () => {
        const waiting = await gateway.sql`
          select id, due_at from documents where state in ('pending', 'unknown')
          union all select id, due_at from invoices where state = 'open' order by due_at, id`;
        const isStill = line.isQuiet() && before === JSON.stringify(waiting);
        before = JSON.stringify(waiting);
        if (isStill && waiting[0]?.due_at) gateway.clock.advance(Math.max(0, waiting[0].due_at - gateway.clock.now()));
        gateway.deps.recovery.wake();
        return waiting.length === 0;
      };
      // What never ends is left for the case to name.
      await vi.waitUntil(isSettled, { timeout: 30_000, interval: 100 }).catch((error) => {
        if (!error.message.startsWith("Timed out")) throw error;
      });
    },
  };
}
