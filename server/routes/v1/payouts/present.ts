import type { Terminal } from "../../../core/merchants/index.ts";
import type { Order } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { checkoutUrl } from "../../checkout/index.ts";
import type { Site } from "../../http/deps.ts";
import { presentPayment } from "../payments/present.ts";
import type { Payout } from "./schemas.ts";

export function presentPayout(site: Site, terminal: Terminal, order: Order): Payout {
  const { status, reference, amount, currency, description, decline, metadata, createdAt } = presentPayment(
    site,
    terminal,
    order,
    undefined,
  );
  return {
    ...{ id: publicId("po", order.id), status: status as Payout["status"], reference, terminal: terminal.number },
    amount,
    fee: Number(order.payoutFeeMinor),
    currency,
    url: order.sellerId ? "" : checkoutUrl(site, order),
    ...(order.sellerId && { sellerId: publicId("sel", order.sellerId) }),
    description,
    decline,
    metadata,
    createdAt,
    expiresAt: order.expiresAt.toISOString(),
  };
}
