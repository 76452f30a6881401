// An SMS centre that speaks SMPP 3.4, and sends nothing to any phone.
import { once } from "node:events";
import { createServer, type Server, type Socket } from "node:net";
import { z } from "zod";
import {
  COMMANDS,
  createPduReader,
  cString,
  isResponse,
  type Pdu,
  readBind,
  readShortMessage,
  responseTo,
  type ShortMessage,
  STATUSES,
  writePdu,
  writeShortMessage,
} from "../../../server/connectors/messaging/smpp/codec/index.ts";
import { derive } from "../../secrets.ts";
import { createInbox, type Inbox } from "./inbox.ts";

/** What is done with one `submit_sm`. A number is the status with which it is refused. */
const fate = z
  .enum(["accept", "throttle", "lose", "mute", "late", "drop", "unbind", "garble"])
  .or(z.int().positive().max(0xffff));

export const faultsSchema = z.strictObject({
  /** It hangs up on every connection. */
  offline: z.boolean().default(false),
  /** It keeps its connections, and answers nothing on them. */
  silent: z.boolean().default(false),
  /** The status with which it refuses every bind, or 0. */
  refuseBinds: z.int().min(0).max(0xffff).default(0),
  /** How it gives a report of delivery: as text, as optional parameters with no text, or as those in a `data_sm`. */
  reports: z.enum(["text", "parameters", "data_sm"]).default("text"),
  /** The fates of the next parts, in turn. */
  submits: z.array(fate).default([]),
});
export type Faults = z.output<typeof faultsSchema>;

export interface SmsCentre {
  server: Server;
  /** For a listener of the caller's own, such as one with TLS. */
  serve(socket: Socket): void;
  account: { systemId: string; password: string };
  inbox: Inbox;
  /** The answers that the fate `late` has held back are sent now. */
  setFaults(faults: Faults): void;
  counts: Record<"binds" | "unbinds" | "enquiries" | "reportsAnswered" | "nacks", number>;
  close(): Promise<void>;
}

export const UNKNOWN_PHONE = "79130000000";
export const UNREACHABLE_PHONE = "79130000001";
const VERSION_3_4 = 0x34;
const IS_REPORT = 0x04;

const DELIVERIES: readonly number[] = [COMMANDS.deliverSm, COMMANDS.dataSm];

function reportOn({ from, to }: ShortMessage, id: string, form: Faults["reports"]): Buffer {
  const [delivered, state, stateCode] =
    to.address === UNREACHABLE_PHONE ? ["000", "UNDELIV", 5] : ["001", "DELIVRD", 2];
  const now = new Date().toISOString().replace(/\D/g, "").slice(2, 12);
  const text = `id:${id} sub:001 dlvrd:${delivered} submit date:${now} done date:${now} stat:${state} err:000 text:`;
  const report = { serviceType: "", from: to, to: from, esmClass: IS_REPORT, registeredDelivery: 0, dataCoding: 0 };
  if (form === "text") return writeShortMessage({ ...report, content: Buffer.from(text) });
  const addresses = [to, from].flatMap(({ ton, npi, address }) => [Buffer.of(ton, npi), cString(address)]);
  const fields =
    form === "data_sm"
      ? [cString(""), ...addresses, Buffer.of(IS_REPORT, 0, 0)]
      : [writeShortMessage({ ...report, content: Buffer.alloc(0) })];
  const receiptedMessageId = [Buffer.of(0x00, 0x1e, 0, id.length + 1), cString(id)];
  const messageState = Buffer.of(0x04, 0x27, 0, 1, stateCode);
  return Buffer.concat([...fields, ...receiptedMessageId, messageState]);
}

