import cluster from "node:cluster";
import { constants } from "node:crypto";
import { once, setMaxListeners } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { errorCode, errorMessage, OperatorError } from "../errors.ts";

export interface TlsIdentity {
  cert: string;
  key: string;
}

export interface Listener {
  url: string;
  /** Until this is called, every request gets 503. */
  serve(handler: RequestListener): void;
  /** Lets running requests finish, even those whose clients have gone, for `DRAIN_MS` at most. */
  close(): Promise<void>;
}

const DRAIN_MS = 20_000;
const START_MS = 10_000;
const MAX_CONNECTIONS = 20_000;
/** Past Node's own 511, the kernel would drop a burst of new connections that we have room for. */
const BACKLOG = 4096;

/** How long a client may take over the TLS handshake or the headers, over the whole request, and with no byte moving. */
const PATIENCE = { headersMs: 15_000, requestMs: 30_000, silenceMs: 60_000 };

function reachableHost(host: string): string {
  if (host === "0.0.0.0" || host === "::") return "127.0.0.1";
  return host.includes(":") ? `[${host}]` : host;
}

/** Binds before the application exists, so a busy port fails first and the application can be told its address. */
export async function listen(host: string, port: number, tls?: TlsIdentity, patience = PATIENCE): Promise<Listener> {
  const served = new AbortController();
  setMaxListeners(0, served.signal);
  let handler: RequestListener = async (request, response) => {
    // The node's other processes are serving, so one that takes another's place keeps its first requests until it can.
    if (cluster.isWorker) await sleep(START_MS, undefined, { signal: served.signal, ref: false }).catch(() => {});
    return served.signal.aborted ? handler(request, response) : response.writeHead(503, { "retry-after": "1" }).end();
  };
  let running = 0;
  const dispatch: RequestListener = (request, response) => {
    // A handler goes on after its client has gone, and an answer is still being written after its handler has returned.
    running += 2;
    response.once("close", () => running--);
    // Silence while a handler is at work is ours, not the client's.
    response.on("timeout", () => response.headersSent && response.destroy());
    if (!server.listening) response.setHeader("connection", "close");
    void Promise.resolve(handler(request, response)).finally(() => running--);
  };
  const timeouts = {
    headersTimeout: patience.headersMs,
    requestTimeout: patience.requestMs,
    connectionsCheckingInterval: Math.ceil(patience.headersMs / 15),
  };
  // A client certificate is asked for but not demanded: each route that needs one checks it against its own trust.
  // Sessions are not resumed, because a resumed one has lost the chain behind that certificate.
  const server = tls
    ? createTlsServer(
        {
          ...tls,
          ...timeouts,
          handshakeTimeout: patience.headersMs,
          minVersion: "TLSv1.2",
          requestCert: true,
          rejectUnauthorized: false,
          secureOptions: constants.SSL_OP_NO_TICKET,
        },
        dispatch,
      )
    : createServer(timeouts, dispatch);
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket.once("close", () => sockets.delete(socket))));
  server.timeout = patience.silenceMs;
  server.maxConnections = MAX_CONNECTIONS;
  try {
    await once(server.listen({ port, host, backlog: BACKLOG }), "listening");
  } catch (error) {
    const cause = errorCode(error) === "EADDRINUSE" ? "the port is in use; set PORT to another" : errorMessage(error);
    throw new OperatorError(`cannot listen on ${host}:${port}: ${cause}`);
  }
  return {
    url: `${tls ? "https" : "http"}://${reachableHost(host)}:${(server.address() as AddressInfo).port}`,
    serve(next) {
      handler = next;
      served.abort();
    },
    async close() {
      if (!server.listening) return;
      const closed = once(server.close(), "close");
      for (let waitedMs = 0; running > 0 && waitedMs < DRAIN_MS; waitedMs += 20) await sleep(20);
      // Browsers open connections ahead of need, and one that has sent nothing would otherwise be waited for.
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
