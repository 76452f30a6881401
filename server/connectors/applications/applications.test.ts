import { beforeAll, describe, expect, test } from "vitest";
import { amountFor } from "../../core/finance/settlement/standing-orders.ts";
import { tariffAt } from "../../core/merchants/tariffs/index.ts";
import { useGateway } from "../../testing/gateway.ts";
import {
  application,
  clientData,
  deviceData,
  fileOf,
  forClient,
  forContract,
  fresh,
  merchantData,
  senderTo,
  shop,
  under,
} from "./testing.ts";

const gateway = useGateway();
const { load, send, client, merchant, terminal } = senderTo(gateway);

const order = (action, number, fields, parameters) =>
  application(`Order ${action}`, { ...forContract(number), ...under("Data/StandOrder", fields) }, [], parameters);
const status = (number, StatusCode, StatusComment) =>
  application("Status Update", { ...forContract(number), ...under("Data/SetStatus", { StatusCode, StatusComment }) });
const tariff = (number, fields) =>
  application("Tariff Add", { ...forContract(number), ...under("Data/Tariffs/Tariff", fields) });
const update = (number, fields, parameters) =>
  application(
    "Contract Update",
    { ...forContract(number), "Data/Contract": "", ...under("Data/Contract", fields) },
    [],
    parameters,
  );

async function newShop() {
  const number = fresh();
  expect((await send(shop(number))).codes).toEqual([0, 0, 0]);
  return number;
}

beforeAll(async () => {
  await gateway.apply({
    institutions: [{ ...gateway.setup.parties.institutions[0], departments: ["0101"], clientTypes: ["M_RES"] }],
    products: [
      { code: "draft", tariff: "demo" },
      { code: "closed", tariff: "demo", approval: "new-contracts", state: "closed" },
    ],
  });
  const taken = clientData("known", { "ClientInfo/RegNumber": "R1", "ClientInfo/TaxpayerIdentifier": "T1" });
  const address = application("ClientAddress Add", { "Data/Address/AddressType": "POSTAL" });
  await send(application("Client Add", { RegNumber: "USED", ...taken }, [address]), shop("500"), shop("501"));
});

test("nested applications make a client, a merchant and a terminal, and the response has a line for each", async () => {
  const device = deviceData("TERM0001", {
    ...{ "Product/ProductCode1": "POS", Currency: "RUB", "DeviceInfo/SIC": "5411", "DeviceInfo/MerchantID": "M42" },
    "DeviceInfo/DeviceRecord/DeviceConfig/Status": "NotConfigured",
  });
  const company = {
    "ClientInfo/RegNumber": "1027700000001",
    "ClientInfo/CompanyName": "ООО <Рога & Копыта>",
    "BaseAddress/City": "Тверь",
  };
  const contract = merchantData("ACQ-42", { ContractName: undefined, "DeviceInfo/SIC": undefined });
  const nested = application("Client Add", { RegNumber: "C<1>", ...clientData(undefined, company) }, [
    application("Contract Add", contract, [application("Contract Add", { RegNumber: "D", ...device })]),
  ]);
  const response = await load(fileOf([nested], { Number: "109" }));

  expect(response).toMatchObject({ name: "RXADVAPL000100_00109.257", status: "FILE ACCEPTED", counts: [3, 0] });
  expect(response.text.split("\n").map((line) => /^<[/?]?\w+/.exec(line)?.[0])).toEqual([
    ...["<?xml", "<ApplicationResponseFile", "<FileHeader", "<NotificationsList", ...Array(3).fill("<Notification")],
    ...["</NotificationsList", "<FileTrailer", "</ApplicationResponseFile", undefined],
  ]);
  expect(response.notifications).toMatchObject([
    { RegNumber: "C<1>", ErrorCode: "0", ErrorText: "C<1>: Success", ClientNumber: "1027700000001" },
    { MerchantNumber: "900000000001" },
    { ErrorText: "D: Success. Not kept: Contract/Product/ProductCode1", TerminalNumber: "1" },
  ]);
  expect(await terminal("900000000001", "1")).toMatchObject({
    ...{ isoTerminalId: "TERM0001", state: "active", protocols: {} },
    merchant: { name: "ООО <Рога & Копыта>", city: "Тверь", mcc: "5411", isoMerchantId: "M42", tariff: "demo" },
  });

  await send(update("ACQ-42", { ContractName: "Рога" }), status("TERM0001", "14", "Lost"));
  expect(await terminal("900000000001", "1")).toMatchObject({ state: "suspended", merchant: { name: "Рога" } });
});

