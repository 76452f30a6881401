import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, onTestFinished, test } from "vitest";
import { sluice } from "../../../e2e/support/sluice-process.ts";
import { everyClient, everyMerchant } from "../../core/admin/applications/index.ts";
import { entriesOf } from "../../core/admin/setup/index.ts";
import { MINUTE_MS } from "../../platform/clock.ts";
import { readSettings } from "../../platform/config/settings.ts";
import { packageRoot } from "../../platform/package-root.ts";
import { openPlatform } from "../../platform/platform.ts";
import { PROTOCOL_SETTINGS } from "../../protocols.ts";
import { apiOf } from "../../testing/api.ts";
import { signedIn } from "../../testing/cabinet.ts";
import { migratedDatabase } from "../../testing/database.ts";
import { useGateway } from "../../testing/gateway.ts";
import {
  application,
  clientData,
  deviceData,
  fileOf,
  forClient,
  fresh,
  merchantData,
  readResponse,
  senderTo,
  shop,
} from "./testing.ts";

const gateway = useGateway();
const { load, client } = senderTo(gateway);

const EXAMPLE = "XADVAPL000100_00001.015";
const run = (line, ...more) => sluice([...line.split(" "), ...more], { cwd: gateway.folder, env: gateway.environment });

test("the command loads the example once, and its terminal takes a payment at its own price with new keys", async () => {
  const importing = () => run("import applications --out out", join(packageRoot, "examples", EXAMPLE));
  const response = () => readFile(join(gateway.folder, "out", `R${EXAMPLE}`), "utf8");
  expect(await importing()).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^checked: 8 of 8\nloaded: 8 of 8\n/),
  });
  const [again, keys] = await Promise.all([importing(), run("terminal keys --merchant 5001 --terminal 50010001")]);
  expect(again).toMatchObject({ code: 1, stderr: expect.stringMatching(/^sluice: .*loaded already.*\n$/) });
  expect(readResponse(await response())).toMatchObject({ status: "FILE ACCEPTED", counts: [8, 0] });

  await gateway.deps.cache.refresh();
  const { api, paid } = apiOf(gateway, /^secretKey=(.*)$/m.exec(keys.stdout)[1]);
  await paid({ amount: 1000_00 });
  expect(await api("GET /balance")).toMatchObject({ balances: [{ amount: 982_00 }] });
});

test("the command answers a broken file, and fails with its cause", async () => {
  const { name, text } = fileOf([shop(fresh())]);
  await writeFile(join(gateway.folder, name), text.slice(0, -40));
  const { code, stderr } = await run(`import applications ${name} --out broken`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/nothing was changed: line \d+: unclosed tag/)]);
  expect(await readdir(join(gateway.folder, "broken"))).toEqual([`R${name}`]);
});

test("the command names the application at fault, however many relatives fall before it", async () => {
  const devices = Array.from({ length: 30 }, (_, at) =>
    application("Contract Add", deviceData(`${at}`, at === 29 ? { "DeviceInfo/SIC": "5411" } : {})),
  );
  const { name, text } = fileOf([application("Contract Add", merchantData(fresh()), devices)]);
  await writeFile(join(gateway.folder, name), text);
  const { stdout } = await run(`import applications ${name} --out family`);
  expect(stdout).toMatch(/^checked: 31 of 31\nA-\d+: Contract\/DeviceInfo\/SIC is 5411, .*\(2178\)\nfamily/);
});

