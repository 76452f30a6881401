import { findPayout, listPayouts, payNow } from "../../../core/finance/index.ts";
import { fundsOf } from "../../../core/ledger/index.ts";
import { mayPayOut, previewFee, sellersDebtOf } from "../../../core/payments/index.ts";
import { publicId, readPublicId } from "../../../platform/ids.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import { named } from "../lookup.ts";
import { type Operation, operation } from "../operation.ts";
import { listOf, presentPage } from "../paging.ts";
import { wrongCurrency } from "../payments/order-request.ts";
import { fail } from "../problems.ts";
import { givenSeller } from "../sellers/given.ts";
import { presentBankPayout, presentFunds } from "./present.ts";
import * as schemas from "./schemas.ts";

const getBalance = operation({
  id: "getBalance",
  scope: "balance:read",
  method: "get",
  path: "/v1/balance",
  summary: "Get the merchant's balance",
  output: schemas.balance,
  async run({ deps, terminal }) {
    const [own, ...others] = await fundsOf(deps.db, terminal.partyId, terminal.merchant.currency);
    const balances = [
      presentFunds(own, await sellersDebtOf(deps, terminal.partyId)),
      ...others.map((funds) => presentFunds(funds, 0n)),
    ];
    return { body: { balances } };
  },
});

const getFee = operation({
  id: "previewFee",
  scope: "balance:read",
  method: "get",
  path: "/v1/fees",
  summary: "Preview the fee on an amount",
  input: schemas.previewFee,
  output: schemas.feePreview,
  async run({ deps, terminal, input }) {
    const { currency } = terminal.merchant;
    const card = { source: input.source, scheme: input.scheme, prefix: input.bin };
    const { feeMinor, payerFeeMinor } = await previewFee(
      deps,
      terminal,
      { amountMinor: BigInt(input.amount), currency },
      card,
    );
    const payerPays = input.amount + Number(payerFeeMinor);
    return { body: { currency, fee: Number(feeMinor), payerPays, merchantReceives: payerPays - Number(feeMinor) } };
  },
});

const listBankPayouts = operation({
  id: "listBankPayouts",
  scope: "balance:read",
  method: "get",
  path: "/v1/bank-payouts",
  summary: "List payouts to the merchant's bank account",
  description:
    "Standing orders make them when a banking day closes. One that the bank returns comes back to the balance.",
  input: schemas.listBankPayouts,
  output: listOf(schemas.bankPayout),
  run: async ({ deps, terminal: { partyId }, input }) =>
    presentPage(await listPayouts(deps, { ...input, partyId }, readPublicId("sel", input.sellerId)), presentBankPayout),
});

const PAYOUT_REFUSALS = {
  "not-allowed": "not_enabled",
  "no-paying-account": "not_enabled",
  "insufficient-funds": "insufficient_funds",
  "reference-in-use": "reference_in_use",
} as const;

const createBankPayout = operation({
  id: "createBankPayout",
  scope: "payouts:write",
  method: "post",
  path: "/v1/bank-payouts",
  summary: "Ask for a payout to a bank account",
  description:
    "Your own, or a seller's. The money leaves the balance at once, and goes to the bank in the batch of today's banking day.",
  input: schemas.createBankPayout,
  output: schemas.bankPayout,
  statuses: [
    [201, "Prepared"],
    [200, "The payout that this reference made before"],
  ],
  async run(context) {
    const { deps, terminal, input, operationId } = context;
    const given = wrongCurrency(context) ?? (await givenSeller(context));
    if ("problem" in given) return given;
    if (isTestParty(terminal.partyId))
      return fail("not_enabled", "Test mode has no banking days, and so no bank payouts");
    if (!mayPayOut(terminal)) return fail("not_enabled", "payouts is off, or the terminal or merchant is suspended");
    const result = await payNow(deps, terminal.merchant, {
      ...{ reference: input.reference ?? publicId("req", operationId), sellerId: given.seller?.id, isOnRequest: true },
      amountMinor: input.amount === undefined ? undefined : BigInt(input.amount),
    });
    if (!("refusal" in result))
      return { status: result.outcome === "prepared" ? 201 : 200, body: presentBankPayout(result.payout) };
    const code = given.seller && result.cause === "not-allowed" ? "seller_not_payable" : PAYOUT_REFUSALS[result.cause];
    return fail(code, `No payout was made: ${result.refusal}`);
  },
});

const getBankPayout = operation({
  id: "getBankPayout",
  scope: "balance:read",
  method: "get",
  path: "/v1/bank-payouts/{id}",
  summary: "Get a bank payout",
  output: schemas.bankPayout,
  async run(context) {
    const payout = await named(context, "bpo", (key) => findPayout(context.deps, key));
    return "problem" in payout ? payout : { body: presentBankPayout(payout) };
  },
});

export const MONEY_OPERATIONS: readonly Operation[] = [
  getBalance,
  getFee,
  createBankPayout,
  listBankPayouts,
  getBankPayout,
];
