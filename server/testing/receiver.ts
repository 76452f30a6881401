import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";

/** A merchant's server on loopback. It records each request, and answers with whatever status `respond` gives, and its `headers`. */
export async function startReceiver() {
  const receiver = { url: "", requests: [], headers: {}, respond: async (_request) => 200 };
  const server = createServer(async (request, response) => {
    const seen = { path: request.url, headers: request.headers, body: await text(request) };
    receiver.requests.push(seen);
    response.writeHead(await receiver.respond(seen), { location: "/elsewhere", ...receiver.headers }).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  receiver.url = `http://127.0.0.1:${server.address().port}`;
  receiver.close = async () => {
    server.close();
    server.closeAllConnections();
  };
  return receiver;
}
