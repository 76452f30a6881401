import { createHmac } from "node:crypto";
import { expect, test } from "vitest";
import { decryptIds, encryptId, maskedId, valueWithoutCardData, withoutCardData } from "./index.ts";

test.each([
  ["4111111111111111", "411111******1111"],
  ["карта №4111 1111 1111 1111, спасибо", "карта №411111******1111, спасибо"],
  ["card4111111111111111", "card411111******1111"],
  ["5555-5555-5555-4444 12/27 739", "555555******4444 12/27 ***"],
  ["4111111111111111|12|2027|739", "411111******1111|12|2027|***"],
  ["4111 1111 1111 1111 739", "411111******1111 ***"],
  ["2204 0000 0000 0000 006", "220400*********0006"],
  ["3782 822463 10005", "378282*****0005"],
  [";4111111111111111=27121010000739?", ";411111******1111=***?"],
  ["CVV2: 739, cvc=1234", "CVV2: ***, cvc=***"],
  ["код безопасности 739", "код безопасности ***"],
])("%s is kept as %s", (text, kept) => {
  expect(withoutCardData(text)).toBe(kept);
});

test.each([
  ["a number of no scheme that passes the check digit", "1234567812345670"],
  ["an order number that begins with a date", "2612240000000008"],
  ["a scheme's prefix with a wrong check digit", "4111111111111112"],
  ["an IMEI", "490154203237518"],
  ["a bank account", "40702810938000000001"],
  ["a bank account in groups", "4081 4111 1111 1111 1111"],
  ["an IBAN", "DE89 4111 1111 1111 1111 00"],
  ["digits inside a hash", "9f4111111111111111ab"],
  ["a short number", "room 739"],
])("%s stays as it is", (_, text) => {
  expect(withoutCardData(text)).toBe(text);
});

test.each([
  ...["cvv", "CVC2", "card_cvv", "cardCvc", "security-code", "track2", "pinBlock"].map((name) => [name, "739", "***"]),
  ["cardNumber", "8600000000000007", "860000******0007"],
  ["contract", "8600000000000007", "8600000000000007"],
  ["tracking", "739", "739"],
  ["discountCardCode", "739", "739"],
])("a field named %s with %s keeps %s", (name, value, kept) => {
  expect(valueWithoutCardData(name, value)).toBe(kept);
});

test("a sealed id has no card's number, is the same each time, and opens only for its own party", () => {
  const deps = { keys: { mac: (_, data) => createHmac("sha256", "key").update(data).digest() } };
  const id = "INV-4111 1111 1111 1111";
  const sealed = encryptId(deps, 7, id);
  expect([encryptId(deps, 7, id), maskedId(sealed), encryptId(deps, 7, "INV-17")]).toEqual([
    sealed,
    "INV-411111******1111",
    "INV-17",
  ]);
  expect([decryptIds(deps, 7, { sealed }), decryptIds(deps, 8, { sealed })]).toEqual([{ sealed: id }, { sealed }]);
});
