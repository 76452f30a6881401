import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { packageRoot } from "../../../platform/package-root.ts";
import { apiOf } from "../../../testing/api.ts";
import { BANK_ACCOUNT, backOfficeOf, PAID_DAILY } from "../../../testing/back-office.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { rebuildBalances } from "../../admin/audit/index.ts";
import { approveProduct } from "../../admin/setup/index.ts";
import { closeDay } from "../../finance/banking-day/index.ts";
import { limitsLeft } from "../../payments/risk/index.ts";
import { findContract, moveContract, terminalsOf } from "./index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);
const merchant = (number, fields) => ({ number, name: "Shop", mcc: "5499", currency: "RUB", ...fields });
const problemsOf = async (document) =>
  (await gateway.apply(document)).problems?.map(({ path, message }) => `${path}: ${message}`);

beforeAll(() => office.goTo("2035-01-01T12:00"));

test("a product reaches contracts only through approved versions", async () => {
  const product = (fields) => ({ products: [{ code: "retail", tariff: "demo", ...fields }] });
  const take = (number) => problemsOf({ merchants: [merchant(number, { product: "retail" })] });
  const days = () =>
    Promise.all(
      ["1", "2"].map(async (number) => (await findContract(gateway.deps, "merchant", number)).terms.enrolmentDays),
    );
  await gateway.apply(product({ enrolmentDays: 1 }));
  expect(await take("1")).toEqual(["merchants[0].product: product retail has no approved version"]);
  expect(await approveProduct(gateway.deps, "retail", "new-contracts")).toEqual({
    changes: ["approve version 1 of product retail for new contracts"],
  });
  await take("1");
  await gateway.apply(product({ enrolmentDays: 2, approval: "new-contracts" }));
  await gateway.apply(product({ enrolmentDays: 3 }));
  expect([await take("1"), await take("2"), await days()]).toEqual([undefined, undefined, [1, 2]]);
  await approveProduct(gateway.deps, "retail", "all-contracts");
  expect([await days(), await gateway.apply(product({ enrolmentDays: 3 }))]).toEqual([[3, 3], { changes: [] }]);
  await gateway.apply(product({ enrolmentDays: 3, state: "closed", approval: "all-contracts" }));
  expect([await take("2"), await take("3")]).toEqual([
    undefined,
    ["merchants[0].product: product retail is closed to new contracts"],
  ]);
  await gateway.apply(product({ validUntil: "2034-12-31", approval: "new-contracts" }));
  expect(await take("3")).toEqual(["merchants[0].product: product retail is not on offer today"]);
  expect(await problemsOf(product({ tiers: [{ from: "1", tariff: "none" }] }))).toEqual([
    'products[0].tiers[0].tariff: no tariff "none" is in force',
  ]);
});

test("a store or a company shares its limit among its terminals, also when they pay at once", async () => {
  const keys = [1, 2, 3].map((n) => `sk_${String(n).repeat(32)}`);
  const terminals = [{ store: "mall" }, { store: "kiosk" }, { sharesLimits: false }].map((fields, i) => ({
    number: `${i + 1}`,
    api: { secretKey: keys[i] },
    ...fields,
  }));
  const stores = [
    { code: "mall", limits: { day: { amount: "1000" } } },
    { code: "kiosk", parent: "mall", limits: { maxAmount: "300" } },
  ];
  const company = merchant("10", { tariff: "demo", sharedLimits: { month: { amount: "1100" } }, stores });
  await gateway.apply({ merchants: [{ ...company, terminals }] });
  const [mall, kiosk, apart] = keys.map((key) => apiOf(gateway, key));
  const result = async (shop, amount, card) => (await shop.paid({ amount }, card)).decline?.code ?? "paid";
  expect([
    await result(kiosk, 300_01),
    await result(mall, 900_00, CARDS.noFunds),
    await result(apart, 5000_00),
  ]).toEqual(["61", "51", "paid"]);
  const racing = await Promise.all([mall, kiosk, mall, kiosk, mall].map((shop) => result(shop, 300_00)));
  expect(racing.sort()).toEqual(["61", "61", "paid", "paid", "paid"]);
  expect([await result(kiosk, 100_01), await result(kiosk, 100_00)]).toEqual(["61", "paid"]);

  const { partyId } = await findContract(gateway.deps, "merchant", "10");
  expect(await moveContract(gateway.deps, partyId, { store: "mall", under: "kiosk" })).toBe(
    "that leads round in a circle",
  );
  expect(await moveContract(gateway.deps, partyId, { terminal: "1", under: "moon" })).toBe("there is no store moon");
  await moveContract(gateway.deps, partyId, { store: "kiosk", under: undefined });
  expect([await result(mall, 1), await result(kiosk, 100_01), await result(kiosk, 100_00)]).toEqual([
    "61",
    "61",
    "paid",
  ]);
  expect(
    await problemsOf({ merchants: [{ ...company, stores: [stores[0]], terminals: [{ number: "4", store: "x" }] }] }),
  ).toEqual([
    "merchants[0].terminals[0].store: names no store",
    "merchants[0].stores: must keep kiosk, which has terminal 2",
  ]);

  await gateway.sql`update terminal_usage set used = 5 where party_id = ${partyId}`;
  expect(await gateway.brokenRules()).toHaveLength(1);
  await rebuildBalances(gateway.deps, partyId);
  expect(await gateway.brokenRules()).toEqual([]);
});

