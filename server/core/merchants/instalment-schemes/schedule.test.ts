import fc from "fast-check";
import { expect, test } from "vitest";
import { INSTALMENT_METHODS } from "../../../../drizzle/schema/index.ts";
import { runs } from "../../../testing/fuzz.ts";
import { addDays } from "../../money/calendar/index.ts";
import { formatDecimal } from "../../money/index.ts";
import {
  amountOf,
  annualPercentOf,
  feesOf,
  offerOf,
  offersFor,
  principalOf,
  repay,
  repaymentBounds,
  schemesSchema,
  totalOf,
  waive,
} from "./index.ts";

const offers = (scheme, priceMinor, date = "2027-02-14", currency = "RUB") =>
  offersFor(schemesSchema.parse([{ code: "a", ...scheme }]), priceMinor, currency, date);
const offer = (...given) => offers(...given)[0];
const amounts = (portions) => portions.map((portion) => Number(amountOf(portion)));
const fees = (portions) => portions.map(({ feeMinor }) => Number(feeMinor));
const AT_12 = { percent: "12", tenors: [3], deferredMonths: 1 };

// biome-ignore format: a table reads by its columns
test.each([
  { price: 100_00n,  scheme: { tenors: [3] },                                              portions: [33_33, 33_33, 33_34] },
  { price: 1200_00n, scheme: { method: "annual-fee", percent: "12", tenors: [6] },         portions: Array(6).fill(212_00) },
  { price: 1200_00n, scheme: { ...AT_12, method: "annual-fee", tenors: [6] },              portions: Array(6).fill(214_00) },
  { price: 1200_00n, scheme: { method: "flat-fee", percent: "12", tenors: [6] },           portions: Array(6).fill(224_00) },
  { price: 1200_00n, scheme: { ...AT_12, method: "flat-fee", tenors: [6] },                portions: Array(6).fill(224_00) },
  { price: 1000_00n, scheme: { method: "flat-fee", percent: "10", tenors: [5] },           portions: Array(5).fill(220_00) },
  { price: 1000_00n, scheme: { method: "portion-fee", percent: "2", tenors: [5] },         portions: Array(5).fill(220_00) },
  { price: 1000_00n, scheme: AT_12,                                                        portions: [340_02, 340_02, 340_03] },
  { price: 1000_00n, scheme: { ...AT_12, deferredMonths: 0 },                              portions: [336_66, 336_66, 336_64] },
  { price: 1000_00n, scheme: { ...AT_12, deferredMonths: 3, freeMonths: 2 },               portions: [340_02, 340_02, 340_03] },
  { price: 1000_00n, scheme: { ...AT_12, deferredMonths: 3 },                              portions: [346_76, 346_76, 346_74] },
  { price: 1000_00n, scheme: { ...AT_12, method: "equal-principal" },                      portions: [343_33, 340_00, 336_67] },
])("$price by $scheme", ({ price, scheme, portions }) => {
  expect(amounts(offer(scheme, price).portions)).toEqual(portions);
});

test("an annuity's interest is on what is still owed, and its full cost is its rate", () => {
  const annuity = offer(AT_12, 1000_00n);
  expect(fees(annuity.portions)).toEqual([10_00, 6_70, 3_37]);
  expect(Number(annualPercentOf(annuity))).toBeCloseTo(12, 1);
  expect(annualPercentOf(offer({ tenors: [3] }, 1000_00n))).toBe("0.000");
  // 55 now and 55 in a month, for 100: 45 is lent for a month, and 10 is paid for it.
  expect(annualPercentOf(offer({ method: "flat-fee", percent: "10", tenors: [2] }, 100_00n))).toBe("266.667");
});

const LONG_DEFERRAL = { percent: "36", tenors: [24], deferredMonths: 12 };

test("an annuity is level however long it is deferred", () => {
  // 1,360.00 is owed on the first date, and 1360 * 0.03 / ((1 - 1.03^-24) * 1.03) is 77.97.
  const { portions } = offer(LONG_DEFERRAL, 1000_00n);
  expect(amounts(portions).slice(0, -1)).toEqual(Array(23).fill(77_97));
  expect(Math.abs(amounts(portions).at(-1) - 77_97)).toBeLessThan(25);
  expect([principalOf(portions), portions[0].feeMinor]).toEqual([1000_00n, 77_97n]);
});

