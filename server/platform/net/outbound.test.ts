import { expect, onTestFinished, test } from "vitest";
import { startReceiver } from "../../testing/receiver.ts";
import { clientAddress, inRanges, isPrivateAddress, LOOPBACK_RANGES } from "./addresses.ts";
import { createOutbound } from "./outbound.ts";

test("private addresses are told from public ones", () => {
  const hidden = [
    "127.0.0.1",
    "10.1.2.3",
    "172.31.0.1",
    "192.168.0.1",
    "169.254.0.9",
    "0.0.0.0",
    "::",
    "::1",
    "::ffff:10.0.0.1",
    "fd00::1",
    "fe80::1",
    ...["fe80::1%eth0", "100.64.0.1", "224.0.0.1", "255.255.255.255", "ff02::1", "::ffff:a00:1", "::10.0.0.1"],
    ...["64:ff9b::a00:1", "2002:a00:1::", "::ffff:0:a00:1", "2001:0:a00:1::1"],
  ];
  expect(hidden.filter((address) => !isPrivateAddress(address))).toEqual([]);
  expect(["172.32.0.1", "203.0.113.7", "::ffff:203.0.113.7", "2001:db8::1"].filter(isPrivateAddress)).toEqual([]);
});

test.each(["127.0.0.1", "localhost", "2130706433", "0x7f.1", "127.1", "[::ffff:127.0.0.1]"])(
  "loopback, as %s, is reached only when allowed",
  async (host) => {
    const receiver = await startReceiver();
    const [closed, open] = [createOutbound([]), createOutbound(LOOPBACK_RANGES)];
    onTestFinished(() => Promise.all([receiver.close(), closed.close(), open.close()]));
    const message = { url: receiver.url.replace("127.0.0.1", host), headers: {}, body: "" };
    expect((await closed.post(message)).error).toMatch(/is a private address/);
    expect(receiver.requests).toEqual([]);
    expect(await open.post({ ...message, url: receiver.url })).toEqual({ status: 200, body: Buffer.alloc(0) });
  },
);

test("a redirect is an answer, and is not followed", async () => {
  const [receiver, outbound] = [await startReceiver(), createOutbound(LOOPBACK_RANGES)];
  onTestFinished(() => Promise.all([receiver.close(), outbound.close()]));
  for (const status of [301, 302, 303, 307, 308]) {
    receiver.respond = async () => status;
    expect(await outbound.post({ url: `${receiver.url}/hook`, headers: {}, body: "" })).toMatchObject({ status });
  }
  expect(receiver.requests.map(({ path }) => path)).toEqual(Array(5).fill("/hook"));
});

test.each([
  { peer: "203.0.113.7", forwarded: "198.51.100.1", client: "203.0.113.7" },
  { peer: "10.0.0.1", forwarded: "192.0.2.9, 198.51.100.1, 10.0.0.2", client: "198.51.100.1" },
  { peer: "::ffff:10.0.0.1", forwarded: "nonsense", client: "10.0.0.1" },
])("from $peer, forwarded for $forwarded, the client is $client", ({ peer, forwarded, client }) => {
  expect(clientAddress(peer, forwarded, inRanges(["10.0.0.0/8"]))).toBe(client);
});