test("what is left under a tree of limits is the least on the way up", async () => {
  // A, A1 and B1 have no limit of their own, and so see their parent's. B and A2 check theirs too.
  const own = { limits: { month: { amount: "0" } } };
  const terminals = [{ store: "A" }, { store: "B" }, { store: "A", ...own }].map((fields, i) => ({
    number: `${i + 1}`,
    ...fields,
  }));
  await gateway.apply({
    merchants: [
      merchant("11", {
        tariff: "demo",
        sharedLimits: own.limits,
        stores: [{ code: "A" }, { code: "B", ...own }],
        terminals,
      }),
    ],
  });
  const { partyId } = await findContract(gateway.deps, "merchant", "11");
  const counters = {
    R: [[0, "@company"]],
    B: [
      [0, "@company"],
      [0, "@store:B"],
    ],
    A2: [
      [0, "@company"],
      [3, ""],
    ],
  };
  async function move(node, amount) {
    for (const [terminal, owner] of counters[node]) {
      await gateway.sql`insert into terminal_usage values (${partyId}, ${terminal}, ${`amount:2035-01${owner}`}, ${-amount})
        on conflict (party_id, terminal_id, key) do update set used = terminal_usage.used + excluded.used`;
    }
    return Promise.all(
      (await terminalsOf(gateway.deps, partyId)).map(async (each) =>
        Number((await limitsLeft(gateway.deps, each))["amount:2035-01"]),
      ),
    );
  }
  for (const node of ["R", "R", "A2", "B", "B"]) await move(node, -10);
  const left = [];
  for (const step of [
    ["B", 1000],
    ["R", 100],
    ["A2", 30],
    ["B", -900],
    ["R", -180],
    ["R", -50],
    ["R", 500],
    ["B", -50],
  ])
    left.push((await move(...step)).join(" "));
  expect(left).toEqual([
    "950 950 -10",
    "1050 980 -10",
    "1080 980 20",
    "180 80 20",
    "0 0 0",
    "-50 -50 -50",
    "450 80 20",
    "400 30 20",
  ]);
  await rebuildBalances(gateway.deps, partyId);
});

test("takings wait for enrolment and in the reserve, cover refunds meanwhile, and a cancelled sale leaves nothing behind", async () => {
  const shop = await gateway.shop({ product: { enrolmentDays: 1, reserve: { percent: "10", days: 3 } } });
  const funds = async () =>
    Object.values(
      (({ amount, awaitingEnrolment, rollingReserve }) => ({ amount, awaitingEnrolment, rollingReserve }))(
        await shop.balance(),
      ),
    );
  await (await shop.paid({ amount: 333_33 })).do("cancel");
  expect(await funds()).toEqual([0, 0, 0]);
  const sale = await shop.paid({ amount: 1000_00 });
  expect(await funds()).toEqual([0, 880_00, 100_00]);
  expect(await shop.api("POST /payouts", { amount: 1 })).toMatchObject({ code: "insufficient_funds" });
  await sale.do("refunds", { amount: 80_00 });
  const days = [await funds()];
  for (const _ of [1, 2, 3]) days.push(await office.night().then(funds));
  expect(days).toEqual([
    [-80_00, 880_00, 100_00],
    [800_00, 0, 100_00],
    [800_00, 0, 100_00],
    [900_00, 0, 0],
  ]);
});

