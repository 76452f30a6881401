export { DEFAULT_DIALECT, type Dialect, dialectSchema } from "./dialect.ts";
export { frame, frameReader, sendFrame } from "./framing.ts";
export { answerType, decode, encode, type Fields, FormatError, isRequest, type Message } from "./message.ts";
export { type PrivateValues, packPrivate, unpackPrivate } from "./private-fields.ts";
