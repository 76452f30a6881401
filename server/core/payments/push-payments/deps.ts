import type { ObstacleDeps } from "../acquirers/obstacles.ts";
export interface PushPaymentDeps extends ObstacleDeps {
  invoiceCallbackUrl(invoice: { partyId: number; id: string }): string;
}
