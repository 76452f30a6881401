import type { Order } from "../../../core/payments/index.ts";
import type { Mandate } from "../../../core/recurring/index.ts";
import type { Card } from "../../../core/vault/index.ts";
import type { Site } from "../../http/deps.ts";
import { presentCard } from "../cards.ts";
import type { Shop } from "../endpoint.ts";
import { presentRecipient } from "../orders.ts";
import { presentRedirect } from "../payments/present.ts";

export function presentPaymentMethod(site: Site, shop: Shop, order: Order, mandate?: Mandate, card?: Card): object {
  const saved = mandate?.state === "active";
  const isPending = !mandate && (order.state === "open" || order.state === "processing");
  return {
    ...{ type: "bank_card", id: order.id, saved, status: saved ? "active" : isPending ? "pending" : "inactive" },
    holder: presentRecipient(shop),
    ...(mandate && presentCard(mandate, card)),
    confirmation: isPending ? presentRedirect(site, order) : undefined,
  };
}
