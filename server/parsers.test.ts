// Every parser of ours, on damaged input: it gives a value or its own kind of refusal, and it ends.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { readPaylogicTime, writePaylogicTime } from "../agent-protocol/paylogic/index.ts";
import {
  issueGostCertificate,
  newGostKey,
  readGostCertificate,
  readGostPrivateKey,
  signGost,
  verifyGost,
  writeGostPrivateKey,
} from "../agent-protocol/signing/index.ts";
import { readPem, writePem } from "../agent-protocol/signing/pem.ts";
import { element, parseXml, writeXml } from "../agent-protocol/xml/index.ts";
import { parseExpiry } from "../checkout/card/expiry.ts";
import {
  DEFAULT_DIALECT,
  decode,
  encode,
  FormatError,
  frame,
  frameReader,
  unpackPrivate,
} from "./connectors/acquirers/iso8583/codec/index.ts";
import { readRateFile } from "./connectors/settlement/rate-files/index.ts";
import { fieldRuleSchema, problemsIn } from "./core/billpay/catalogue/fields.ts";
import { readPayerDocument } from "./core/billpay/registry/index.ts";
import { readSettlementFile } from "./core/finance/clearing/settlement-file.ts";
import { parseAmount } from "./core/money/index.ts";
import { networkOf } from "./core/payments/risk/index.ts";
import { maskIfCard } from "./core/vault/index.ts";
import { readSettings } from "./platform/config/settings.ts";
import { certificatePem, rsaPublicKey } from "./platform/crypto/pem.ts";
import { OperatorError } from "./platform/errors.ts";
import { FileFault, valueAt } from "./platform/files/table-file/index.ts";
import { readPublicId } from "./platform/ids.ts";
import { clientAddress } from "./platform/net/addresses.ts";
import { packageRoot } from "./platform/package-root.ts";
import { isEmail, normalisePhone, readDateTime, readNumber } from "./platform/readers/index.ts";
import { decodeJson } from "./routes/http/body.ts";
import { excessIn } from "./routes/http/json-size.ts";
import { maskBody } from "./routes/http/masking.ts";
import { readDate as readAgentDate, readSum } from "./routes/vseplatezhi-agent/wire.ts";
import { parseForm } from "./routes/vseplatezhi-merchant/form.ts";
import { damaged, runs } from "./testing/fuzz.ts";

const example = (name) => readFileSync(join(packageRoot, "examples", name));
const asText = (read) => (bytes) => read(bytes.toString());

const key = { ...newGostKey("gost2012-256"), secret: "1234567890abcdef" };
const certificate = issueGostCertificate(key, {
  commonName: "Agent",
  notBefore: new Date(0),
  notAfter: new Date(2e12),
});
const iso = encode(
  { mti: "0210", fields: { 2: "4111111111111111", 4: "100", 39: "00", 48: "0103abc", 90: "1" } },
  DEFAULT_DIALECT,
);
const XML =
  '<?xml version="1.0" encoding="utf-8"?><request point="1"><a b="&#1071;&amp;">я<![CDATA[<]]></a><!-- c --></request>';
const JSON_TEXT = '{"amount":100,"metadata":{"a":"\\u044f\\"","b":[1e3,null,{"password":"x"}]}}';
const BANK_RATES =
  '<ValCurs Date="31.01.2027"><Valute><CharCode>USD</CharCode><Nominal>1</Nominal><Value>90,1234</Value></Valute></ValCurs>';

async function readSettlement(bytes) {
  const records = [];
  for await (const record of readSettlementFile([bytes])) records.push(record);
  return records;
}

