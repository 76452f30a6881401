import fc from "fast-check";
import { expect, test } from "vitest";
import {
  DEFAULT_DIALECT,
  decode,
  dialectSchema,
  encode,
  FormatError,
  frame,
  frameReader,
  packPrivate,
  unpackPrivate,
} from "./index.ts";

const DIALECTS = [
  {},
  { lengthBytes: 4, lengthEncoding: "ascii", bitmap: "hex" },
  { lengthIncludesItself: true, header: "6000010000", fields: { 41: "ans16" } },
].map((given) => dialectSchema.parse(given));

const ALPHABETS = { n: "0123456789", an: "aZ09 ", ans: "aZ09 ~=/+" };

function anyValue({ type, lengthDigits, maxLength }) {
  const size = lengthDigits ? { maxLength: Math.min(maxLength, 40) } : { minLength: maxLength, maxLength };
  if (type === "b") return fc.uint8Array(size).map((bytes) => Buffer.from(bytes).toString("hex"));
  return fc.string({ unit: fc.constantFrom(...ALPHABETS[type]), ...size });
}

function anyMessage(dialect) {
  const fields = Object.fromEntries([...dialect.fields].map(([field, format]) => [field, anyValue(format)]));
  return fc.record({ mti: fc.constantFrom("0100", "0210", "0421"), fields: fc.record(fields, { requiredKeys: [] }) });
}

test.each(DIALECTS)("any messages survive a stream that is cut anywhere, in dialect %#", (dialect) => {
  const property = fc.property(
    fc.array(anyMessage(dialect), { maxLength: 3 }),
    fc.integer({ min: 1, max: 900 }),
    (messages, size) => {
      const stream = Buffer.concat(messages.map((message) => frame(encode(message, dialect), dialect)));
      const read = frameReader(dialect);
      const chunks = Array.from({ length: Math.ceil(stream.length / size) }, (_, index) =>
        stream.subarray(index * size, (index + 1) * size),
      );
      expect(chunks.flatMap(read).map((bytes) => decode(bytes, dialect))).toEqual(messages);
    },
  );
  fc.assert(property, { seed: 8583, numRuns: 30 });
});

test("a message that is cut short anywhere is refused", () => {
  const whole = encode(
    { mti: "0210", fields: { 2: "4111111111111111", 39: "00", 48: "abc", 90: "1" } },
    DEFAULT_DIALECT,
  );
  for (let length = 0; length < whole.length; length++) {
    expect(() => decode(whole.subarray(0, length), DEFAULT_DIALECT)).toThrow(FormatError);
  }
});

test("the wire form is as the dialect says", () => {
  const echo = { mti: "0800", fields: { 11: "7" } };
  const [standard, ascii] = DIALECTS.map((dialect) => frame(encode(echo, dialect), dialect).toString("latin1"));
  expect(standard).toBe("\x00\x120800\x00\x20\x00\x00\x00\x00\x00\x00000007");
  expect(ascii).toBe("002608000020000000000000000007");
});

test("a value that does not fit is refused without being quoted", () => {
  const send = (fields) => () => encode({ mti: "0200", fields }, DEFAULT_DIALECT);
  expect(send({ 2: "41111111111111111111" })).toThrow(/^field 2 is longer than 19$/);
  expect(send({ 43: "Пример" })).toThrow(/^field 43 is not of type ans$/);
});

test("private values go where the dialect puts them", () => {
  const dialect = dialectSchema.parse({ privateFields: { cvc: { field: 62 }, threeDsVersion: null } });
  const fields = packPrivate(
    { cvc: "123", eci: "05", authenticationValue: "EC02xx", threeDsVersion: "2.2.0" },
    dialect,
  );
  expect(fields).toEqual({ 62: "123", 48: "EC0205AV06EC02xx" });
  expect(unpackPrivate(fields, dialect)).toEqual({ cvc: "123", eci: "05", authenticationValue: "EC02xx" });
});
