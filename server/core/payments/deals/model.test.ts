// Random chains of operations against a model that knows nothing of documents, messages or tables.
import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY_MS } from "../../../platform/clock.ts";
import { useGateway } from "../../../testing/gateway.ts";
import { CARDS } from "../../../testing/payer.ts";
import { balancesOf } from "../../ledger/index.ts";

const gateway = useGateway();
const feeOn = (amount) => Math.round(amount / 50) + 3;

/** Each operation changes the model and returns true, or leaves it alone and returns false. */
const MODEL = {
  increment(m, { amount = 1 }) {
    if (m.kind !== "hotel" || m.captures > 0 || m.held === 0) return false;
    return Object.assign(m, { held: m.held + amount, authorised: m.authorised + amount });
  },
  capture(m, { amount = m.held, final = m.kind === "hotel" }) {
    if (m.held === 0 || amount > m.held) return false;
    const captures = m.captures + 1;
    const held = final || (m.kind === "split" && captures === 3) ? 0 : m.held - amount;
    const fees = m.payerFee ? feeOn(m.captured + amount) : m.fees + feeOn(amount);
    return Object.assign(m, { captures, held, fees, captured: m.captured + amount });
  },
  cancel(m, { amount }) {
    if (m.kind === "credit") return MODEL.reverseSale(m, amount);
    if (m.isCancelled) return amount === undefined;
    const part = amount ?? m.held;
    if (m.held === 0 || part > m.held || (m.captures > 0 && m.kind === "split" && part < m.held)) return false;
    return Object.assign(m, { held: m.held - part, isCancelled: m.captures === 0 && part === m.held });
  },
  reverseSale(m, amount) {
    if (m.captured === 0) return amount === undefined;
    if (m.wasRefunded || m.isOld || amount > m.captured) return false;
    const captured = m.captured - (amount ?? m.captured);
    const fee = feeOn(m.authorised);
    return Object.assign(m, { captured, fees: fee - Math.round((fee * (m.authorised - captured)) / m.authorised) });
  },
  refunds(m, { amount = m.captured - refunded(m) }) {
    if (amount === 0 || amount > m.captured - refunded(m)) return false;
    return Object.assign(m, { wasRefunded: true, refunds: [...m.refunds, { amount }] });
  },
  cancelRefund: (m) => m.refunds.length > 0 && !m.refunds.at(-1).isOld && m.refunds.pop(),
  wait(m) {
    for (const aged of [m, ...m.refunds]) aged.isOld = true;
    return Object.assign(m, { held: 0 });
  },
};

const refunded = (m) => m.refunds.reduce((sum, { amount }) => sum + amount, 0);

async function perform(payment, model, { name, amount, final }) {
  if (name === "wait") {
    gateway.clock.advance(8 * DAY_MS);
    const isQuiet = ({ amountCapturable, transactions }) =>
      amountCapturable === 0 && transactions.every(({ state }) => state !== "pending");
    await expect.poll(async () => isQuiet(await payment.get())).toBe(true);
    return { http: 200 };
  }
  if (name === "cancelRefund") return payment.do(`refunds/${model.refunds.at(-1)?.id}/cancel`);
  return payment.do(name, {
    amount: name === "increment" ? (amount ?? 1) : amount,
    final: name === "capture" ? final : undefined,
  });
}

async function expectAgreement(shop, payment, m) {
  const kept = m.captured - refunded(m);
  const payerPaid = Math.min(m.payerFee, m.fees);
  const onCard = kept + payerPaid;
  const heldOnCard = m.held > 0 ? m.held + m.payerFee - payerPaid : 0;
  const counters = {
    amountAuthorised: m.authorised,
    amountCapturable: m.held,
    amountCaptured: m.captured,
    amountRefunded: refunded(m),
  };
  expect(await payment.get()).toMatchObject(counters);
  expect((await gateway.book(`?rrn=${payment.transactions[0].rrn}`)).transactions[0]).toMatchObject({
    held: heldOnCard,
    charged: onCard,
  });
  const ledger = await balancesOf(gateway.deps.db, shop.partyId);
  const balance = (name) => Number(ledger.find(({ account }) => account === name)?.balanceMinor ?? 0);
  const accounts = ["merchant-receivable", "fee-income", "outgoing-suspense/visa", "refunds-in-flight"];
  expect(accounts.map(balance)).toEqual([onCard - m.fees, m.fees, 0 - onCard, 0]);
}

const perhaps = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 4 });
const NAMES = [
  "increment",
  "capture",
  "capture",
  "capture",
  "cancel",
  "cancel",
  "refunds",
  "refunds",
  "refunds",
  "cancelRefund",
  "cancelRefund",
  "wait",
];
const anyChain = fc.record({
  kind: fc.constantFrom("credit", "hotel", "split"),
  amount: fc.integer({ min: 200, max: 1000 }),
  paidBy: fc.constantFrom("merchant", "payer"),
  operations: fc.array(
    fc.record({
      name: fc.constantFrom(...NAMES),
      amount: perhaps(fc.integer({ min: 1, max: 300 })),
      final: perhaps(fc.constantFrom(false, false, true)),
    }),
    { minLength: 6, maxLength: 12 },
  ),
});

test("after every operation of any chain, the deal, the ledger and the issuer's book agree with the model", {
  timeout: 240_000,
}, async () => {
  const succeeded = new Set();
  const property = fc.asyncProperty(anyChain, async ({ kind, amount, paidBy, operations }) => {
    const shop = await gateway.shop({
      tariff: { percent: "2", fixed: "0.03", paidBy },
      terminal: { partialShipments: true },
    });
    const payerFee = paidBy === "payer" ? feeOn(amount) : 0;
    const fields = {
      amount,
      capture: kind === "credit" ? "automatic" : "manual",
      shipments: kind === "split" ? 3 : undefined,
    };
    const payment = await shop.paid(fields, CARDS.visa, { agreedFee: (payerFee / 100).toFixed(2) });
    const opened =
      kind === "credit" ? { held: 0, captured: amount, fees: feeOn(amount) } : { held: amount, captured: 0, fees: 0 };
    const model = { kind, payerFee, authorised: amount, captures: 0, refunds: [], ...opened };
    await expectAgreement(shop, payment, model);
    for (const operation of operations) {
      const answer = await perform(payment, model, operation);
      const isAllowed = Boolean(MODEL[operation.name](model, operation));
      expect(answer.http < 300, `${operation.name}: ${answer.code}`).toBe(isAllowed);
      expect(answer.http).toBeLessThan(500);
      if (isAllowed && operation.name === "refunds") model.refunds.at(-1).id = answer.id;
      if (isAllowed) succeeded.add(`${kind} ${operation.name}`);
      await expectAgreement(shop, payment, model);
    }
  });
  await fc.assert(property, { seed: Number(process.env.SLUICE_FUZZ_SEED ?? 2008), numRuns: 60, endOnFailure: true });
  // Every operation that a kind of deal allows has been seen to succeed on it.
  expect(succeeded.size).toBe(4 + 6 + 5);
});
