// Thirty days of business, against a calculation that knows only what the merchants asked for.

import { beforeAll, expect, test } from "vitest";
import { actionsOn, BANK_ACCOUNT, backOfficeOf, rowsOf } from "../../../testing/back-office.ts";
import { allowChanges } from "../../../testing/database.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { contractOf } from "../../merchants/parties/index.ts";
import { statementFile } from "../reports/index.ts";
import { payoutNumbered, returnPayout } from "../settlement/index.ts";

const gateway = useGateway();
const office = backOfficeOf(gateway);

/** Days count from Monday, 1 January 2035. The eighth is a holiday. */
const isWorking = (day) => (day - 1) % 7 < 5 && day !== 8;
const workingDaysAfter = (day, count) =>
  count === 0 ? day : workingDaysAfter(day + 1, count - Number(isWorking(day + 1)));
const percent = (amount, rate) => Math.round((amount * rate) / 100);

function model({ fee, enrolmentDays = 0, reservePercent = 0, reserveDays = 0, pays }) {
  const books = { available: 0, waiting: [], payouts: [], daysInDebt: 0 };
  return Object.assign(books, {
    /** `convert` takes the payment's minor units to kopecks. */
    sale(day, amount, convert = (minor) => minor) {
      const [net, reserve] = [
        convert(amount) - convert(percent(amount, fee)),
        percent(convert(amount), reservePercent),
      ];
      books.waiting.push([workingDaysAfter(day, enrolmentDays), net - reserve], [day + reserveDays, reserve]);
    },
    add: (amount) => (books.available += amount),
    close(day) {
      for (const [due, amount] of books.waiting) if (due <= day + 1) books.available += amount;
      books.waiting = books.waiting.filter(([due]) => due > day + 1);
      books.daysInDebt += Number(books.available < 0);
      const amount = isWorking(day + 1) ? pays(books.available, day + 1) : 0;
      if (amount > 0) books.payouts.push([`2035-01-${String(day + 1).padStart(2, "0")}`, amount]);
      books.available -= Math.max(0, amount);
    },
  });
}

let merchants;

beforeAll(async () => {
  office.goTo("2035-01-01T12:00");
  const [head] = gateway.setup.parties.institutions;
  await gateway.apply({ institutions: [{ ...head, calendar: { holidays: ["2035-01-08"] } }] });
  const merchant = { bankAccount: BANK_ACCOUNT };
  const cafe = await gateway.shop({
    merchant,
    product: {
      enrolmentDays: 2,
      reserve: { percent: "10", days: 14 },
      chargebackFee: "150.00",
      standingOrders: [{ code: "daily" }],
    },
  });
  const hotel = await gateway.shop({
    ...{ merchant, tariff: { percent: "3", conversion: "buy-sell" }, terminal: { currencies: ["USD"] } },
    product: {
      refundOverdraft: "50000",
      standingOrders: [{ code: "mondays", schedule: "weekly", floor: "1000", threshold: "2000" }],
    },
  });
  const cafeBooks = model({
    fee: 2,
    enrolmentDays: 2,
    reservePercent: 10,
    reserveDays: 14,
    pays: (balance) => balance,
  });
  const hotelBooks = model({
    fee: 3,
    pays: (balance, day) => ([9, 15, 22, 29].includes(day) && balance > 2000_00 ? balance - 1000_00 : 0),
  });
  merchants = [
    [cafe, cafeBooks],
    [hotel, hotelBooks],
  ];

  let last;
  for (let day = 1; day <= 30; day++) {
    office.goTo(`2035-01-${String(day).padStart(2, "0")}T12:00`);
    const amount = 500_00 + day * 37_13;
    const sale = await cafe.paid({ amount }, day % 2 ? CARDS.mir : CARDS.visa);
    cafeBooks.sale(day, amount);
    if (day % 4 === 0) {
      await sale.do("refunds", { amount: 123_45 });
      cafeBooks.add(-123_45);
    }
    if (day % 3 === 0) {
      const { id } = await cafe.api("POST /payments", { amount: 777_77 });
      await gateway.bank.pay((await cafe.api(`POST /payments/${id}/sbp`)).payload);
      cafeBooks.sale(day, 777_77);
    }
    if (day % 2 === 1) {
      const buy = 9000 + day * 7;
      await office.rates({ currency: "USD", buy: String(buy / 100), sell: "94", central: "92.5" });
      const convert = (cents) => Math.round((cents * buy) / 100);
      hotelBooks.sale(day, 40_01 + day, convert);
      if (day % 10 === 5) {
        await last.payment.do("refunds", { amount: 33_33 });
        hotelBooks.add(-last.convert(33_33));
      }
      last = { payment: await hotel.paid({ amount: 40_01 + day, currency: "USD" }, CARDS.mastercard), convert };
    }
    // Each is charged back the next day, more than the cafe has: it is paid nothing until the debt is covered.
    if (day === 3 || day === 16) {
      await cafe.paid({ amount: 6000_00 }, CARDS.chargedBack);
      cafeBooks.sale(day, 6000_00);
    }
    if (day === 4 || day === 17) cafeBooks.add(-6000_00 - 150_00);
    if (day === 11 || day === 19) {
      const dispute = actionsOn(cafe, (await cafe.api("GET /disputes?status=needs-response")).data[0]);
      if (day === 11) await dispute.attach();
      await dispute.answer(day === 11 ? "contest" : "accept");
      await office.exchange();
      cafeBooks.add(day === 11 ? 6000_00 : 0);
    }
    if (day === 17) {
      const [{ number, amount: returned }] = (await hotel.api("GET /bank-payouts")).data;
      await returnPayout(gateway.deps, await payoutNumbered(gateway.deps, BigInt(number)), "The account is closed");
      hotelBooks.add(returned);
    }
    await office.night();
    await office.exchange();
    for (const [, books] of merchants) books.close(day);
  }
}, 120_000);

