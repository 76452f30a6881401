import { expect, test } from "vitest";
import { signed } from "../../../../sandbox/demo/shop/gateway-client.ts";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { tariffAt } from "../../merchants/tariffs/index.ts";

const gateway = useGateway();
const KEY = "b22ec899aaf398624c14305d56a3aa98095523fe";
const merchant = (number, terminals = [{ number: "1", vseplatezhi: { key: KEY } }]) => ({
  ...{ number, name: "ООО «Пример»", mcc: "4900", currency: "RUB", tariff: "demo", terminals },
});
const revision = async () => (await gateway.sql`select revision from installation`)[0].revision;

test("a dry run lists the changes, a run makes them, and a second run has none", async () => {
  const file = { tariffs: [{ code: "standard", percent: "2.00", fixed: "0.00" }], merchants: [merchant("1")] };
  const changes = ["create version 1 of tariff standard", "create merchant 1", "create terminal 1 of merchant 1"];
  expect(await gateway.apply(file, { dryRun: true })).toEqual({ changes });
  expect(await gateway.apply(file)).toEqual({ changes });
  expect(await gateway.apply(file)).toEqual({ changes: [] });
  expect(await gateway.apply({})).toEqual({ changes: [] });
});

test("a change names fields but no values, and leaves unlisted terminals alone", async () => {
  await gateway.apply({ merchants: [merchant("2", [{ number: "1" }, { number: "2", vseplatezhi: { key: KEY } }])] });
  const changed = { ...merchant("2", [{ number: "2", orderLifetimeSeconds: 60 }, { number: "3" }]), name: "Other" };
  expect((await gateway.apply({ merchants: [changed] })).changes).toEqual([
    "update merchant 2: name",
    "update terminal 2 of merchant 2: orderLifetimeSeconds, vseplatezhi (removed)",
    "create terminal 3 of merchant 2",
  ]);
  expect(await gateway.sql`select from terminals join parties p on p.id = party_id where code = '2'`).toHaveLength(3);
});

test("a bad file names every bad field and changes nothing", async () => {
  const before = await revision();
  const terminal = {
    number: 7,
    widgetOrigins: ["https://shop.example/path"],
    vseplatezhi: { key: "xyz", notifyURL: "" },
  };
  const { problems } = await gateway.apply({
    tariffs: [{ code: "good" }, { code: "bad", percent: "2,5,0", minimum: -3 }],
    merchants: [merchant("3"), { ...merchant("4", [terminal]), mcc: undefined, currency: "RBL", tariff: "absent" }],
  });
  expect(problems.map(({ path }) => path).sort()).toEqual([
    "merchants[1].currency",
    "merchants[1].mcc",
    "merchants[1].tariff",
    "merchants[1].terminals[0].number",
    "merchants[1].terminals[0].vseplatezhi.key",
    "merchants[1].terminals[0].vseplatezhi.notifyURL",
    "merchants[1].terminals[0].widgetOrigins[0]",
    "tariffs[1].minimum",
    "tariffs[1].percent",
  ]);
  expect(await revision()).toBe(before);
});

test("things listed twice are named", async () => {
  const file = {
    tariffs: [{ code: "a" }, { code: "a" }],
    merchants: [merchant("5", [{ number: "1" }, { number: "1" }]), merchant("5")],
  };
  expect((await gateway.apply(file)).problems).toEqual([
    { path: "tariffs[1]", message: "repeats tariffs[0]" },
    { path: "merchants[0].terminals[1].number", message: "repeats merchants[0].terminals[0].number" },
    { path: "merchants[1].number", message: "repeats merchants[0].number" },
  ]);
});

test("files applied at once all take effect", async () => {
  const numbers = ["10", "11", "12", "13", "14"];
  await Promise.all(numbers.map((number) => gateway.apply({ merchants: [merchant(number)] })));
  expect(await gateway.sql`select from parties where code = any(${numbers})`).toHaveLength(5);
});

test("a dated tariff version waits for its date", async () => {
  const effectiveFrom = new Date(Date.now() + DAY_MS).toISOString();
  const file = {
    tariffs: [
      { code: "dated", percent: "3", effectiveFrom },
      { code: "dated", percent: "2" },
    ],
  };
  await gateway.apply(file);
  const percentIn = async (days) =>
    (await tariffAt(gateway.deps, "dated", new Date(Date.now() + days * DAY_MS))).terms.percent;
  expect([await percentIn(0), await percentIn(2)]).toEqual(["2", "3"]);
  expect(await gateway.apply(file)).toEqual({ changes: [] });
});

test("applying a file again after its dated version has begun does not bring the old price back", async () => {
  const effectiveFrom = new Date(gateway.clock.now().getTime() + 60_000).toISOString();
  const file = {
    tariffs: [
      { code: "raised", percent: "2" },
      { code: "raised", percent: "3", effectiveFrom },
    ],
  };
  await gateway.apply(file);
  gateway.clock.advance(120_000);
  expect(await gateway.apply(file)).toEqual({ changes: [] });
});

test("a key, a product or an ISO 8583 id cannot be on two terminals, but a key can move between them", async () => {
  const api = { secretKey: `sk_${"a".repeat(32)}` };
  await gateway.apply({ merchants: [merchant("7", [{ number: "1", api }])] });
  const twins = [
    { number: "1", api, isoTerminalId: "AAAA0001" },
    { number: "2", isoTerminalId: "AAAA0001" },
  ];
  expect((await gateway.apply({ merchants: [merchant("8", twins)] })).problems).toEqual([
    { path: "merchants[0].terminals[1].isoTerminalId", message: "repeats merchants[0].terminals[0].isoTerminalId" },
    { path: "merchants[0].terminals[0].api.secretKey", message: "belongs to another terminal" },
  ]);
  expect(
    (await gateway.apply({ merchants: [merchant("7", [{ number: "2", api }, { number: "1" }])] })).changes,
  ).toHaveLength(2);
});

test("a new key reaches another node, which had the old one cached", async () => {
  await gateway.apply({ merchants: [merchant("6")] });
  const other = await gateway.startNode();
  const body = new URLSearchParams(signed({ merchant: "6", terminal: "1", key: KEY }, { orderId: "1" }));
  const status = async () => (await fetch(`${other.url}/api/order/status`, { method: "POST", body })).status;
  expect(await status()).toBe(404);
  await gateway.apply({ merchants: [merchant("6", [{ number: "1", vseplatezhi: { key: "ab".repeat(20) } }])] });
  await expect.poll(status).toBe(401);
  await other.close();
});

test("no two clients share a tax number, though it may move between two that are both listed", async () => {
  const client = (number, taxNumber) => ({ number, type: "M_RES", shortName: number, taxNumber });
  expect(await gateway.apply({ clients: [client("a", "1")] })).toEqual({ changes: ["create client a"] });
  expect(await gateway.apply({ clients: [client("b", "1")] })).toEqual({
    problems: [{ path: "clients[0].taxNumber", message: "belongs to another client" }],
  });
  expect(await gateway.apply({ clients: [client("b", "1"), client("a", "2")] })).toEqual({
    changes: ["create client b", "update client a: taxNumber"],
  });
});
