import { expect, test } from "vitest";
import { bankOrderId, readBankOrderId } from "./bank-order-id.ts";

test.each([
  { partyId: 1, id: "00000000-0000-0000-0000-000000000001" },
  { partyId: 999_999_999, id: "ffffffff-ffff-ffff-ffff-ffffffffffff" },
])("a bank's order id fits 36 characters, and leads back to $id", (key) => {
  expect(bankOrderId(key)).toMatch(/^[\w-]{27,36}$/);
  expect(readBankOrderId(bankOrderId(key))).toEqual(key);
});

test.each(["", "2003", `1-${"z".repeat(25)}`, `1-${"0".repeat(24)}`, `99999999999-${"0".repeat(25)}`])(
  "%j is none of ours",
  (text) => expect(readBankOrderId(text)).toBeUndefined(),
);
