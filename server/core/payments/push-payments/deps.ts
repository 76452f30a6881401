import type { AcquiringDeps } from "../deps.ts";
export interface PushPaymentDeps extends AcquiringDeps {
  invoiceCallbackUrl(invoice: { partyId: number; id: string }): string;
}
