import { setTimeout as sleep } from "node:timers/promises";
import { Counter, Gauge, Registry } from "prom-client";
import type { Connectors } from "../connectors/open.ts";
import { outboxBacklog, unresolvedOperations } from "../core/admin/index.ts";
import { booksAttention } from "../core/finance/index.ts";
import { SECOND_MS } from "../platform/clock.ts";
import { STANDARD_ERROR } from "../platform/log.ts";
import type { Platform } from "../platform/platform.ts";
import { isWritable } from "../readiness.ts";

export interface NodeState {
  linkHealth: Connectors["health"];
  /** What `/readyz` is waiting for. */
  notReady(): Promise<string[]>;
}

/** A scrape matters most when the database is silent, so it does not wait long for it. */
const PATIENCE_MS = 3 * SECOND_MS;

/** Gauges that are read at each scrape. One that cannot be read is left out, and never repeats an old value. */
export function stateReader(platform: Platform, { linkHealth, notReady }: NodeState): () => Promise<Registry> {
  const readBacklogs = async () => ({
    outbox: await outboxBacklog(platform),
    unresolved: await unresolvedOperations(platform),
    attention: await booksAttention(platform),
  });
  // Scrapes share a reading that is under way, so they cannot pile up on the pool.
  let reading: ReturnType<typeof readBacklogs> | undefined;

  return async () => {
    reading ??= readBacklogs().finally(() => {
      reading = undefined;
    });
    const [backlogs, takesWrites, waitingFor] = await Promise.all([
      Promise.race([
        reading.catch((err: unknown) => void platform.log.warn({ err }, "the backlogs could not be read")),
        sleep(PATIENCE_MS, undefined, { ref: false }),
      ]),
      isWritable(platform),
      notReady(),
    ]);
    const registry = new Registry();
    // Of a node's several processes, the one that fares worst speaks for all: the least that is up, and the most that waits.
    const gauge = (name: string, help: string, labelNames: string[] = []): Gauge =>
      new Gauge({
        name: `sluice_${name}`,
        help,
        labelNames,
        registers: [registry],
        aggregator: /(ready|_up|writable)$/.test(name) ? "min" : "max",
      });

    gauge("ready", "Whether /readyz answers 200").set(waitingFor.length === 0 ? 1 : 0);
    gauge("database_up", "Whether the database answered this scrape, and takes writes").set(
      backlogs && takesWrites ? 1 : 0,
    );
    gauge("database_writable", "Whether the database takes writes").set(Number(takesWrites));
    gauge("clock_skew_seconds", "How far this machine's clock is ahead of the database's").set(
      platform.clockSkewMs() / SECOND_MS,
    );
    gauge("log_up", "Whether the log can be written").set(Number(STANDARD_ERROR.isUp()));
    new Counter({
      name: "sluice_log_lines_dropped_total",
      help: "Lines lost while the log could not be written",
      registers: [registry],
    }).inc(STANDARD_ERROR.droppedLines());
    const linkUp = gauge("link_up", "Whether a link is signed on, or its last call was answered", ["kind", "link"]);
    for (const { kind, name, isUp } of linkHealth()) if (isUp !== null) linkUp.set({ kind, link: name }, Number(isUp));
    const pending = gauge("outbox_pending", "Notifications not delivered yet", ["stage"]);
    const pendingAge = gauge("outbox_oldest_seconds", "The age of the oldest of them", ["stage"]);
    for (const { stage, count, oldestSeconds } of backlogs?.outbox ?? []) {
      pending.set({ stage }, count);
      pendingAge.set({ stage }, oldestSeconds);
    }
    const unresolved = gauge("unresolved", "Operations that wait for the other side's final word", ["kind"]);
    const unresolvedAge = gauge("unresolved_oldest_seconds", "The age of the oldest of them", ["kind"]);
    for (const { kind, count, oldestSeconds } of backlogs?.unresolved ?? []) {
      unresolved.set({ kind }, count);
      unresolvedAge.set({ kind }, oldestSeconds);
    }
    const attention = gauge("needs_attention", "What waits for the operator before the books can close", ["kind"]);
    const attentionAge = gauge("needs_attention_oldest_seconds", "The age of the oldest of them", ["kind"]);
    for (const { kind, count, oldestSeconds } of backlogs?.attention ?? []) {
      attention.set({ kind }, count);
      attentionAge.set({ kind }, oldestSeconds);
    }
    return registry;
  };
}
