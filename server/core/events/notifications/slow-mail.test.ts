import { once } from "node:events";
import { Socket } from "node:net";
import { text } from "node:stream/consumers";
import { SMTPServer } from "smtp-server";
import { expect, onTestFinished, test, vi } from "vitest";
import { openMailer } from "../../../connectors/messaging/mail/index.ts";
import { MINUTE_MS, SECOND_MS } from "../../../platform/clock.ts";
import { createOutbound } from "../../../platform/net/outbound.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { createGate } from "../../../testing/provider.ts";
import { enqueue, mailChannel, NO_OUTBOX, startOutbox } from "./index.ts";

const gateway = useGateway();
const MAIL = { to: ["a@b.example"], senderName: "S", subject: "S", text: "T" };

/** It takes each message whole, and says so only when the gate opens. */
async function slowServer() {
  const [received, gate] = [[], createGate()];
  const server = new SMTPServer({
    ...{ disabledCommands: ["STARTTLS", "AUTH"], disableReverseLookup: true, closeTimeout: 1 },
    async onData(stream, _session, done) {
      received.push(await text(stream));
      await gate.opened;
      done();
    },
  }).on("error", () => {});
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  const { port } = server.server.address();
  return {
    received,
    gate,
    mailer: openMailer({ host: "127.0.0.1", port, security: "none", from: "pay@gateway.example" }),
  };
}

test("a send that outlasts its first lease is repeated by neither of two nodes", async () => {
  const [{ partyId }, { received, gate, mailer }] = [await gateway.shop(), await slowServer()];
  const { db, clock } = gateway.deps;
  const channels = [mailChannel("slow")];
  const nodes = [1, 2].map(() => startOutbox({ ...gateway.deps, channels, mailer, outbound: createOutbound([]) }));
  onTestFinished(() => Promise.all([gate.open(), ...nodes.map((node) => node.stop())]));
  const notice = { channel: "slow", type: "mail", payload: MAIL, addressed: true };
  await db.commit([enqueue(NO_OUTBOX, { partyId, terminalId: 1, orderId: null }, notice, clock.now())]);
  await expect.poll(() => received).toHaveLength(1);
  const stored = async () => (await gateway.sql`select * from notifications where party_id = ${partyId}`)[0];
  for (let step = 0; step < 4; step++) {
    gateway.clock.advance(15 * SECOND_MS);
    await expect.poll(async () => new Date((await stored()).due_at) - clock.now()).toBeGreaterThan(20 * SECOND_MS);
  }
  gate.open();
  await expect.poll(stored).toMatchObject({ state: "delivered", tries: 1 });
  expect(received).toHaveLength(1);
});

test("a mail server has ten minutes to answer, and a shutdown does not wait for that", async () => {
  const { received, mailer } = await slowServer();
  const setTimeouts = vi.spyOn(Socket.prototype, "setTimeout");
  onTestFinished(() => setTimeouts.mockRestore());
  const sent = mailer.send("id", MAIL);
  await expect.poll(() => received).toHaveLength(1);
  expect(setTimeouts).toHaveBeenCalledWith(10 * MINUTE_MS);
  mailer.close();
  expect(await sent).toMatchObject({ verdict: "cut-off" });
});