test("an update changes only what it names, and a terminal keeps its keys", async () => {
  const keyed = await gateway.shop();
  const number = keyed.credentials.merchant;
  const before = await terminal(number, "1001");
  const settings = {
    refunds: "N",
    "limits.day.count": "70",
    preferredSchemes: "mir, visa",
    offerUrl: "https://shop.example",
  };
  await send(update(`${number}/1001`, { CommentText: "first", RiskFactor: "2" }, settings));
  await send(update(`${number}/1001`, { CommentText: "", RiskFactor: "1" }, { offerUrl: "*#N" }));
  expect(await terminal(number, "1001")).toEqual({
    ...{ ...before, refunds: false, limits: { day: { count: 70 } }, preferredSchemes: ["mir", "visa"] },
    profile: { comment: "first", riskFactor: "1" },
  });
  expect(await (await keyed.paid()).get()).toMatchObject({ status: "succeeded" });

  await send(status(`${number}/`, "Suspended", "Under review"));
  expect(await merchant(number)).toMatchObject({ state: "suspended", profile: { stateReason: "Under review" } });
  expect(await gateway.everyRow()).not.toContain(keyed.credentials.key);
});

test.each([
  ["TAG=Y;VAT_ELIGIBLE=N;", "VAT_ELIGIBLE=N;DATE_REG=20180104;"],
  ["TAG=Y; VAT_ELIGIBLE=N", "VAT_ELIGIBLE=N;DATE_REG=20180104;"],
  ["TAG=Y;TAGS_TO_REMOVE=VAT_ELIGIBLE;", "DATE_REG=20180104;"],
  ["TAG=Y;TAGS_TO_REMOVE=VAT_ELIGIBLE;DATE_REG;VIP=Y;", "VIP=Y;"],
  ["VIP_POSITION=HEAD;", "VIP_POSITION=HEAD;"],
  ["TAG=Y;not a tag", "TAG=Y;not a tag"],
  ["", "VAT_ELIGIBLE=Y;DATE_REG=20180104;"],
  ["*#N", undefined],
])("a note of tags that is sent %j becomes %j", async (text, note1) => {
  const number = fresh();
  const notes = { AddInfo01: "TAG=Y;VAT_ELIGIBLE=Y;DATE_REG=20180104;", AddInfo03: "text comment 1" };
  await send(application("Client Add", clientData(number, under("AddInfo", notes))));
  await send(application("Client Update", { ...forClient(number), "Data/Client/AddInfo/AddInfo01": text }));
  const stored = await client(number);
  expect([stored.note1, stored.note3]).toEqual([note1, "text comment 1"]);
});

test("a short name is checked whatever its spaces, and however its letters are composed", async () => {
  const number = fresh();
  const checked = (name) =>
    application("Client Update", {
      ...forClient(number),
      "ObjectFor/ClientIDT/ClientInfo/ShortName": name,
      "Data/Client": "",
    });
  const added = application("Client Add", clientData(number, { "ClientInfo/ShortName": "Мой дом" }));
  const file = fileOf([added, checked("Мой\u00a0дом".normalize("NFD")), checked("Твой дом")]);
  expect((await load(file, { keepGoing: true })).codes).toEqual([0, 0, 2192]);
});

