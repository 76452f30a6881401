import { once } from "node:events";
import { get } from "node:http";
import { connect } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { getRequestListener } from "@hono/node-server";
import { expect, onTestFinished, test } from "vitest";
import { listen } from "./listener.ts";

test("closing waits for a handler whose client has gone", async () => {
  const listener = await listen("127.0.0.1", 0);
  const events = [];
  const handle = async (_request, { outgoing }) => {
    client.destroy();
    await once(outgoing, "close");
    events.push("client gone");
    await sleep(200);
    events.push("handler done");
    return new Response();
  };
  listener.serve(getRequestListener(handle, { overrideGlobalObjects: false }));
  const client = get(listener.url).on("error", () => {});
  await expect.poll(() => events, { interval: 5 }).toContain("client gone");
  await listener.close();
  expect(events).toEqual(["client gone", "handler done"]);
});

async function impatient(handler) {
  const listener = await listen("127.0.0.1", 0, undefined, { headersMs: 150, requestMs: 300, silenceMs: 200 });
  onTestFinished(listener.close);
  listener.serve(handler);
  return listener;
}

test.each([
  { client: "says nothing", start: "", drip: "" },
  { client: "never ends its headers", start: "GET / HTTP/1.1\r\nHost: a\r\nSlow: ", drip: "a" },
  { client: "never ends its body", start: "POST / HTTP/1.1\r\nHost: a\r\nContent-Length: 999999\r\n\r\n", drip: "a" },
])("a client that $client is cut off", async ({ start, drip }) => {
  const { url } = await impatient((request) => request.resume());
  const socket = connect(new URL(url).port, "127.0.0.1")
    .on("error", () => {})
    .resume();
  socket.write(start);
  const dripping = setInterval(() => socket.write(drip), 20);
  onTestFinished(() => clearInterval(dripping));
  await expect.poll(() => socket.destroyed).toBe(true);
});

test("a client that never reads its answer is cut off", async () => {
  let isCutOff = false;
  const { url } = await impatient((_request, response) => {
    response.on("close", () => (isCutOff = true)).write(Buffer.alloc(32 * 1024 * 1024));
  });
  const socket = connect(new URL(url).port, "127.0.0.1").on("error", () => {});
  onTestFinished(() => socket.destroy());
  socket.write("GET / HTTP/1.1\r\nHost: a\r\n\r\n");
  await expect.poll(() => isCutOff).toBe(true);
});

test("a handler that takes longer than a client may is still heard", async () => {
  const listener = await listen("127.0.0.1", 0);
  onTestFinished(listener.close);
  listener.serve(async (request, response) => {
    await once(request.socket.setTimeout(20), "timeout");
    response.end("late");
  });
  expect(await (await fetch(listener.url)).text()).toBe("late");
});
