import type { AcquiringDeps } from "../deps.ts";
export interface TransferDeps extends AcquiringDeps {
  invoiceCallbackUrl(invoice: { partyId: number; id: string }): string;
}
