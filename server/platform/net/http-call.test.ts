import { createServer } from "node:http";
import { Agent } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { bindToLoopback } from "../../../chaos/wires/loopback.ts";
import { callHttp } from "./http-call.ts";

async function serverThat(answer) {
  const [seen, agent] = [[], new Agent({ connections: 1 })];
  const bound = await bindToLoopback(createServer((request, response) => seen.push(request.url) && answer(response)));
  onTestFinished(() => agent.destroy().then(bound.close));
  const call = (path, timeoutMs = 20_000) =>
    callHttp(agent, {
      url: new URL(path, `http://127.0.0.1:${bound.port}`),
      method: "POST",
      headers: {},
      body: "",
      timeoutMs,
      maxBytes: 10,
    });
  return { seen, call, agent };
}

test("a request that is given up before it leaves says so, and never leaves", async () => {
  const held = [];
  const { seen, call } = await serverThat((response) => (seen.length === 1 ? held.push(response) : response.end()));
  const first = call("/first");
  await expect.poll(() => held).toHaveLength(1);
  expect(await call("/queued", 20)).toMatchObject({ hasLeft: false });
  held[0].end();
  expect([(await first).status, (await call("/last")).status, seen]).toEqual([200, 200, ["/first", "/last"]]);
});

test("one that has left and is not answered may have been acted on", async () => {
  const { call } = await serverThat((response) => response.destroy());
  expect(await call("/")).toMatchObject({ hasLeft: true });
});

test("an endless answer gives its status and its start, with an error", async () => {
  const { call } = await serverThat((response) => response.writeHead(201).write("more than ten bytes"));
  expect(await call("/")).toMatchObject({ status: 201, error: { message: "the answer is longer than 10 bytes" } });
});

test("nothing leaves through a closed dispatcher", async () => {
  const { call, agent } = await serverThat((response) => response.end());
  await agent.destroy();
  expect(await call("/")).toMatchObject({ hasLeft: false });
});
