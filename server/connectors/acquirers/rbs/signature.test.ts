import { expect, test } from "vitest";
import { readCallback } from "./signature.ts";

// The example in the gateway's manual.
const KEY = "ooc7slpvc61k7sf7ma7p4hrefr";
const CHECKSUM = "EAF2FB72CAB99FD5067F4BA493DD84F4D79C1589FDE8ED29622F0F07215AA972";
const FIELDS = "status=1&orderNumber=2003&mdOrder=06cf5599-3f17-7c86-bdbc-bd7d00a8b38b&operation=approved";

const asQuery = (fields) => ({ method: "GET", path: `/callback?${fields}`, body: Buffer.alloc(0) });
const asForm = (fields) => ({ method: "POST", path: "/callback", body: Buffer.from(fields) });

test.each([
  [`${FIELDS}&checksum=${CHECKSUM}`, { orderId: "2003" }],
  [`sign_alias=bank&checksum=${CHECKSUM.toLowerCase()}&${FIELDS}`, { orderId: "2003" }],
  [FIELDS, "unauthenticated"],
  [`${FIELDS}&checksum=${CHECKSUM.slice(2)}`, "unauthenticated"],
  [`${FIELDS.replace("2003", "2004")}&checksum=${CHECKSUM}`, "unauthenticated"],
  [`orderNumber=2004&${FIELDS}&checksum=${CHECKSUM}`, "unauthenticated"],
])("the callback %s is read as %o", (fields, read) => {
  expect([readCallback(KEY, asQuery(fields)), readCallback(KEY, asForm(fields))]).toEqual([read, read]);
});

test("with no key a callback needs no signature, only an order's number", () => {
  expect(readCallback(undefined, asQuery(FIELDS))).toEqual({ orderId: "2003" });
  expect(readCallback(undefined, asQuery("status=1"))).toBe("unreadable");
});

test.each(["bindingCreated", "bindingActivityChanged"])("%s is acknowledged, though it names no order", (operation) => {
  expect(readCallback(undefined, asQuery(`operation=${operation}&bindingId=1`))).toEqual({ orderId: "" });
});
