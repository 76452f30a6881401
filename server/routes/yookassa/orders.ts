// Payments, invoices, payouts and saved payment methods are all orders. Each one's id is its order's, some with a prefix.
import type { Terminal } from "../../core/merchants/index.ts";
import { findOrderAndExpire, type Order, type OrderFilter, type OrderRequest } from "../../core/payments/index.ts";
import { isAppScheme } from "../../platform/text.ts";
import type { Context, Shop } from "./endpoint.ts";
import { invalid, type Refusal } from "./errors.ts";
import { uuid } from "./fields.ts";
import { PROTOCOL } from "./settings.ts";

/** The row's id within one of the API's. */
export const idIn = (given: string, prefix = ""): string | undefined =>
  given.startsWith(prefix) ? uuid.safeParse(given.slice(prefix.length)).data : undefined;

export const ordersOfShop = ({ terminal }: Shop): OrderFilter => ({ protocol: PROTOCOL, terminalId: terminal.id });

export async function findShopsOrder({ deps, terminal }: Context, id: string | undefined): Promise<Order | undefined> {
  const order = id === undefined ? undefined : await findOrderAndExpire(deps, { partyId: terminal.partyId, id });
  return order?.protocol === PROTOCOL && order.terminalId === terminal.id ? order : undefined;
}

/** The API has no id of the shop's own for a payment. Its reference is the id that the shop knows, so a search finds it by that. */
export const identityOf = ({ operationId }: Context): Pick<OrderRequest, "id" | "protocol" | "reference"> => ({
  id: operationId,
  protocol: PROTOCOL,
  reference: operationId,
});

export const isActive = ({ state, merchant }: Terminal): boolean => state === "active" && merchant.state === "active";

/** A shop has one gateway, which is its terminal. */
export const presentRecipient = ({ settings, terminal }: Shop): { account_id: string; gateway_id: string } => ({
  account_id: settings.shopId,
  gateway_id: terminal.number,
});

export function wrongRecipient(
  shop: Shop,
  given: { account_id?: string; gateway_id?: string } | undefined,
  parameter: string,
): Refusal | undefined {
  const own = presentRecipient(shop);
  const name = (["account_id", "gateway_id"] as const).find((each) => (given?.[each] ?? own[each]) !== own[each]);
  return name && invalid(`${parameter}.${name}`, `must be ${own[name]}, the only one that this shop has`);
}

/** Any app on a phone can claim any scheme, so a terminal lists those that it trusts. */
function isReturnAddress({ settings }: Shop, address: string): boolean {
  const scheme = address.split(":")[0]?.toLowerCase() ?? "";
  const isAllowed = /^https?:\/\//i.test(address) || (isAppScheme(scheme) && settings.appSchemes?.includes(scheme));
  return Boolean(isAllowed) && URL.canParse(address);
}

export function wrongConfirmation(
  shop: Shop,
  { return_url, enforce }: { return_url?: string; enforce?: boolean } = {},
): Refusal | undefined {
  if (return_url && !isReturnAddress(shop, return_url))
    return invalid(
      "confirmation.return_url",
      "must be an http or https address, or have one of the terminal's appSchemes",
    );
  return enforce && shop.terminal.unauthenticatedCards === "allow"
    ? invalid("confirmation.enforce", "cannot be promised, since the terminal takes cards that have no 3-D Secure")
    : undefined;
}