test("each merchant was paid the right amount on the right day, and the rest is in its balance", async () => {
  for (const [shop, books] of merchants) {
    const payouts = (await shop.api("GET /bank-payouts?limit=100")).data.reverse();
    expect(payouts.map(({ payOn, amount }) => [payOn, amount])).toEqual(books.payouts);
    const { amount, awaitingEnrolment, rollingReserve } = await shop.balance();
    const waiting = books.waiting.reduce((sum, [, part]) => sum + part, 0);
    expect([amount, awaitingEnrolment + rollingReserve]).toEqual([books.available, waiting]);
  }
  const [[cafe, { payouts, daysInDebt }], [hotel]] = merchants;
  expect(payouts.length).toBeGreaterThan(12);
  expect(daysInDebt).toBeGreaterThan(0);
  expect((await cafe.api("GET /disputes")).data.map(({ status }) => status)).toEqual(["lost", "won"]);
  expect((await hotel.api("GET /events?type=bank-payout.returned")).data).toMatchObject([
    { data: { returnReason: "The account is closed" } },
  ]);
});

test("every suspense account ends at zero, nothing is mismatched, and the audit passes", async () => {
  for (const currency of ["RUB", "USD"]) {
    const accounts = Object.keys(await office.balances(currency));
    expect(accounts.filter((account) => account.includes("suspense"))).toEqual([]);
    expect(accounts.filter((account) => account.startsWith("nostro/"))).toHaveLength(currency === "RUB" ? 3 : 1);
  }
  expect([await office.mismatches(), await gateway.brokenRules()]).toEqual([[], []]);
});

test("statements join up, and end at what the merchant had at the last cut", async () => {
  for (const [shop, books] of merchants) {
    const contract = await contractOf(gateway.deps, shop.partyId);
    const statement = (from, to) =>
      rowsOf(statementFile(gateway.deps, contract, { from: `2035-01-${from}`, to: `2035-01-${to}` }));
    const [first, second] = [await statement("01", "15"), await statement("16", "30")];
    expect([first[0].balance, first.at(-1).balance]).toEqual(["0.00", second[0].balance]);
    const [, paidAtTheClose = 0] = books.payouts.find(([date]) => date === "2035-01-31") ?? [];
    const owned = books.waiting.reduce((sum, [, part]) => sum + part, books.available + paidAtTheClose);
    expect(second.at(-1).balance).toBe((owned / 100).toFixed(2));
  }
});

test.each([
  ["bank_payouts", "amount_minor", /ledger holds exactly/],
  ["withholdings", "amount_minor", /kept back/],
  ["clearing_items", "amount_minor", /clearing item/],
  ["general_ledger", "amount_minor", /general ledger/],
  ["settlement_lines", "settled_minor", /ledger holds exactly/],
  ["settlement_matches", "amount_minor", /each match/],
  ["turnovers", "count", /turnover/],
  ["dispute_documents", "amount_minor", /chargebacks/],
  ["documents", "reserve_minor", /ledger holds exactly/],
  ["banking_days", "through", /no gap/],
])("the audit fails when a row of %s has a wrong %s", async (table, column, rule) => {
  await allowChanges(gateway.sql, "general_ledger");
  const keyed = await gateway.sql`select attname from pg_index join pg_attribute on attrelid = indrelid
    where indrelid = ${table}::text::regclass and indisprimary and attnum = any(indkey)`;
  const key = keyed.map(({ attname }) => attname);
  const [first] = await gateway.sql
    .unsafe(`select ${key.map((name) => `quote_literal(${name})`)} from ${table} order by ctid limit 1`)
    .values();
  const change = (by) =>
    gateway.sql.unsafe(`update ${table} set ${column} = ${column} + ${by} where (${key}) = (${first})`);
  await change(1);
  const broken = await gateway.brokenRules();
  await change(-1);
  expect(broken).toContainEqual(expect.objectContaining({ rule: expect.stringMatching(rule) }));
});
