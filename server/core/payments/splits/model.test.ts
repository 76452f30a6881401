// Random chains of operations on a split payment, against a model that knows nothing of transfers or ledgers.
import fc from "fast-check";
import { expect, test } from "vitest";
import { useGateway } from "../../../testing/gateway.ts";
import { availableOf, marketplaceOf } from "../../../testing/marketplace.ts";
import { apportion } from "../../money/index.ts";
import { commissionIn } from "./shares.ts";

const gateway = useGateway();
const seed = Number(process.env.SLUICE_FUZZ_SEED ?? 24);
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);

test("an amount is apportioned exactly, and each part is within a kopeck of its proportion", () => {
  const weights = fc.array(fc.bigInt({ min: 0n, max: 10n ** 12n }), { minLength: 1, maxLength: 8 });
  const property = fc.property(weights, fc.bigInt({ min: 0n, max: 10n ** 13n }), (given, wanted) => {
    const total = given.reduce((a, b) => a + b);
    const amount = wanted % (total + 1n);
    const parts = apportion(amount, given);
    expect(parts.reduce((a, b) => a + b)).toBe(amount);
    for (const [index, part] of total > 0n ? parts.entries() : []) {
      expect(part <= given[index]).toBe(true);
      expect([0n, 1n]).toContain(part - (amount * given[index]) / total);
    }
  });
  fc.assert(property, { seed });
});

test("however a share goes back in parts, its commission goes back exactly, and never drifts on the way", () => {
  const property = fc.property(
    fc.array(fc.bigInt({ min: 1n, max: 500n }), { minLength: 1, maxLength: 40 }),
    fc.nat(100),
    (parts, percent) => {
      const amountMinor = parts.reduce((a, b) => a + b);
      const commissionMinor = (amountMinor * BigInt(percent)) / 100n;
      const stake = { amountMinor, commissionMinor, leftMinor: amountMinor, commissionLeftMinor: commissionMinor };
      for (const part of parts) {
        stake.commissionLeftMinor -= commissionIn(part, stake);
        stake.leftMinor -= part;
        const exact = (Number(commissionMinor) * Number(stake.leftMinor)) / Number(amountMinor);
        expect(Math.abs(Number(stake.commissionLeftMinor) - exact)).toBeLessThanOrEqual(0.5);
      }
      expect(stake.commissionLeftMinor).toBe(0n);
    },
  );
  fc.assert(property, { seed });
});

/** A seller keeps its part of whatever of its share has not gone back. */
const netOf = ({ amount, commission, back }) => amount - back - (commission - Math.round((commission * back) / amount));

/** Each operation changes the model and returns true, or leaves it alone and returns false. */
const MODEL = {
  refund(m, { who, amount }) {
    const share = m.shares[who];
    if (share.back + amount > share.amount) return false;
    share.back += amount;
    m.refunds.push({ who, amount });
    return Object.assign(m, { wasRefunded: true });
  },
  refundOwn(m, { amount }) {
    return amount <= m.own && Object.assign(m, { own: m.own - amount, wasRefunded: true, refunds: [] });
  },
  refundAll(m) {
    if (m.own + sum(m.shares.map(({ amount, back }) => amount - back)) === 0) return false;
    for (const share of m.shares) share.back = share.amount;
    return Object.assign(m, { own: 0, wasRefunded: true, refunds: [] });
  },
  cancel(m, { who, amount }) {
    const share = m.shares[who];
    if (m.wasRefunded || share.back + amount > share.amount) return false;
    share.back += amount;
    return true;
  },
  cancelRefund(m) {
    const last = m.refunds.pop();
    if (last) m.shares[last.who].back -= last.amount;
    return last;
  },
  release: (m, { who }) => Object.assign(m.shares[who], { hold: false }),
};

function perform({ payment, sellers }, m, { name, who, amount }) {
  const splits = [sellers[who].returns(amount)];
  const requests = {
    refund: ["refunds", { splits }],
    refundOwn: ["refunds", { amount, splits: [] }],
    refundAll: ["refunds"],
    cancel: ["cancel", { splits }],
    cancelRefund: [`refunds/${m.refunds.at(-1)?.id}/cancel`],
    release: ["release", { sellerId: sellers[who].id }],
  };
  return payment.do(...requests[name]);
}

const anyShare = fc.record({
  amount: fc.integer({ min: 100, max: 700 }),
  commission: fc.integer({ min: 0, max: 99 }),
  hold: fc.boolean(),
});
const anyChain = fc.record({
  shares: fc.tuple(anyShare, anyShare),
  own: fc.integer({ min: 0, max: 300 }),
  isCaptured: fc.boolean(),
  operations: fc.array(
    fc.record({
      name: fc.constantFrom(
        "refund",
        "refund",
        "refund",
        "refundOwn",
        "cancel",
        "cancelRefund",
        "release",
        "refundAll",
      ),
      who: fc.nat(1),
      amount: fc.integer({ min: 1, max: 250 }),
    }),
    { minLength: 5, maxLength: 9 },
  ),
});

test("after every operation of any chain, sellers, platform and payer have what the model says", {
  timeout: 240_000,
}, async () => {
  const shop = await marketplaceOf(gateway, { tariff: { percent: "0" } });
  const sellers = [shop.anna, shop.boris];
  const totals = async () => {
    const balances = await Promise.all([...sellers, shop].map((each) => each.balance()));
    return balances.map(({ total, held }) => total + held);
  };
  const succeeded = new Set();
  const property = fc.asyncProperty(anyChain, async ({ shares, own, isCaptured, operations }) => {
    const [before, availableBefore] = [await totals(), await availableOf(shop)];
    const splits = shares.map(({ amount, commission, hold }, who) => sellers[who].gets(amount, commission, { hold }));
    const amount = own + sum(shares.map((share) => share.amount));
    const payment = await shop.paid({ amount, splits, capture: isCaptured ? "manual" : "automatic" });
    if (isCaptured) await payment.do("capture");
    // A hold that has been captured cannot be cancelled as a whole payment either.
    const m = { shares: shares.map((share) => ({ ...share, back: 0 })), own, refunds: [], wasRefunded: isCaptured };
    for (const operation of operations) {
      const answer = await perform({ payment, sellers }, m, operation);
      const isAllowed = Boolean(MODEL[operation.name](m, operation));
      expect(answer.http < 300, `${operation.name}: ${answer.detail ?? answer.code}`).toBe(isAllowed);
      expect(answer.http).toBeLessThan(500);
      if (isAllowed && operation.name === "refund") m.refunds.at(-1).id = answer.id;
      if (isAllowed) succeeded.add(operation.name);

      const [nets, onCard] = [m.shares.map(netOf), m.own + sum(m.shares.map((share) => share.amount - share.back))];
      expect((await totals()).map((total, index) => total - before[index])).toEqual([...nets, onCard - sum(nets)]);
      expect((await gateway.book(`?rrn=${payment.transactions[0].rrn}`)).transactions[0].charged).toBe(onCard);
      const available = await availableOf(shop);
      for (const [who, { hold }] of m.shares.entries()) if (hold) expect(available[who]).toBe(availableBefore[who]);
    }
  });
  await fc.assert(property, { seed, numRuns: 20, endOnFailure: true });
  expect(succeeded.size).toBe(Object.keys(MODEL).length);
});
