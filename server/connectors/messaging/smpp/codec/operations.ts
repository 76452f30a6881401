// The bodies of a bind, of `data_sm`, and of `submit_sm` and `deliver_sm`, which share one layout.
import { COMMANDS, cString, type Pdu } from "./pdu.ts";

export interface Bind {
  systemId: string;
  password: string;
  systemType: string;
  version: number;
}

/** `ton` is the type of number, and `npi` the numbering plan. */
interface Address {
  ton: number;
  npi: number;
  address: string;
}

export interface ShortMessage {
  serviceType: string;
  from: Address;
  to: Address;
  esmClass: number;
  registeredDelivery: number;
  dataCoding: number;
  content: Buffer;
}

/** What a centre sends us, by `deliver_sm` or by `data_sm`. */
export interface Delivery extends Pick<ShortMessage, "esmClass" | "content"> {
  /** The optional parameters, by their tags. */
  options: Map<number, Buffer>;
}

/** Each call takes the next field, and throws if the body ends first. */
interface Fields {
  bytes(count: number): Buffer;
  byte(): number;
  text(): string;
  bytesLeft(): number;
}

function fieldsOf(body: Buffer): Fields {
  let at = 0;
  function bytes(count: number): Buffer {
    at += count;
    if (at > body.length) throw new Error("a PDU's body ends too soon");
    return body.subarray(at - count, at);
  }
  return {
    bytes,
    bytesLeft: () => body.length - at,
    byte: () => bytes(1).readUInt8(),
    text() {
      const end = body.indexOf(0, at);
      return bytes((end < 0 ? body.length : end) - at + 1)
        .toString("latin1")
        .slice(0, -1);
    },
  };
}

/** It asks for messages from no particular range of addresses. */
export function writeBind({ systemId, password, systemType, version }: Bind): Buffer {
  return Buffer.concat([...[systemId, password, systemType].map(cString), Buffer.of(version, 0, 0), cString("")]);
}

export function readBind(body: Buffer): Bind {
  const { text, byte } = fieldsOf(body);
  return { systemId: text(), password: text(), systemType: text(), version: byte() };
}

const writeAddress = ({ ton, npi, address }: Address): Buffer => Buffer.concat([Buffer.of(ton, npi), cString(address)]);

/** It is to go at once, with the centre's usual priority and period of validity. */
export function writeShortMessage(message: ShortMessage): Buffer {
  const { serviceType, from, to, esmClass, registeredDelivery, dataCoding, content } = message;
  const [protocolId, priority, replaces, cannedMessage] = [0, 0, 0, 0];
  const [scheduledFor, validUntil] = [cString(""), cString("")];
  return Buffer.concat([
    ...[cString(serviceType), writeAddress(from), writeAddress(to)],
    ...[Buffer.of(esmClass, protocolId, priority), scheduledFor, validUntil],
    ...[Buffer.of(registeredDelivery, replaces, dataCoding, cannedMessage, content.length), content],
  ]);
}

const addressIn = ({ byte, text }: Fields): Address => ({ ton: byte(), npi: byte(), address: text() });

function shortMessageIn(fields: Fields): ShortMessage {
  const { text, byte, bytes } = fields;
  const [serviceType, from, to, esmClass] = [
    text(),
    addressIn(fields),
    addressIn(fields),
    byte(),
    bytes(2),
    text(),
    text(),
  ];
  const [registeredDelivery, , dataCoding] = [byte(), byte(), byte(), byte()];
  return { serviceType, from, to, esmClass, registeredDelivery, dataCoding, content: bytes(byte()) };
}

/** Optional parameters, which follow the content, are not read. */
export const readShortMessage = (body: Buffer): ShortMessage => shortMessageIn(fieldsOf(body));

/** `data_sm` has its content only as an optional parameter. */
function dataMessageIn(fields: Fields): Omit<Delivery, "options"> {
  const [, , , esmClass] = [fields.text(), addressIn(fields), addressIn(fields), fields.byte(), fields.bytes(2)];
  return { esmClass, content: Buffer.alloc(0) };
}

const MESSAGE_PAYLOAD = 0x0424;
const OPTION_HEADER_BYTES = 4;

export function readDelivery({ command, body }: Pdu): Delivery {
  const fields = fieldsOf(body);
  const { esmClass, content } = (command === COMMANDS.dataSm ? dataMessageIn : shortMessageIn)(fields);
  const options = new Map<number, Buffer>();
  while (fields.bytesLeft() >= OPTION_HEADER_BYTES) {
    const header = fields.bytes(OPTION_HEADER_BYTES);
    options.set(header.readUInt16BE(), fields.bytes(header.readUInt16BE(2)));
  }
  return { esmClass, content: options.get(MESSAGE_PAYLOAD) ?? content, options };
}
