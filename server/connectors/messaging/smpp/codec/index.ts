// SMPP 3.4 on the wire. It imports nothing else of ours, so the sandbox may use it too.
export { GSM_ESCAPE, readGsm, writeGsm } from "./gsm.ts";
export {
  type Bind,
  type Delivery,
  readBind,
  readDelivery,
  readShortMessage,
  type ShortMessage,
  writeBind,
  writeShortMessage,
} from "./operations.ts";
export { COMMANDS, createPduReader, cString, isResponse, type Pdu, responseTo, writePdu } from "./pdu.ts";
export { describeStatus, STATUSES } from "./statuses.ts";
