import { connect, createServer } from "node:net";
import { bindToLoopback } from "../../../../chaos/wires/loopback.ts";
import { CARDS } from "../../../testing/payer.ts";
import { describeConformance } from "../conformance/testing/index.ts";
import { DEFAULT_DIALECT, decode, frame, frameReader } from "./codec/index.ts";
import { CAPABILITIES } from "./index.ts";

function onMessage(socket, listener) {
  const read = frameReader(DEFAULT_DIALECT);
  socket.on("data", (chunk) => {
    for (const bytes of read(chunk)) {
      const { mti, fields } = decode(bytes, DEFAULT_DIALECT);
      // Sign-ons and echoes count their STANs apart.
      listener(frame(bytes, DEFAULT_DIALECT), mti.startsWith("08") ? undefined : fields[11]);
    }
  });
}

async function openWire({ links: { issuers }, timeoutMs, carry }) {
  const [link] = issuers;
  const server = createServer({ noDelay: true }, (gateway) => {
    const host = connect({ host: link.host, port: link.port, noDelay: true });
    const waiting = new Map();
    const ask = (request, stan) =>
      new Promise((resolve) => {
        waiting.set(stan, [...(waiting.get(stan) ?? []), resolve]);
        if (host.writable) host.write(request);
        else resolve();
      });
    onMessage(gateway, async (request, stan) => {
      const answer = await carry(stan, () => ask(request, stan));
      if (answer && gateway.writable) gateway.write(answer);
    });
    onMessage(host, (answer, stan) => waiting.get(stan)?.shift()?.(answer));
    gateway.on("close", () => host.destroy());
    host.on("error", () => {});
    host.on("close", () => {
      for (const resolve of [...waiting.values()].flat()) resolve();
      gateway.destroy();
    });
  });
  const wire = await bindToLoopback(server);
  return { ...wire, links: { issuers: [{ ...link, port: wire.port, timeoutMs }] } };
}

const netOf = ({ charged, credited = 0 }) => charged - credited;

describeConformance({
  name: "sandbox",
  capabilities: CAPABILITIES,
  openWire,
  pay: (_gateway, page) => page.enter(CARDS.visa),
  receive: (page) => page.receive(CARDS.visa),
  // The host refuses to reverse the sale, but not the return that follows.
  async payUnwanted(gateway, payment) {
    await payment.pay();
    await gateway.issuerFaults({ quirks: ["refuse-reversals"] });
    await payment.do("cancel").finally(() => gateway.issuerFaults({}));
  },
  async bookOf(gateway, { documents }) {
    const rrns = [...new Set(documents.flatMap(({ rrn }) => rrn ?? []))];
    const books = await Promise.all(rrns.map((rrn) => gateway.book(`?rrn=${rrn}`)));
    const sum = (part) => books.flatMap((book) => book.transactions).reduce((total, each) => total + part(each), 0);
    return { net: sum(netOf), held: sum(({ held }) => held) };
  },
  netTotal: async (gateway) => netOf((await gateway.book()).totals.RUB),
});