/** A sound sample, the parser, and the one class of error that it may throw. */
const PARSERS = {
  "an ISO 8583 message": [
    iso,
    (bytes) => unpackPrivate(decode(bytes, DEFAULT_DIALECT).fields, DEFAULT_DIALECT),
    FormatError,
  ],
  "ISO 8583 frames": [frame(iso, DEFAULT_DIALECT), (bytes) => frameReader(DEFAULT_DIALECT)(bytes), FormatError],
  XML: [XML, parseXml],
  "XML in UTF-16": [Buffer.from(`\ufeff${XML}`, "utf16le"), parseXml],
  JSON: [JSON_TEXT, decodeJson],
  "a form": ["amount=1.00&description=%D1%8F+a&sign=ab", parseForm],
  "XML for the request log": [XML, maskBody],
  "JSON for the request log": [JSON_TEXT, maskBody],
  "a settlement file": [example("settlement.csv"), readSettlement, FileFault],
  "a rate file": [example("rates.csv"), readRateFile, FileFault],
  "the Bank of Russia's rates": [BANK_RATES, readRateFile, FileFault],
  "a cell's date": ["31 Jan 2027 09:00:00", asText((text) => valueAt("here", readDateTime(text))), FileFault],
  "a cell's number": ["(1 234,50)", asText((text) => valueAt("here", readNumber(text, { decimals: 2 }))), FileFault],
  "a GOST certificate's DER": [
    readPem("CERTIFICATE", certificate),
    (der) => readGostCertificate(writePem("CERTIFICATE", der)),
    Error,
  ],
  "a GOST key's DER": [
    readPem("PRIVATE KEY", writeGostPrivateKey(key)),
    (der) => readGostPrivateKey(writePem("PRIVATE KEY", der)),
    Error,
  ],
  PEM: [
    certificate,
    asText((text) => [readPem("CERTIFICATE", text), certificatePem.safeParse(text), rsaPublicKey.safeParse(text)]),
  ],
  "a field's pattern": ["^(\\d{3,10}|[а-я]+)+$", asText(usePattern)],
  "an amount": ["1234.50", asText((text) => parseAmount(text, "RUB"))],
  "an agent's sum": ["1234.50", asText(readSum)],
  "a Pay-logic time": ["2027-01-31T12:00:00+0300", asText((text) => readPaylogicTime(text)?.toISOString())],
  "a VsePlatezhi time": ["31/01/2027 12:00:00", asText((text) => readAgentDate(text)?.toISOString())],
  "a phone": ["8 (913) 000-00-03", asText(normalisePhone)],
  "an email address": ["payer@example.com", asText(isEmail)],
  "a card's expiry": ["03/2031", asText(parseExpiry)],
  "a text with a card in it": ["by 4111 1111 1111 1111.", asText(maskIfCard)],
  "a public id": [`pay_${"ab".repeat(16)}`, asText((text) => readPublicId("pay", text))],
  "a payer's document": ["7707083893", asText((text) => readPayerDocument("inn", text))],
  "a forwarded address": ["2001:db8::1, 10.0.0.1", asText((text) => networkOf(clientAddress("::1", text, () => true)))],
  settings: ["http://10.0.0.1", asText((text) => readSettings({ SLUICE_PUBLIC_URL: text })), OperatorError],
};

function usePattern(pattern) {
  const rule = fieldRuleSchema.safeParse({ code: "account", name: "Account", pattern }).data;
  return rule && problemsIn([rule], [{ name: "account", value: `${"1".repeat(200)}!` }], "RUB");
}

async function survives([, parse, Refusal], bytes) {
  try {
    await parse(bytes);
  } catch (error) {
    if (error.constructor !== Refusal) throw error;
  }
}

test.each(Object.keys(PARSERS))("%s: damage is refused or read, and never crashes", async (name) => {
  const [sample, parse] = PARSERS[name];
  expect(await parse(Buffer.from(sample))).toBeTruthy();
  await fc.assert(
    fc.asyncProperty(damaged(sample), (bytes) => survives(PARSERS[name], bytes)),
    runs(100),
  );
});