test.each([
  // 282.03 of the deferral's interest is unpaid, and one day of 31 has earned 0.97 more.
  { accruedInterest: "charged", payoff: 1283_00n },
  { accruedInterest: "waived", payoff: 1282_03n },
])("interest that was spread is still owed at an early repayment: $accruedInterest", ({ accruedInterest, payoff }) => {
  const plan = offer({ ...LONG_DEFERRAL, accruedInterest }, 1000_00n, "2027-03-14");
  expect(repaymentBounds(plan, plan.portions.slice(1), "2028-03-14").payoffMinor).toBe(payoff);
});

test("a refund keeps an annuity level, and keeps the shape of one whose terms spread no interest", () => {
  const plan = offer(LONG_DEFERRAL, 1000_00n);
  expect(amounts(waive(plan, plan.portions, "2027-03-01", 500_00n)).slice(0, 3)).toEqual([38_98, 38_98, 38_98]);
  const unspread = offerOf({ ...plan, terms: { ...plan.terms, spreadsInterest: undefined } }, 1000_00n, 24);
  expect(amounts(unspread.portions).slice(0, 2)).toEqual([360_00, 60_81]);
  expect(amounts(waive(unspread, unspread.portions, "2027-03-01", 500_00n)).slice(0, 2)).toEqual([180_00, 30_41]);
});

test("portions may be rounded to whole units", () => {
  const all = offers({ tenors: [3, 5, 6, 7, 8, 12], roundTo: "1" }, 99_00n, "2027-02-14", "USD");
  expect(amounts(all.map(({ portions }) => portions[0]))).toEqual([33_00, 20_00, 17_00, 14_00, 12_00, 8_00]);
});

test.each([
  ["2027-02-14", ["2027-02-14", "2027-03-14", "2027-04-14"]],
  ["2028-01-31", ["2028-01-31", "2028-02-29", "2028-03-31"]],
])("a purchase on %s is paid on %s", (date, dates) => {
  expect(offer({ tenors: [3] }, 100_00n, date).portions.map((portion) => portion.date)).toEqual(dates);
});

test.each([
  { limit: { minAmount: "120.01" }, tenors: [] },
  { limit: { minAmount: "120", maxAmount: "120" }, tenors: [2, 3, 4] },
  { limit: { maxAmount: "119.99" }, tenors: [] },
  { limit: { minPortion: "40" }, tenors: [2, 3] },
  { limit: { maxPortion: "40" }, tenors: [3, 4] },
  { limit: { validFrom: "2027-02-15" }, tenors: [] },
  { limit: { validUntil: "2027-02-13" }, tenors: [] },
  { limit: { method: "flat-fee", percent: "100" }, tenors: [3, 4] },
])("120.00 under $limit is offered in $tenors", ({ limit, tenors }) => {
  expect(offers({ tenors: [2, 3, 4], ...limit }, 120_00n).map(({ tenor }) => tenor)).toEqual(tenors);
});

test.each([
  [{ tenors: [1] }, "from 2 to 60"],
  [{ tenors: [3, 3] }, "twice"],
  [{ minPortion: "2", maxPortion: "1" }, "below minPortion"],
  [{ method: "flat-fee", freeMonths: 1 }, "is only for"],
  [{ tenors: Array.from({ length: 13 }, (_, place) => place + 2) }, "at most 12 tenors"],
])("the scheme %j is refused", (scheme, cause) => {
  expect(schemesSchema.safeParse([{ code: "a", tenors: [3], ...scheme }]).error?.message).toContain(cause);
});

test.each([
  { accruedInterest: "charged", interest: 8_09 },
  { accruedInterest: "waived", interest: 6_12 },
])("400 of 1,000 repaid in mid-month, with accrued interest $accruedInterest", ({ accruedInterest, interest }) => {
  const scheme = { ...AT_12, deferredMonths: 2, freeMonths: 1, dayCount: "actual", accruedInterest };
  const plan = offer(scheme, 1000_00n, "2027-02-01");
  const { unpaid } = repay(plan, plan.portions, { date: "2027-03-15", amountMinor: 400_00n, keep: "tenor" });
  expect([fees(plan.portions)[0], fees(unpaid)[0], principalOf(unpaid), unpaid.length]).toEqual([
    10_19,
    interest,
    600_00n,
    3,
  ]);
});

test.each([
  { method: "annuity", payoff: 1206_00n },
  { method: "annual-fee", payoff: 1207_00n },
  { method: "flat-fee", payoff: 1344_00n },
])("half a month in, a plan by $method ends for $payoff", ({ method, payoff }) => {
  const plan = offer({ ...AT_12, method, tenors: [6] }, 1200_00n, "2027-04-01");
  expect(repaymentBounds(plan, plan.portions, "2027-04-15").payoffMinor).toBe(payoff);
});

