// The API names a payment or a mandate by its id. People know an order's number and its payer, so the cabinet adds those.
import { namesOfOrders, payersOfMandates } from "../../core/admin/index.ts";
import { cardForRefund, sellersAmong } from "../../core/payments/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import type { InstalmentPlan, List, OfCard, OfOrder, OfPayer, OfSeller } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";

interface Row {
  paymentId?: string | null;
  mandateId?: string | null;
  sellerId?: string;
}

type Naming = (deps: CabinetDeps, partyId: number, rows: Row[]) => Promise<Row[]>;

const withOrders: Naming = async (deps, partyId, rows) => {
  const ids = rows.map(({ paymentId }) => readPublicId("pay", paymentId ?? undefined) ?? "");
  const names = await namesOfOrders(deps, partyId, ids.filter(Boolean));
  return rows.map((row, place): Row & OfOrder => ({ ...row, order: names.get(ids[place] ?? "") ?? null }));
};

const withPayers: Naming = async (deps, partyId, rows) => {
  const ids = rows.map(({ mandateId }) => readPublicId("mnd", mandateId ?? undefined) ?? "");
  const payers = await payersOfMandates(deps, partyId, ids.filter(Boolean));
  return rows.map((row, place): Row & OfPayer => ({ ...row, payer: payers.get(ids[place] ?? "") ?? null }));
};

export async function withSellers<Each extends Row>(
  deps: CabinetDeps,
  partyId: number,
  rows: Each[],
): Promise<(Each & OfSeller)[]> {
  const ids = rows.map(({ sellerId }) => readPublicId("sel", sellerId) ?? "");
  const sellers = await sellersAmong(deps, partyId, ids.filter(Boolean));
  return rows.map((row, place) => ({ ...row, sellerName: sellers.get(ids[place] ?? "")?.name }));
}

/** A refund of a plan that has ended begins with its last payment. A plan that has not ended keeps its cards. */
const withPlansCards: Naming = async (deps, partyId, rows) => {
  async function withCard(row: Row): Promise<Row & OfCard> {
    const { endedAt, portions } = row as InstalmentPlan;
    const id = readPublicId("pay", portions.findLast(({ paymentId }) => paymentId)?.paymentId ?? undefined);
    const card = endedAt && id ? await cardForRefund(deps, { partyId, id }) : undefined;
    return { ...row, isCardErased: card?.isErased ?? false };
  }
  return Promise.all((await withOrders(deps, partyId, rows)).map(withCard));
};

/** By the API's operation. */
const NAMINGS: Record<string, Naming | undefined> = {
  listBalanceTransactions: async (deps, partyId, rows) =>
    withSellers(deps, partyId, await withOrders(deps, partyId, rows)),
  getBankPayout: withSellers,
  listRefunds: withOrders,
  listDisputes: withOrders,
  getDispute: withOrders,
  listInstalmentPlans: withPlansCards,
  listSubscriptions: withPayers,
  getSubscription: withPayers,
};

/** The answer of any other operation, and a refusal, is left as it is. */
export async function withNames(
  deps: CabinetDeps,
  partyId: number,
  operationId: string,
  answer: Response,
): Promise<unknown> {
  const name = NAMINGS[operationId];
  if (!name || !answer.ok) return answer;
  const body = (await answer.json()) as Row | List<Row>;
  if ("nextCursor" in body) return { ...body, data: await name(deps, partyId, body.data) };
  return (await name(deps, partyId, [body]))[0];
}
