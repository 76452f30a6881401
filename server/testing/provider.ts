import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";
import { openProvider, providerSettings } from "../connectors/billpay/provider/index.ts";
import { createJsonClient } from "../connectors/signed-json/index.ts";
import { createAgent } from "./agent.ts";

let lastService = 100;

/** Holds whoever awaits `opened` until `open` is called. */
export function createGate() {
  const gate = {};
  gate.opened = new Promise((open) => Object.assign(gate, { open }));
  return gate;
}

/** A provider of the test's own beside the sandbox's, with a service and an agent. `respond` gives a status and a body. */
export async function ownProvider(gateway, respond, { scheme = "http", service, agent: options, ...settings } = {}) {
  const seen = { calls: [], requests: [], open: 0, most: 0 };
  const server = createServer(async (request, response) => {
    const asked = { method: request.method, path: request.url, body: JSON.parse((await text(request)) || "{}") };
    seen.calls.push(request.method);
    seen.requests.push(asked);
    seen.most = Math.max(seen.most, ++seen.open);
    const [status, body] = await respond(asked);
    seen.open--;
    response.writeHead(status).end(JSON.stringify(body));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const [{ port }, id] = [server.address(), ++lastService];
  const link = providerSettings(".").parse({
    name: `own-${id}`,
    url: `${scheme}://127.0.0.1:${port}`,
    secret: "s".repeat(32),
    ...settings,
  });
  const client = createJsonClient(gateway.deps, link.name, link);
  gateway.deps.providerLinks.push(openProvider(client, link));
  onTestFinished(() => client.close().then(() => void server.close()));
  await gateway.apply({ services: [{ id, code: link.name, name: "Услуга", provider: link.name, ...service }] });
  const agent = await createAgent(gateway, { services: [1, id], ...options });
  const pay = (count, given) =>
    agent.send(Array.from({ length: count }, () => agent.payment({ service: id, sum: 1_00, ...given })).join(""));
  return { id, seen, server, port, agent, pay };
}
