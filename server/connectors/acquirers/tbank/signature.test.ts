import { generateKeyPairSync } from "node:crypto";
import { expect, test } from "vitest";
import { tokenFor } from "../../../../sandbox/acquirers/tbank/token.ts";
import { isHardDecline, isTechnical } from "../../../core/payments/index.ts";
import { declineOf } from "./codes.ts";
import { readNotification } from "./notification.ts";
import { inFull } from "./own-card.ts";
import { tbankSettings } from "./settings.ts";
import { tokenOf } from "./signature.ts";

const REQUEST = {
  ...{ TerminalKey: "MerchantTerminalKey", Amount: 19200, OrderId: "21090" },
  ...{ Description: "Подарочная карта на 1000 рублей", DATA: { Email: "a@test.com" }, Receipt: { Items: [] } },
};
const NOTIFICATION = {
  ...{ TerminalKey: "1321054611234DEMO", OrderId: "201709", Success: true, Status: "AUTHORIZED", PaymentId: 8742591 },
  ...{ ErrorCode: "0", Amount: 9855, CardId: 322264, Pan: "430000******0777", ExpDate: "1122", RebillId: 101709 },
  Token: "b906d28e76c6428e37b25fcf86c0adc52c63d503013fdd632e300593d165766b",
};
const ACCOUNT = { terminalKey: NOTIFICATION.TerminalKey, password: "Dfsfh56dgKl" };

const read = (body, account = ACCOUNT) =>
  readNotification(account, { body: Buffer.from(typeof body === "string" ? body : JSON.stringify(body)) });

test.each([
  ["the connector", tokenOf],
  ["the twin", tokenFor],
])("%s gives the manual's two tokens", (_, sign) => {
  expect(sign(REQUEST, "usaf8fw8fsw21g")).toBe("0024a00af7c350a3a67ca168ce06502aa72772456662e38696d48b56ee9c97d9");
  expect(sign(NOTIFICATION, ACCOUNT.password)).toBe(NOTIFICATION.Token);
});

test("the manual's notification is believed, whatever unsigned fields come with it", () => {
  const { orderId, hint } = read({ ...NOTIFICATION, Data: { Source: "cards" }, Message: null });
  expect([orderId, JSON.parse(hint)]).toMatchObject(["201709", { PaymentId: "8742591", RebillId: "101709" }]);
});

test("an id of twenty digits keeps them all", () => {
  const fields = { ...NOTIFICATION, RebillId: "12345678901234567891" };
  const body = JSON.stringify({ ...fields, Token: tokenFor(fields, ACCOUNT.password) });
  expect(JSON.parse(read(body.replace(/"(\d{20})"/, "$1")).hint).RebillId).toBe(fields.RebillId);
});

test.each([
  ["another sum", { ...NOTIFICATION, Amount: 9856 }, "unauthenticated"],
  ["one more field", { ...NOTIFICATION, Details: "x" }, "unauthenticated"],
  ["no token", { ...NOTIFICATION, Token: undefined }, "unauthenticated"],
  ["a short token", { ...NOTIFICATION, Token: "b906" }, "unauthenticated"],
  ["a password of its own", { Password: "x", Token: tokenFor({}, "x") }, "unauthenticated"],
  ["a list for a body", "[]", "unreadable"],
  ["a form for a body", "OrderId=1", "unreadable"],
])("a notification with %s is refused", (_, body, verdict) => expect(read(body)).toBe(verdict));

test("another terminal's notification is refused, though its password is the same", () => {
  expect(read(NOTIFICATION, { ...ACCOUNT, terminalKey: "other" })).toBe("unauthenticated");
});

test("only a code that blames the card ends a mandate, and a fault of the account or the bank is technical", () => {
  const codes = Array.from({ length: 9999 }, (_, index) => index + 1);
  const codeOf = (code) => declineOf(String(code)).responseCode;
  expect(codes.filter((code) => isHardDecline(codeOf(code)))).toEqual([
    107, 231, 252, 262, 642, 1004, 1007, 1014, 1015, 1033, 1041, 1043, 1054, 1057, 1062,
  ]);
  expect([10, 202, 204, 205, 243, 9999].filter((code) => !isTechnical(codeOf(code)))).toEqual([]);
});

test.each([
  ["192.0.2.1", "192.0.2.1"],
  ["::1", "0000:0000:0000:0000:0000:0000:0000:0001"],
  ["2001:db8::", "2001:0db8:0000:0000:0000:0000:0000:0000"],
  ["::ffff:192.0.2.1", "0000:0000:0000:0000:0000:ffff:c000:0201"],
])("the address %s is sent as %s", (address, sent) => expect(inFull(address)).toBe(sent));

test("five fields are a whole account, and cards on our page need the key, as PEM or as the cabinet shows it", () => {
  const least = { name: "t", type: "tbank", url: "https://bank.example/v2", terminalKey: "k", password: "p" };
  const parse = (more) => tbankSettings(".").safeParse({ ...least, ...more });
  const { publicKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const pem = publicKey.export({ type: "spki", format: "pem" });
  const bare = publicKey.export({ type: "spki", format: "der" }).toString("base64");
  expect(parse({}).data).toMatchObject({ cards: "redirect", methods: ["card", "sbp"] });
  expect([pem, bare].map((key) => parse({ cards: "own", publicKey: key }).data.publicKey)).toEqual([pem, pem]);
  expect(
    [{}, { publicKey: "no-such.pem" }].map((more) => parse({ cards: "own", ...more }).error.issues[0]),
  ).toMatchObject([
    { path: ["publicKey"], message: 'is needed where cards is "own"' },
    { path: ["publicKey"], message: expect.stringContaining("no such file") },
  ]);
});
