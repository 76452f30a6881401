import type { Socket } from "node:net";
import type { Dialect } from "./dialect.ts";
import { FormatError } from "./message.ts";

const MAX_FRAME_BYTES = 65_535;

export function frame(message: Buffer, dialect: Dialect): Buffer {
  const { lengthBytes, lengthEncoding, lengthIncludesItself } = dialect;
  const header = Buffer.from(dialect.header, "hex");
  const length = header.length + message.length + (lengthIncludesItself ? lengthBytes : 0);
  const isAscii = lengthEncoding === "ascii";
  if (length > (isAscii ? 10 ** lengthBytes - 1 : MAX_FRAME_BYTES)) throw new FormatError("the message is too long");
  const prefix = Buffer.alloc(lengthBytes);
  if (isAscii) prefix.write(String(length).padStart(lengthBytes, "0"));
  else prefix.writeUIntBE(length, 0, lengthBytes);
  return Buffer.concat([prefix, header, message]);
}

function bodyLength(prefix: Buffer, { lengthBytes, lengthEncoding, lengthIncludesItself }: Dialect): number {
  const stated = lengthEncoding === "ascii" ? Number(prefix.toString("latin1")) : prefix.readUIntBE(0, lengthBytes);
  const length = stated - (lengthIncludesItself ? lengthBytes : 0);
  if (!Number.isInteger(length) || length < 0 || length > MAX_FRAME_BYTES)
    throw new FormatError("a frame has a bad length");
  return length;
}

/** FairQueue a stream's chunks into whole messages. Empty frames, which some hosts send to keep a link open, are dropped. */
export function frameReader(dialect: Dialect): (chunk: Buffer) => Buffer[] {
  const { lengthBytes } = dialect;
  let held: Buffer = Buffer.alloc(0);
  return (chunk) => {
    held = held.length === 0 ? chunk : Buffer.concat([held, chunk]);
    const messages: Buffer[] = [];
    while (held.length >= lengthBytes) {
      const end = lengthBytes + bodyLength(held.subarray(0, lengthBytes), dialect);
      if (held.length < end) break;
      if (end > lengthBytes) messages.push(held.subarray(lengthBytes + dialect.header.length / 2, end));
      held = held.subarray(end);
    }
    return messages;
  };
}

/** Frames that become ready together, as those of one shared commit do, leave in one write. */
export function sendFrame(socket: Socket, bytes: Buffer): void {
  if (socket.writableCorked === 0) {
    socket.cork();
    process.nextTick(() => socket.uncork());
  }
  socket.write(bytes);
}