test("AddOrUpdate adds and then updates, and an address is added, changed, disabled and enabled", async () => {
  const number = fresh();
  const address = (action, fields = {}) =>
    application(`ClientAddress ${action}`, {
      ...forClient(number),
      ...under("Data/Address", { AddressType: "POSTAL", ...fields }),
    });
  const put = (name) => application("Client AddOrUpdate", clientData(number, { "ClientInfo/ShortName": name }));
  await send(put("Old"), address("AddOrUpdate", { City: "Омск", PostalCode: "644000" }));
  await send(put("New"), address("Update", { City: "Томск", PostalCode: "*#N" }), address("Disable"));
  expect(await client(number)).toEqual({
    ...{ number, type: "M_RES", shortName: "New" },
    addresses: [{ type: "POSTAL", city: "Томск", enabled: false }],
  });
  await send(address("Enable"));
  expect((await client(number)).addresses[0].enabled).toBe(true);
});

test("ClientContract adds both, and DuplicateCount makes as many terminals", async () => {
  const number = fresh();
  const both = Object.entries({ ...clientData(number), ...merchantData(number) });
  const data = Object.fromEntries(both.map(([path, text]) => [path.replace("Data/", "Data/ClientContract/"), text]));
  const devices = application("Contract Add", { ...deviceData(undefined), "AddData/DuplicateCount": "3" });
  const { notifications } = await send(application("ClientContract Add", data, [devices]));
  expect(notifications[1].ErrorText).toMatch(/Done 3 times, from 1 to 3$/);
  expect(await terminal(number, "3")).toMatchObject({ merchant: { client: number } });
  expect(await terminal(number, "4")).toBeUndefined();
});

test("a merchant's own prices leave the shared tariff alone, and it can go back to that", async () => {
  const number = await newShop();
  await send(tariff(number, { FeePercent: "1.5", FeeMin: "3.00" }));
  const termsOf = async (code) => (await tariffAt(gateway.deps, code, gateway.clock.now())).terms;
  expect(await termsOf((await merchant(number)).tariff)).toMatchObject({ percent: "1.5", minimum: "3.00" });
  expect(await termsOf("demo")).toMatchObject({ percent: "2.00" });
  await send(tariff(number, { TariffCode: "demo" }));
  expect((await merchant(number)).tariff).toBe("demo");
});

test("standing orders are added beside the product's, changed, disabled and made standard again", async () => {
  const number = await newShop();
  const orders = async () => (await merchant(number)).terms.standingOrders;
  await send(
    order("ActivateIndividual", number, {
      OrderCode: "sweep",
      TargetAmount: "200",
      AmountEvent: "500",
      DateEvent: "Monthly",
      EventDay: "-1",
    }),
    order("ActivatePersonal", number, {
      OrderCode: "daily",
      AmountPercent: "10",
      DateEvent: "Quarterly",
      EventDay: "15",
    }),
  );
  const [share, sweep] = await orders();
  expect(share).toMatchObject({ code: "daily", schedule: "monthly", day: 15, months: [1, 4, 7, 10] });
  expect(sweep).toMatchObject({ schedule: "monthly", day: 31 });
  expect([
    amountFor(sweep, 1000_00n, "RUB"),
    amountFor(sweep, 500_00n, "RUB"),
    amountFor(share, 1000_00n, "RUB"),
  ]).toEqual([800_00n, 0n, 100_00n]);
  await send(order("Disable", number, { OrderCode: "daily" }), order("Disable", number, { OrderCode: "sweep" }));
  expect(await orders()).toEqual([]);
  await send(order("ActivateStandard", number, { OrderCode: "daily" }));
  expect([(await merchant(number)).standingOrders, await orders()]).toMatchObject([undefined, [{ percent: "100" }]]);
});