// A parser that takes time by the square of its input does not get through this within the test's time-out.
test.each(Object.keys(PARSERS))("%s: a long run of one character does not hang", async (name) => {
  const sample = Buffer.from(PARSERS[name][0]);
  for (const character of [" ", "1", "\n"]) {
    for (const at of [1, sample.length - 12].map((place) => Math.max(0, place))) {
      const stretched = Buffer.concat([sample.subarray(0, at), Buffer.alloc(300_000, character), sample.subarray(at)]);
      await expect(survives(PARSERS[name], stretched)).resolves.toBeUndefined();
    }
  }
});

test("ISO 8583 frames come out the same however the stream is cut", () => {
  const stream = Buffer.concat([iso, iso.subarray(0, 9), iso].map((message) => frame(message, DEFAULT_DIALECT)));
  const property = fc.property(fc.array(fc.nat(stream.length)), (cuts) => {
    const [read, ends] = [frameReader(DEFAULT_DIALECT), [...cuts.toSorted((a, b) => a - b), stream.length]];
    expect(ends.flatMap((end, index) => read(stream.subarray(ends[index - 1] ?? 0, end)))).toEqual([
      iso,
      iso.subarray(0, 9),
      iso,
    ]);
  });
  fc.assert(property, runs(50));
});

const anyText = fc.string({ unit: "binary" });

test("any text is written as XML that parses, and comes back whole if XML can carry it", () => {
  const property = fc.property(anyText, (text) => {
    const { root } = parseXml(Buffer.from(writeXml(element("a", { b: text }, text))));
    const carried = text.replace(/[^\P{Cc}\t\r\n]|[\ufffe\uffff]/gu, "\ufffd");
    expect([root.attributes.b, root.text]).toEqual([carried, carried.trim()]);
  });
  fc.assert(property, runs(100));
});

test("a form is read as a browser wrote it", () => {
  const property = fc.property(fc.uniqueArray(fc.tuple(anyText, anyText), { selector: ([name]) => name }), (fields) => {
    expect(new Map(Object.entries(parseForm(Buffer.from(String(new URLSearchParams(fields)))).form))).toEqual(
      new Map(fields),
    );
  });
  fc.assert(property, runs(100));
});

test("JSON's depth is measured right whatever its texts hold", () => {
  const depthOf = (value) =>
    typeof value === "object" && value ? 1 + Math.max(0, ...Object.values(value).map(depthOf)) : 0;
  const value = fc.jsonValue({ maxDepth: 4, stringUnit: fc.constantFrom(...'"\\[]{},я') });
  const property = fc.property(value, fc.constantFrom(32, 33), (inner, depth) => {
    const around = depth - depthOf(inner);
    const json = Buffer.from("[".repeat(around) + JSON.stringify(inner) + "]".repeat(around));
    expect(excessIn(json)).toBe(depth > 32 ? "is nested deeper than 32" : undefined);
  });
  fc.assert(property, runs(100));
});

test("a Pay-logic time is read back in any zone", () => {
  const property = fc.property(
    fc.integer({ min: 1e5, max: 4e9 }),
    fc.integer({ min: -720, max: 840 }),
    (seconds, offset) => {
      expect(readPaylogicTime(writePaylogicTime(new Date(seconds * 1000), offset))).toEqual(new Date(seconds * 1000));
    },
  );
  fc.assert(property, runs(100));
});

test("a damaged GOST signature never verifies", () => {
  const [data, publicKey] = [Buffer.from("packet"), readGostCertificate(certificate)];
  const signature = signGost(key, data);
  expect(verifyGost(publicKey, data, signature)).toBe("openssl");
  const others = fc.oneof(
    damaged(signature).filter((bytes) => !bytes.equals(signature)),
    fc.constantFrom(0, 0xff).map((byte) => Buffer.alloc(64, byte)),
  );
  fc.assert(
    fc.property(others, (other) => verifyGost(publicKey, data, other) === undefined),
    runs(20),
  );
});
