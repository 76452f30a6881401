import { collectDefaultMetrics, Registry } from "prom-client";
import type { Acquirer } from "../core/payments/index.ts";
import { errorMessage, OperatorError } from "../platform/errors.ts";
import { listen } from "../platform/net/listener.ts";
import type { Platform } from "../platform/platform.ts";
import type { HttpDeps } from "../routes/http/deps.ts";
import { type NodeState, stateReader } from "./state.ts";
import { meterAcquirers, meterRequests } from "./traffic.ts";
import { readerOfNode } from "./whole-node.ts";

export interface Metrics {
  meterRequest: HttpDeps["meterRequest"];
  meterAcquirer(link: Acquirer): Acquirer;
  close(): Promise<void>;
}

/** Serves `GET /metrics` on a port of its own, which has no authentication and no other route. */
export async function serveMetrics(platform: Platform, node: NodeState, host: string, port: number): Promise<Metrics> {
  const listener = await listen(host, port).catch((error: unknown) => {
    throw new OperatorError(errorMessage(error).replace("set PORT", "set SLUICE_METRICS_PORT"));
  });
  const traffic = new Registry();
  collectDefaultMetrics({ register: traffic });
  const readState = stateReader(platform, node);
  const readOwn = async (): Promise<Registry> => Registry.merge([traffic, await readState()]);
  const read = platform.peers ? readerOfNode(platform.peers, readOwn) : readOwn;
  listener.serve(async (request, response) => {
    if (request.method !== "GET" || request.url?.split("?")[0] !== "/metrics")
      return void response.writeHead(404).end();
    try {
      const text = await (await read()).metrics();
      response.writeHead(200, { "content-type": traffic.contentType }).end(text);
    } catch (err) {
      platform.log.error({ err }, "the metrics could not be gathered");
      response.writeHead(500).end();
    }
  });
  platform.log.info({ url: `${listener.url}/metrics` }, "serving metrics");
  return { meterRequest: meterRequests(traffic), meterAcquirer: meterAcquirers(traffic), close: listener.close };
}