export function createSmsCentre(seed: string): SmsCentre {
  const account = { systemId: "sluice", password: derive(seed, "smsc").toString("hex", 0, 4) };
  const inbox = createInbox();
  const counts = { binds: 0, unbinds: 0, enquiries: 0, reportsAnswered: 0, nacks: 0 };
  const sockets = new Set<Socket>();
  const heldBack: (() => void)[] = [];
  let faults = faultsSchema.parse({});
  let [lastId, sequence] = [0, 0];

  function statusOfBind(body: Buffer): number {
    const { systemId, password, systemType, version } = readBind(body);
    if (faults.refuseBinds) return faults.refuseBinds;
    if (systemId !== account.systemId) return STATUSES.RINVSYSID;
    if (password !== account.password) return STATUSES.RINVPASWD;
    if (systemType.length > 12) return STATUSES.RINVSYSTYP;
    return version === VERSION_3_4 ? STATUSES.ROK : STATUSES.RBINDFAIL;
  }

  function serve(socket: Socket): void {
    const read = createPduReader();
    const write = (pdu: Pdu): unknown => socket.writable && socket.write(writePdu(pdu));
    const ask = (command: number, body: Buffer = Buffer.alloc(0)): unknown =>
      write({ command, status: 0, sequence: ++sequence, body });
    let boundAs: number | undefined;

    function submit(pdu: Pdu): unknown {
      const message = readShortMessage(pdu.body);
      const given = faults.submits.shift() ?? "accept";
      if (typeof given === "number") return write(responseTo(pdu, given));
      if (given === "throttle") return write(responseTo(pdu, STATUSES.RTHROTTLED));
      if (given === "lose") return socket.destroy();
      if (given === "unbind") return ask(COMMANDS.unbind);
      if (given === "garble") return socket.write("HTTP/1.1 400 Bad Request\r\n\r\n");
      if (!/^\d{7,15}$/.test(message.to.address) || message.to.address === UNKNOWN_PHONE)
        return write(responseTo(pdu, STATUSES.RINVDSTADR));
      if (!inbox.take(message)) return write(responseTo(pdu, STATUSES.RINVMSGLEN));
      const id = String(++lastId);
      function accept(): void {
        write(responseTo(pdu, STATUSES.ROK, cString(id)));
        if (message.registeredDelivery && boundAs === COMMANDS.bindTransceiver)
          ask(
            faults.reports === "data_sm" ? COMMANDS.dataSm : COMMANDS.deliverSm,
            reportOn(message, id, faults.reports),
          );
      }
      if (given === "drop") return socket.destroy();
      if (given === "late") return heldBack.push(accept);
      return given === "accept" && accept();
    }

    function take(pdu: Pdu): unknown {
      const { command } = pdu;
      if (command === COMMANDS.genericNack) return counts.nacks++;
      if (isResponse(pdu)) return DELIVERIES.includes(command & 0xffff) && pdu.status === 0 && counts.reportsAnswered++;
      if (command === COMMANDS.bindTransceiver || command === COMMANDS.bindTransmitter) {
        const status = boundAs ? STATUSES.RALYBND : statusOfBind(pdu.body);
        // A refusal has no body.
        if (status !== STATUSES.ROK) return write(responseTo(pdu, status));
        boundAs = command;
        counts.binds++;
        return write(responseTo(pdu, status, cString("sandbox")));
      }
      if (!boundAs) return write(responseTo(pdu, STATUSES.RINVBNDSTS));
      if (command === COMMANDS.submitSm) return submit(pdu);
      if (command !== COMMANDS.enquireLink && command !== COMMANDS.unbind)
        return write({ ...responseTo(pdu, STATUSES.RINVCMDID), command: COMMANDS.genericNack });
      counts[command === COMMANDS.unbind ? "unbinds" : "enquiries"]++;
      if (command === COMMANDS.unbind) boundAs = undefined;
      return write(responseTo(pdu));
    }

    sockets.add(socket);
    socket.on("close", () => sockets.delete(socket)).on("error", () => socket.destroy());
    socket.on("data", (chunk: Buffer) => {
      try {
        for (const pdu of read(chunk)) if (!faults.silent && !socket.destroyed) take(pdu);
      } catch {
        socket.destroy();
      }
    });
    if (faults.offline) socket.destroy();
  }

  function hangUp(): void {
    for (const socket of sockets) socket.destroy();
  }

  const server = createServer({ noDelay: true }, serve);
  return {
    ...{ server, serve, account, inbox, counts },
    setFaults(given) {
      faults = given;
      for (const answer of heldBack.splice(0)) answer();
      if (faults.offline) hangUp();
    },
    async close() {
      const closed = once(server.close(), "close");
      hangUp();
      await closed;
    },
  };
}