describe("a bad application", () => {
  const add = (fields, more) => application("Client Add", { ...clientData(fresh(), more), ...fields });
  const addMerchant = (more, parameters) => application("Contract Add", merchantData(fresh(), more), [], parameters);
  const addDevice = (number, more) =>
    application("Contract Add", { ...forContract("500"), ...deviceData(number, more) });
  const individual = (fields) => order("ActivateIndividual", "500", { OrderCode: "x", ...fields });
  const address = (action, AddressType, owner = forClient("known")) =>
    application(`ClientAddress ${action}`, { ...owner, "Data/Address/AddressType": AddressType });
  const STATUS = "DeviceInfo/DeviceRecord/DeviceConfig/Status";

  const CASES = [
    [2186, /has no RegNumber/, add({ RegNumber: undefined })],
    [2185, /ObjectType/, add({ ObjectType: undefined })],
    [2184, /ActionType/, add({ ActionType: "" })],
    [2187, /USED/, add({ RegNumber: "USED" })],
    [2188, /no department.*0101/, add({ OrderDprt: undefined })],
    [2195, /9999, only 0101/, add({ OrderDprt: "9999" })],
    [2300, /0007/, add({ Institution: "0007" })],
    [2331, /Card/, add({ ObjectType: "Card" })],
    [2331, /constructor/, add({ ObjectType: "constructor" })],
    [2189, /DuplicateCount/, add({ "AddData/DuplicateCount": "0" })],
    [2190, /1000/, add({ "AddData/DuplicateCount": "1001" })],
    [1050, /Issuing/, add({ ProductCategory: "Issuing" })],
    [1005, /SubAppList is out of place/, add({ "SubAppList/Application/RegNumber": "x" })],
    [1020, /ShortName is required/, add({}, { "ClientInfo/ShortName": undefined })],
    [2025, /ShortName must be at most 200/, add({}, { "ClientInfo/ShortName": "я".repeat(201) })],
    [2040, /Data\/Client/, application("Client Add")],
    [2042, /no client/, application("Client Update", { "Data/Client": "" })],
    [2044, /must not refer/, add(forClient("known"))],
    [2045, /Disable/, add({ ActionType: "Disable" })],
    [2192, /nobody/, application("Client Update", { ...forClient("nobody"), "Data/Client": "" })],
    [2286, /PR, only M_RES/, add({}, { ClientType: "PR" })],
    [2387, /T1/, add({}, { "ClientInfo/TaxpayerIdentifier": "T1" })],
    [2391, /known/, add({}, { "ClientInfo/ClientNumber": "known" })],
    [2392, /R1/, add({}, { "ClientInfo/RegNumber": "R1" })],
    [2056, /no approved version/, addMerchant({ "Product/ProductCode1": "draft" })],
    [2056, /closed to new contracts/, addMerchant({ "Product/ProductCode1": "closed" })],
    [2057, /no product gold/, addMerchant({ "Product/ProductCode1": "gold" })],
    [2057, /a product or a tariff/, addMerchant({ "Product/ProductCode1": undefined })],
    [2071, /Data\/Contract/, application("Contract Add")],
    [2073, /no contract/, application("Contract Update", { "Data/Contract": "" })],
    [2074, /AddOrUpdate/, application("Contract AddOrUpdate")],
    [2096, /Contract\/Currency must be/, addMerchant({ Currency: "RBL" })],
    [2178, /SIC must be four digits/, addMerchant({ "DeviceInfo/SIC": "54" })],
    [2016, /Contract\/BankAccount must have/, addMerchant({ "BankAccount/BIK": "044500002" })],
    [2016, /store: names no store/, update("500/1", {}, { store: "north" })],
    [2016, /client: names no client/, update("500", {}, { client: "nobody" })],
    [2298, /api.secretKey/, update("500/1", {}, { "api.secretKey": "sk_x" })],
    [2298, /__proto__/, update("500", {}, { "__proto__.x": "1" })],
    [1005, /cannot be cleared/, update("500", { RiskFactor: "*#N" })],
    [2400, /541333\*+1417/, update("5413330116231417", {})],
    [
      2420,
      /Other/,
      application("Contract Update", {
        ...forContract("500"),
        "ObjectFor/ContractIDT/Client/ClientInfo/ShortName": "Other",
        "Data/Contract": "",
      }),
    ],
    [2450, /500/, application("Contract Add", merchantData("500"))],
    [2450, /device 1/, addDevice("1")],
    [90003, /MERCHANT\/TERMINAL/, status("1", "05", "Which?")],
    [2460, /99/, status("500", "99", "Why")],
    [2029, /StatusComment/, status("500", "05")],
    [2050, /2 device records/, addDevice("2").replace("</DeviceInfo>", "<DeviceRecord/>$&")],
    [2221, /device record/, addDevice("2", { "DeviceInfo/DeviceRecord/DeviceType": undefined })],
    [2178, /5411.*5499/, addDevice("2", { "DeviceInfo/SIC": "5411" })],
    [2270, /Broken/, addDevice("2", { [STATUS]: "Broken" })],
    [2271, /NotConfigured/, update("500/1", { [STATUS]: "NotConfigured" })],
    [2399, /POSTAL/, address("Add", "POSTAL")],
    [2052, /LEGAL/, address("Disable", "LEGAL")],
    [2081, /no client/, address("Add", "LEGAL", {})],
    [2182, /not a device's/, tariff("500/1", { TariffCode: "demo" })],
    [1005, /either/, tariff("500", { TariffCode: "demo", FeePercent: "0" })],
    [1005, /FeePercent must be a number/, tariff("500", { FeePercent: "1,5,0" })],
    [2132, /OrderCode/, individual({ OrderCode: undefined, EventDay: "1" })],
    [2133, /100/, individual({ AmountPercent: "100.01" })],
    [2134, /AmountPercent/, individual({ AmountPercent: "0" })],
    [2135, /TargetAmount/, individual({ TargetAmount: "-1" })],
    [2136, /AmountEvent/, individual({ AmountEvent: "0.00" })],
    [2137, /not both/, individual({ AmountPercent: "5", TargetAmount: "5" })],
    [2138, /nothing/, order("Disable", "500", { OrderCode: "nothing" })],
    [2130, /only the order's code/, order("Disable", "500", { OrderCode: "daily", EventDay: "2" })],
    [1005, /AmountPercnt is not a known element/, individual({ AmountPercnt: "5" })],
  ];

  test("is told its code and its cause, and changes nothing", async () => {
    const stored = async () => [
      ...(await gateway.sql`select (select json_agg(p order by id) from parties p) as parties, (select count(*) from clients) as clients, (select json_agg(settings order by party_id, id) from terminals) as terminals`),
    ];
    const before = await stored();
    const { notifications, status } = await load(fileOf(CASES.map(([, , xml]) => xml)), { keepGoing: true });
    expect(notifications.map(({ ErrorCode, ErrorText }) => [Number(ErrorCode), ErrorText])).toEqual(
      CASES.map(([code, cause]) => [code, expect.stringMatching(cause)]),
    );
    expect([status, await stored()]).toEqual(["FILE REJECTED", before]);
  });

  test("rejects its file, which may then be sent again to post the others", async () => {
    const number = fresh();
    const file = fileOf([shop(number), addMerchant({ Currency: "XYZ" })]);
    expect(await load(file)).toMatchObject({ status: "FILE REJECTED", codes: [2096], counts: [0, 4] });
    expect([await client(number), await merchant(number)]).toEqual([undefined, undefined]);
    expect(await load(file, { keepGoing: true })).toMatchObject({
      status: "FILE ACCEPTED PARTIALLY",
      codes: [0, 0, 0, 2096],
      counts: [3, 1],
    });
    expect(await terminal(number, "1")).toBeDefined();
  });

  test.each([
    ["No", [90001, 90001, 2016, 90001]],
    ["Yes", [0, 0, 2016, 0]],
  ])("with Split %s, it and its family get %j", async (split, codes) => {
    const number = fresh();
    const devices = [{ store: "north" }, {}].map((parameters, index) =>
      application("Contract Add", { ...deviceData(`${index + 1}`), "AddData/Split": split }, [], parameters),
    );
    const family = application("Client Add", clientData(number), [
      application("Contract Add", merchantData(number), devices),
    ]);
    expect((await load(fileOf([family]), { keepGoing: true })).codes).toEqual(codes);
    expect([await client(number), await terminal(number, "1"), await terminal(number, "2")].map(Boolean)).toEqual([
      split === "Yes",
      false,
      split === "Yes",
    ]);
  });
});
