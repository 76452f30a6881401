import { expect, test } from "vitest";
import { crcOf } from "./links.ts";
import { MERCHANT, startBank } from "./testing.ts";

const withCrc = (link: string) => link.replace(/(.*)&crc=.*/, (_, covered) => `${covered}&crc=${crcOf(covered)}`);

test.each([
  ["https://qr.nspk.ru/AD10005EEGE4N6GT9L6OBL1RCKL10BVA?type=02&bank=100000000261&sum=1000&cur=RUB", "8DEB"],
  ["123456789", "29B1"],
])("the CRC of %s is %s", (text, crc) => {
  expect(crcOf(text)).toBe(crc);
});

test("an SBP payment gets a dynamic link", async () => {
  const link = await (await startBank()).link();
  expect(link).toMatch(/^https:\/\/qr\.nspk\.ru\/[A-Z\d]{32}\?type=02&bank=\d{12}&sum=10000&cur=RUB&crc=[A-F\d]{4}$/);
  expect(link).toBe(withCrc(link));
});

test.each([
  ["a deep link", (link) => link.replace("https", "bank100000000001"), 200, undefined],
  ["a pasted link", (link) => ` ${link}\n`, 200, undefined],
  ["a bad CRC", (link) => link.replace("sum=10000", "sum=10001"), 422, /checksum/],
  ["no CRC", (link) => link.split("&crc=")[0], 422, /checksum/],
  ["an altered sum with a matching CRC", (link) => withCrc(link.replace("sum=10000", "sum=1")), 422, /differs/],
  ["a link without its query", (link) => link.split("?")[0], 422, /differs/],
  ["an unknown code", (link) => withCrc(link.replace(/\w{32}/, "Z".repeat(32))), 404, /no such/],
  ["another host", (link) => link.replace("qr.nspk.ru", "qr.example.test"), 404, /no such/],
  ["plain text", () => "hello", 404, /no such/],
])("paying %s", async (_, change, status, error) => {
  const bank = await startBank();
  const body = error ? { error: expect.stringMatching(error) } : { status: "paid" };
  expect(await bank.pay(change(await bank.link()))).toMatchObject({ status, body });
  expect(await bank.status()).toBe(error ? "waiting" : "paid");
});

test("a cash-register link takes one payment at a time, and only while it is active", async () => {
  const bank = await startBank();
  const register = async () => (await bank.call("PUT", "sbp/cash-links/till", { merchant: MERCHANT })).body.payload;
  const activate = (id: string) => bank.put({ cashLinkId: "till" }, id);
  expect((await activate("p1")).status).toBe(404);
  const payload = await register();
  expect(payload).toMatch(/^https:\/\/qr\.nspk\.ru\/[A-Z\d]{32}$/);
  expect((await bank.pay(payload)).status).toBe(409);

  expect([(await activate("p1")).body, (await activate("p1")).body]).toEqual([{ payload }, { payload }]);
  await bank.restart();
  expect(await register()).toBe(payload);
  expect((await activate("p2")).status).toBe(409);
  expect([(await bank.pay(payload)).status, (await bank.pay(payload)).status]).toEqual([200, 409]);

  await activate("p2");
  bank.advanceMinutes(5);
  expect((await bank.pay(payload)).status).toBe(410);
  await activate("p3");
  await bank.pay(payload);
  expect(await Promise.all(["p1", "p2", "p3"].map(bank.status))).toEqual(["paid", "expired", "paid"]);
});
