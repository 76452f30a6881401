import { Counter, Histogram, type Registry } from "prom-client";
import type { Acquirer } from "../core/payments/index.ts";
import type { HttpDeps } from "../routes/http/deps.ts";

const SECONDS = [0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30];

/** The route is a pattern of ours, never the path, so no caller can add to the labels. */
export function meterRequests(registry: Registry): HttpDeps["meterRequest"] {
  const requests = new Counter({
    name: "sluice_http_requests_total",
    help: "Requests answered",
    labelNames: ["route", "status"],
    registers: [registry],
  });
  const durations = new Histogram({
    name: "sluice_http_request_duration_seconds",
    help: "Time until the answer was ready",
    labelNames: ["route"],
    buckets: SECONDS,
    registers: [registry],
  });
  return (route, status, durationMs) => {
    requests.inc({ route, status });
    durations.observe({ route }, durationMs / 1000);
  };
}

export function meterAcquirers(registry: Registry): (link: Acquirer) => Acquirer {
  const answers = new Counter({
    name: "sluice_issuer_requests_total",
    help: "Card messages, by what came of them: approved, declined, not-found, unknown or not-sent",
    labelNames: ["link", "kind", "outcome"],
    registers: [registry],
  });
  const durations = new Histogram({
    name: "sluice_issuer_request_duration_seconds",
    help: "Time until the issuer answered, or we gave up",
    labelNames: ["link"],
    buckets: SECONDS,
    registers: [registry],
  });
  return (link) => ({
    ...link,
    async send(request) {
      const stop = durations.startTimer({ link: link.name });
      const answer = await link.send(request);
      if (answer.outcome !== "not-sent") stop();
      answers.inc({ link: link.name, kind: request.document.kind, outcome: answer.outcome });
      return answer;
    },
  });
}
