import { activeInvoiceOf, type CashLink as StoredCashLink } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { qrImageUrl } from "../../sources/index.ts";
import type { ApiDeps } from "../deps.ts";
import type { CashLink } from "./schemas.ts";

export async function presentCashLink(deps: ApiDeps, link: StoredCashLink): Promise<CashLink> {
  const active = await activeInvoiceOf(deps, link);
  return {
    id: publicId("csh", link.id),
    payload: link.payload,
    imageUrl: qrImageUrl(deps, link),
    status: active ? "waiting" : "inactive",
    paymentId: active ? publicId("pay", active.orderId) : null,
    createdAt: link.createdAt.toISOString(),
  };
}