test("a repayment makes the portions smaller or fewer, and covers what is due first, fee before principal", () => {
  const plan = offer({ method: "flat-fee", percent: "10", tenors: [5], deferredMonths: 1 }, 1000_00n);
  const after = (date, amountMinor, keep = "tenor") => repay(plan, plan.portions, { date, amountMinor, keep });
  expect(amounts(after("2027-02-20", 500_00n).unpaid)).toEqual(Array(5).fill(120_00));
  expect(amounts(after("2027-02-20", 500_00n, "portion").unpaid)).toEqual(Array(3).fill(200_00));
  expect([after("2027-02-20", 219_99n), after("2027-02-20", 1000_00n)]).toEqual([undefined, undefined]);
  expect(after("2027-04-20", 230_00n)).toMatchObject({
    ...{ principalMinor: 200_00n, feeMinor: 30_00n },
    unpaid: [{ number: 2, principalMinor: 200_00n, feeMinor: 10_00n }, {}, {}, {}],
  });
});

test("a plan with only a fee left is repaid by a charge, which cannot be of nothing", () => {
  const scheme = { method: "portion-fee", percent: "1", tenors: [4], roundTo: "1000", accruedInterest: "waived" };
  const plan = offer(scheme, 2900_00n);
  const last = plan.portions.slice(3);
  expect([principalOf(last), repaymentBounds(plan, last, "2027-04-20").payoffMinor]).toEqual([0n, 1n]);
  expect(repaymentBounds(plan, [], "2027-04-20").payoffMinor).toBe(0n);
});

const schemes = fc
  .record({
    method: fc.constantFrom(...INSTALMENT_METHODS),
    percent: fc.oneof(fc.constant(0n), fc.bigInt(1n, 100_0000n)).map((value) => formatDecimal(value, 4)),
    tenors: fc.integer({ min: 2, max: 60 }).map((tenor) => [tenor]),
    deferredMonths: fc.nat(12),
    freeMonths: fc.nat(14),
    dayCount: fc.constantFrom("monthly", "actual"),
    accruedInterest: fc.constantFrom("charged", "waived"),
    roundTo: fc.constantFrom(undefined, undefined, "1"),
  })
  .map(({ freeMonths, dayCount, ...scheme }) =>
    ["annuity", "equal-principal"].includes(scheme.method) ? { ...scheme, freeMonths, dayCount } : scheme,
  );
const prices = fc.oneof(fc.bigInt(1n, 500_00n), fc.bigInt(1n, 10n ** 10n));
const changes = fc.record({
  days: fc.nat(70),
  share: fc.bigInt(1n, 100n),
  kind: fc.constantFrom("tenor", "portion", "refund"),
});

test("portions always add up to the total, through any repayments and refunds", () => {
  const seen = { offers: 0, repayments: 0 };
  const isSound = (portions) =>
    portions.every((each) => each.principalMinor >= 0n && each.feeMinor >= 0n && amountOf(each) > 0n);
  const property = fc.property(
    schemes,
    prices,
    fc.nat(1500),
    fc.array(changes, { maxLength: 4 }),
    (scheme, price, start, steps) => {
      let date = addDays("2027-01-01", start);
      const plan = offer(scheme, price, date);
      if (!plan) return;
      seen.offers++;
      let [unpaid, owed] = [plan.portions, price];
      expect([unpaid.length, totalOf(unpaid), isSound(unpaid)]).toEqual([
        scheme.tenors[0],
        price + feesOf(unpaid),
        true,
      ]);
      for (const { days, share, kind } of steps) {
        date = addDays(date, days);
        const { payoffMinor } = repaymentBounds(plan, unpaid, date);
        expect(payoffMinor >= owed && payoffMinor <= totalOf(unpaid)).toBe(true);
        const amountMinor = ((kind === "refund" ? owed : payoffMinor) * share) / 100n;
        if (amountMinor === 0n) continue;
        const repaid = kind === "refund" ? undefined : repay(plan, unpaid, { date, amountMinor, keep: kind });
        if (kind === "refund") [unpaid, owed] = [waive(plan, unpaid, date, amountMinor), owed - amountMinor];
        else if (repaid) {
          seen.repayments++;
          expect([repaid.principalMinor + repaid.feeMinor, repaid.feeMinor >= 0n]).toEqual([amountMinor, true]);
          [unpaid, owed] = [repaid.unpaid, owed - repaid.principalMinor];
        }
        expect([principalOf(unpaid), isSound(unpaid)]).toEqual([owed, true]);
      }
    },
  );
  fc.assert(property, runs(300));
  expect(Math.min(seen.offers, seen.repayments)).toBeGreaterThan(100);
});
