// One seller's money. Its platform reads it under `/sellers/:id`, and its own login under `/seller`, where no request can name a
// seller. So whatever these routes send must be fit for the seller's eyes: nothing of a payer, another seller or the platform.
import { z } from "zod";
import { listBalanceTransactions, listPayouts, statementFile } from "../../core/finance/index.ts";
import { terminalOf } from "../../core/merchants/index.ts";
import {
  fundsOfSeller,
  holdingsOf,
  listSellerTransfers,
  loadSeller,
  ordersAmong,
  type Seller,
  type SellerTransfer,
  transfersAmong,
  transfersOfOrder,
} from "../../core/payments/index.ts";
import type { Page } from "../../platform/db/paging.ts";
import { publicId, readPublicId } from "../../platform/ids.ts";
import { presentBalanceTransaction } from "../v1/balance-transactions/present.ts";
import { listBalanceTransactions as transactionFilters } from "../v1/balance-transactions/schemas.ts";
import { presentBankPayout } from "../v1/money/present.ts";
import { presentPayout } from "../v1/payouts/present.ts";
import { presentShare } from "../v1/splits/present.ts";
import type { CardPayout, List, SellerPage, SellerShare, SellerTransaction } from "./contract.ts";
import { period } from "./money.ts";
import { download } from "./present.ts";
import {
  cursorLike,
  listOf,
  PAGE_SIZE,
  type PartyContext,
  partyRoute,
  type Route,
  sellerRoute,
  UUID,
} from "./route.ts";
import { onSeller, presentPayee, presentSellerRow } from "./seller-present.ts";

const paged = z.strictObject({ cursor: cursorLike(UUID) });
type Paged = PartyContext<z.output<typeof paged>>;

const transactionQuery = transactionFilters.pick({ cursor: true, paymentId: true, payoutId: true });

async function pageOf({ deps, party, login }: PartyContext<unknown>, seller: Seller): Promise<SellerPage> {
  const row = presentSellerRow(party, seller, await fundsOfSeller(deps, seller, party.currency));
  const { role } = login.user;
  // The metadata are the platform's own notes.
  if (role === "seller") return { ...row, metadata: {}, payee: presentPayee(seller) };
  return role === "operator" ? { ...row, payee: presentPayee(seller) } : row;
}

async function transactionsOf(
  { deps, party: { partyId }, input }: PartyContext<z.output<typeof transactionQuery>>,
  seller: Seller,
): Promise<List<SellerTransaction>> {
  const filter = {
    orderId: readPublicId("pay", input.paymentId) ?? readPublicId("po", input.payoutId),
    bankPayoutId: readPublicId("bpo", input.payoutId),
    seller,
  };
  const page = await listBalanceTransactions(deps, { partyId, limit: PAGE_SIZE, cursor: input.cursor }, filter);
  const orders = await ordersAmong(
    deps,
    partyId,
    page.rows.flatMap(({ paymentId }) => paymentId ?? []),
  );
  const transfers = await transfersAmong(
    deps,
    partyId,
    page.rows.flatMap(({ transferId }) => transferId ?? []),
  );
  return listOf(page, (line) => ({
    ...presentBalanceTransaction(line),
    reference: orders.get(line.paymentId ?? "")?.reference ?? null,
    description: transfers.find(({ id }) => id === line.transferId)?.description ?? null,
  }));
}

async function transfersWithOrders({ deps, input }: Paged, { partyId, id }: Seller, kind: SellerTransfer["kind"]) {
  const request = { partyId, limit: PAGE_SIZE, cursor: input.cursor };
  const { rows, next } = await listSellerTransfers(deps, request, { sellerId: id, kind });
  const orders = await ordersAmong(
    deps,
    partyId,
    rows.flatMap(({ orderId }) => orderId ?? []),
  );
  const found = rows.flatMap((transfer) => {
    const order = orders.get(transfer.orderId ?? "");
    return order ? { transfer, order } : [];
  });
  return { rows: found, next } satisfies Page<unknown>;
}

/** A payment that was captured in parts is listed once, at its first part. */
async function sharesOf(context: Paged, seller: Seller): Promise<List<SellerShare>> {
  const { data, nextCursor } = await listOf(
    await transfersWithOrders(context, seller, "share"),
    async ({ transfer, order }) => {
      const own = (await transfersOfOrder(context.deps, order)).filter(({ sellerId }) => sellerId === seller.id);
      if (own.find(({ kind }) => kind === "share")?.id !== transfer.id) return [];
      return holdingsOf(own).map((holding) => ({
        ...presentShare(holding),
        ...{
          paymentId: publicId("pay", order.id),
          reference: order.reference,
          createdAt: transfer.createdAt.toISOString(),
        },
      }));
    },
  );
  return { data: data.flat(), nextCursor };
}

async function cardPayoutsOf(context: Paged, seller: Seller): Promise<List<CardPayout>> {
  const { deps } = context;
  return listOf(await transfersWithOrders(context, seller, "seller-payout"), async ({ order }) => {
    const { id, status, amount, fee, createdAt } = presentPayout(deps, await terminalOf(deps, order), order);
    return { id, status, amount, fee, createdAt };
  });
}

function view<Input>(
  path: string,
  input: z.ZodType<Input>,
  show: (context: PartyContext<Input>, seller: Seller) => Promise<unknown>,
): Route[] {
  async function showOwn(context: PartyContext<Input>): Promise<unknown> {
    const own = { partyId: context.party.partyId, sellerId: context.login.user.ofSeller ?? "" };
    return show(context, await loadSeller(context.deps, own));
  }
  return [
    partyRoute("read", { at: `GET /sellers/:id${path}`, kind: "merchant", input, run: onSeller(show) }),
    sellerRoute({ at: `GET /seller${path}`, input, run: showOwn }),
  ];
}

export const SELLER_VIEW_ROUTES: Route[] = [
  ...view("", z.strictObject({}), pageOf),
  ...view("/transactions", transactionQuery, transactionsOf),
  ...view("/shares", paged, sharesOf),
  ...view("/bank-payouts", paged, async ({ deps, input }, { partyId, id }) =>
    listOf(await listPayouts(deps, { partyId, limit: PAGE_SIZE, cursor: input.cursor }, id), presentBankPayout),
  ),
  ...view("/card-payouts", paged, cardPayoutsOf),
  ...view("/statement.csv", period, async ({ deps, party, input }, seller) =>
    download(deps, statementFile(deps, party, input, seller)),
  ),
];