describe("a file", () => {
  const NAME = "ООО «Ёжик» № 1";
  const declaring = (encoding) => (text) => text.replace("UTF-8", encoding);
  const same = (text) => text;

  test.each([
    ["UTF-8 with a mark", "utf8", (text) => `\ufeff${text}`],
    ["UTF-16", "utf16le", (text) => `\ufeff${declaring("UTF-16")(text)}`],
    ["big-endian UTF-16 with no mark", "utf16be", same],
    ["windows-1251", "win1251", declaring("windows-1251")],
    [
      "windows-1251 after many ASCII lines",
      "win1251",
      (text) => declaring("windows-1251")(text).replace("<Application>", `${"\n".repeat(70_000)}$&`),
    ],
    ["UTF-8 that still declares windows-1251", "utf8", declaring("windows-1251")],
    ["UTF-8 with namespace prefixes", "utf8", (text) => text.replace(/<(\/?)(?=[A-Z])/g, "<$1w:")],
  ])("is read in %s, a few bytes at a time", async (_, encoding, change) => {
    const number = fresh();
    const { name, text } = fileOf([application("Client Add", clientData(number, { "ClientInfo/ShortName": NAME }))]);
    const bytes = iconv.encode(change(text), encoding);
    const open = () =>
      Array.from({ length: bytes.length / 333 + 1 }, (_, at) => bytes.subarray(at * 333, at * 333 + 333));
    expect((await load({ name: name.toLowerCase(), bytes, open })).codes).toEqual([0]);
    expect((await client(number)).shortName).toBe(NAME);
  });

  const editing = (from, to) => (file) => ({ ...file, text: file.text.replace(from, to) });

  test.each([
    [1152, /must be named XADVAPL000100_\d{5}\.257/, (file) => ({ ...file, name: "merchants.xml" })],
    [1152, /must be named XADVAPLAB0000_/, editing("000100", "AB")],
    [1152, /\.258/, editing("09-14", "09-15")],
    [1122, /^line 7: unclosed tag/, editing("</ApplicationFile>\n", "")],
    [1122, /^line 5: .*not UTF-8.*windows-1251/, (file) => ({ ...file, bytes: iconv.encode(file.text, "win1251") })],
    [
      1122,
      /encoding ebcdic is not known/,
      (file) => ({ ...file, bytes: iconv.encode(declaring("ebcdic")(file.text), "win1251") }),
    ],
    [1122, /DTD/, editing("<ApplicationFile>", '<!DOCTYPE a [<!ENTITY b "c">]>$&')],
    [1122, /nested deeper/, editing("<Data>", "<Data>".repeat(50))],
    [1122, /is empty/, editing(/.*/s, "")],
    [1005, /root element must be ApplicationFile/, editing(/ApplicationFile>/g, "DocFile>")],
    [1005, /FormatVersion must be 2.0/, editing(">2.0<", ">1.0<")],
    [1005, /CreationDate .* could have the day or the month first/, editing("2017-09-14", "10/09/2017")],
    [1005, /Aplication is out of place/, editing("</ApplicationsList>", "<Aplication/>$&")],
    [1020, /Sender is required/, editing("000100", "")],
    [1020, /FileHeader is required/, editing(/<FileHeader>.*/, "")],
  ])("is refused whole with %i, %s", async (code, cause, change) => {
    const number = fresh();
    expect(await load(change(fileOf([shop(number)])), { keepGoing: true })).toMatchObject({
      status: code === 1122 ? "FILE BROKEN" : "FILE REJECTED",
      notifications: [{ ErrorCode: String(code), ErrorText: expect.stringMatching(cause) }],
    });
    expect(await client(number)).toBeUndefined();
  });

  test("is a duplicate only once it has been answered, and so is another under its number", async () => {
    const file = fileOf([shop(fresh())], { Number: "900" });
    const first = await load(file, { isUnanswered: true });
    expect(await load({ ...file, text: file.text.replaceAll("><", ">\r\n  <") })).toEqual(first);
    expect(await load(file)).toMatchObject({ status: "FILE REJECTED", codes: [90002], counts: [0, 3] });
    expect((await load(fileOf([shop(fresh())], { Number: "900" }))).text).toMatch(/90002.*another file/);
  });
});

describe("a file of several batches", () => {
  /** Its last application rests on its first, and would show a repeat: the terminal that it adds has no number of its own. */
  function longFile() {
    const numbers = Array.from({ length: 850 }, fresh);
    const device = { "ObjectFor/ContractIDT/ContractNumber": numbers[0], "Data/Contract/DeviceInfo/DeviceRecord": "" };
    const rest = numbers
      .slice(1)
      .map((number, at) =>
        at % 100 ? application("Client Add", clientData(number)) : application("Contract Add", device),
      );
    const last = application("Client Update", { ...forClient(numbers[0]), "Data/Client/AddInfo/AddInfo01": "last" });
    const terminals = async () =>
      (await gateway.sql`select from terminals join parties on parties.id = party_id where code = ${numbers[0]}`)
        .length;
    return { ...fileOf([shop(numbers[0]), ...rest, last]), first: numbers[0], terminals };
  }
  const WHOLE = { status: "FILE ACCEPTED", counts: [853, 0], codes: Array(853).fill(0) };

  test("is checked whole before any is posted, and goes on after a crash from where it was", async () => {
    const [file, steps] = [longFile(), []];
    function onProgress({ state, done }) {
      steps.push(`${state} ${done}`);
      if (state === "loading") throw new Error("crash");
    }
    await expect(load(file, { onProgress })).rejects.toThrow("crash");
    expect([steps, await file.terminals()]).toEqual([
      ["checking 400", "checking 800", "checking 853", "loading 400"],
      5,
    ]);
    gateway.clock.advance(2 * MINUTE_MS);
    const operator = await signedIn(gateway, "operator");
    const [row] = (await operator("GET /application-files")).data;
    expect([row, await operator(`GET /application-files/${row.id}/response`)]).toMatchObject([
      { state: "interrupted", done: 400 },
      { http: 404 },
    ]);

    await operator("POST /application-files", { name: file.name, content: Buffer.from(file.text).toString("base64") });
    await expect.poll(() => operator(`GET /application-files/${row.id}`)).toMatchObject({ state: "loaded" });
    expect(readResponse((await operator(`GET /application-files/${row.id}/response`)).text)).toMatchObject(WHOLE);
    expect([await file.terminals(), (await client(file.first)).note1]).toEqual([10, "last"]);
  });

  test("is posted once by two runs at once", async () => {
    const file = longFile();
    const runs = [true, false].map((keepGoing) => load(file, { keepGoing, isUnanswered: true }));
    expect([await Promise.all(runs), await file.terminals()]).toMatchObject([[WHOLE, WHOLE], 10]);
  });

  test("is not posted if it is written over after its check", async () => {
    const [file, number] = [fileOf([shop(fresh())]), fresh()];
    let readings = 0;
    const open = () => [Buffer.from(++readings < 3 ? file.text : fileOf([shop(number)]).text)];
    await expect(load({ ...file, open })).rejects.toThrow("has changed");
    expect([await client(number), (await load(file)).counts]).toEqual([undefined, [3, 0]]);
  });
});