test("a cycle's turnover picks the next cycle's tariff", async () => {
  await gateway.apply({ tariffs: [{ code: "volume", percent: "1" }] });
  const shop = await gateway.shop({ product: { billingDay: 4, tiers: [{ from: "1000", tariff: "volume" }] } });
  const fee = async (amount) => (await shop.paid({ amount })).transactions[0].fee;
  expect([await fee(900_00), await fee(100_00)]).toEqual([18_00, 2_00]);
  expect(await office.night()).toBe("2035-01-04");
  expect(await fee(100_00)).toBe(1_00);
  await (await shop.paid()).do("refunds");
  await shop.configure({ merchant: { billingDay: 5 }, product: { tiers: [{ from: "1100.01", tariff: "volume" }] } });
  await office.night();
  expect(await fee(100_00)).toBe(2_00);
});

test("payouts are split by priority, wait for a suspended merchant or a missing account, and leave refunds only the overdraft", async () => {
  const partner = {
    code: "partner",
    percent: "25",
    priority: 1,
    payee: { name: "Partner", iban: "DE89370400440532013000" },
  };
  const split = await gateway.shop({
    product: { refundOverdraft: "30" },
    merchant: { bankAccount: BANK_ACCOUNT, standingOrders: [{ code: "rest" }, partner] },
  });
  const [suspended, homeless] = [
    await gateway.shop(),
    await gateway.shop({ merchant: { standingOrders: PAID_DAILY.standingOrders } }),
  ];
  const [sale] = await Promise.all([split, suspended, homeless].map((shop) => shop.paid()));
  await suspended.configure({ merchant: { ...PAID_DAILY, state: "suspended" } });
  await office.night();
  expect(await closeDay(gateway.deps)).toEqual({
    closed: "2035-01-07",
    warnings: [`merchant ${homeless.credentials.merchant} was not paid by standing order daily: it has no bankAccount`],
  });
  expect((await split.api("GET /bank-payouts")).data).toMatchObject([
    { standingOrder: "rest", amount: 73_50, account: "0001", payOn: "2035-01-08" },
    { standingOrder: "partner", amount: 24_50, account: "3000" },
  ]);
  expect(await Promise.all([suspended, homeless].map(async (shop) => (await shop.balance()).amount))).toEqual([
    98_00, 98_00,
  ]);
  expect([await sale.do("refunds", { amount: 30_01 }), await sale.do("refunds", { amount: 30_00 })]).toMatchObject([
    { code: "insufficient_funds" },
    { http: 201 },
  ]);
});

test("a sale that is cancelled after its cut-off, but before a late close, is not paid out", async () => {
  const shop = await gateway.shop({ product: { enrolmentDays: 1 }, merchant: PAID_DAILY });
  office.goTo("2035-01-08T23:00");
  const sale = await shop.paid();
  office.goTo("2035-01-09T01:00");
  await sale.do("cancel");
  expect([await office.close(), await office.night()]).toEqual(["2035-01-08", "2035-01-09"]);
  expect([(await shop.api("GET /bank-payouts")).data, await shop.balance()]).toMatchObject([
    [],
    { amount: 0, awaitingEnrolment: 0 },
  ]);
});

test("a close that comes days late asks the bank for the next working day, not for one that has passed", async () => {
  const shop = await gateway.shop({ merchant: PAID_DAILY });
  await shop.paid();
  office.goTo("2035-01-13T10:00");
  await office.close();
  expect((await shop.api("GET /bank-payouts")).data).toMatchObject([{ bankingDay: "2035-01-10", payOn: "2035-01-15" }]);
});

test("the manual's example applies", async () => {
  const [, example] = /```json\n(.*?)```/s.exec(
    readFileSync(join(packageRoot, "docs", "operate", "contracts.md"), "utf8"),
  );
  expect(await problemsOf(JSON.parse(example))).toBeUndefined();
  expect(await findContract(gateway.deps, "merchant", "777")).toMatchObject({
    tariff: "standard",
    terms: { enrolmentDays: 1, reserve: { days: 90 }, standingOrders: [{ code: "daily" }] },
  });
});
