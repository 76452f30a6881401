import { isLinkPayable, type PaymentLink as StoredLink } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { paymentLinkUrl } from "../../checkout/index.ts";
import type { ApiDeps } from "../deps.ts";
import type { PaymentLink } from "./schemas.ts";

export async function presentLink(deps: ApiDeps, link: StoredLink): Promise<PaymentLink> {
  return {
    id: publicId("lnk", link.id),
    url: paymentLinkUrl(deps, link),
    active: await isLinkPayable(deps, link),
    singleUse: link.singleUse,
    amount: Number(link.amountMinor),
    currency: link.currency,
    description: link.description,
    returnUrl: link.returnUrl,
    createdAt: link.createdAt.toISOString(),
    expiresAt: link.expiresAt?.toISOString() ?? null,
  };
}
