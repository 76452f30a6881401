// A scrape reaches any one of a node's serving processes, and must tell of them all.

import { AggregatorRegistry, Gauge, type PrometheusContentType, type Registry } from "prom-client";
import type { Peers } from "../platform/processes/peers.ts";

type Reading = Awaited<ReturnType<Registry["getMetricsAsJSON"]>>;

const countersOf = (reading: Reading): Reading => reading.filter(({ type }) => String(type) !== "gauge");

/** Each metric says how it is combined. Counters are summed. */
export function readerOfNode(peers: Peers, readOwn: () => Promise<Registry>): () => Promise<Registry> {
  peers.offerReading(async () => (await readOwn()).getMetricsAsJSON());
  return async () => {
    const { fresh, stale } = (await peers.ask("readings", null)) as Record<"fresh" | "stale", Reading[]>;
    const registry = AggregatorRegistry.aggregate<PrometheusContentType>([...fresh, ...stale.map(countersOf)]);
    const help = "How many of the node's serving processes have not answered this scrape";
    new Gauge({ name: "sluice_workers_missing", help, registers: [registry] }).set(peers.count - fresh.length);
    return registry;
  };
}