test("an export has no keys, and gives an empty gateway the same parties", async () => {
  const payee = { iban: "DE89370400440532013000", name: "*#N" };
  const applied = await gateway.apply({
    tariffs: [
      { code: "steps", percent: "1", rules: [{ scheme: "mir", fixed: "5" }] },
      { code: "steps", effectiveFrom: "2999-01-01T00:00:00Z" },
    ],
    institutions: [{ code: "0002", name: "Branch", departments: ["0201"], clientTypes: ["IP"] }],
    clients: [
      {
        number: "odd",
        type: "IP",
        shortName: ' "A" & <B>\n',
        note1: "TAG=Y;A=1;",
        address: { city: "Омск" },
        addresses: [{ type: "OLD", enabled: false }],
      },
    ],
    merchants: [
      {
        number: "007",
        name: '"Кавычки"',
        mcc: "5999",
        currency: "USD",
        tariff: "steps",
        client: "odd",
        institution: "0002",
        ...{ state: "suspended", sharedLimits: {}, stores: [{ code: "north", limits: { day: { count: 5 } } }] },
        standingOrders: [
          { code: "a", schedule: "monthly", months: [3, 9], percent: "50", floor: "10", threshold: "0.00", payee },
          { code: "b", schedule: "cycle", holiday: "previous", floor: "7", purpose: "Оплата" },
        ],
        profile: { contractNumber: "ACQ/7", addresses: [{ type: "POSTAL", line1: "x" }] },
        terminals: [
          {
            number: "12345678",
            store: "north",
            refunds: false,
            branding: { theme: "dark" },
            workingHours: { from: "09:00", to: "21:00" },
          },
          { number: "87654321", isoTerminalId: "87654321", profile: { name: "Касса", addresses: [] } },
          ...Array.from({ length: 101 }, (_, at) => ({ number: `${at}`, isoTerminalId: `ISO${10_000 + at}` })),
        ],
      },
      {
        number: "8",
        name: "No orders",
        mcc: "5999",
        currency: "RUB",
        product: "demo",
        institution: "0099",
        standingOrders: [],
      },
    ],
  });
  expect(applied.problems).toBeUndefined();
  const { text, headers } = await (await signedIn(gateway, "operator"))("GET /applications.xml");
  const { credentials, chronopay, secretKey } = gateway.setup;
  expect(text).not.toMatch(
    new RegExp([credentials.key, chronopay.sharedSecret, secretKey, "secret", "KEY---"].join("|"), "i"),
  );

  const database = await migratedDatabase();
  const platform = await openPlatform(readSettings({ ...gateway.environment, DATABASE_URL: database.url }));
  onTestFinished(() => platform.close().then(database.drop));
  const empty = { deps: { ...platform, protocolSettings: PROTOCOL_SETTINGS } };
  const name = /filename="(.*)"/.exec(headers.get("content-disposition"))[1];
  const { status, notifications } = await senderTo(empty).load({ name, text });
  expect([notifications.filter(({ ErrorText }) => !ErrorText.endsWith(": Success")), status]).toEqual([
    [],
    "FILE ACCEPTED",
  ]);

  async function partiesOf({ deps }) {
    const all = await Promise.all(["institutions", "tariffs", "products"].map((list) => entriesOf(deps, list)));
    for (const every of [everyClient, everyMerchant]) for await (const each of every(deps)) all.push(each);
    return all;
  }
  const parties = await partiesOf(empty);
  expect(parties).toEqual(await partiesOf(gateway));
  expect(parties.find(({ fields }) => fields?.number === "007").terminals).toHaveLength(103);
});
