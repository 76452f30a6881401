import type {
  BankPayout,
  DisputeWithRefunds,
  FiscalReceipt,
  SavedCard,
  Seller,
  SellerTransfer,
  UpdateRequest,
  UpdaterRegistration,
} from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { PartyDeps, Terminal } from "../../merchants/index.ts";
import { enqueue, type Notice } from "./enqueue.ts";
import type { Outbox } from "./outbox.ts";

/** What happens to a merchant's money and cards after its payments have ended. Each is as it stands after the change. */
export type AccountEvent =
  | {
      type: `dispute-${"opened" | "changed" | "closed" | "debited" | "credited" | "contacted"}`;
      dispute: DisputeWithRefunds;
    }
  | { type: "bank-payout-sent" | "bank-payout-returned"; payout: BankPayout }
  | { type: "fiscal-receipt-registered" | "fiscal-receipt-rejected"; receipt: FiscalReceipt }
  | { type: "saved-card-updated" | "saved-card-removed"; savedCard: SavedCard }
  | { type: "updater-registration-changed"; registration: UpdaterRegistration }
  | { type: "account-update-completed"; request: UpdateRequest }
  | { type: `seller-${SellerChange}`; seller: Seller }
  | { type: "transfer-created"; transfer: SellerTransfer };

export type SellerChange = "created" | "updated" | "bank_details_changed" | "approved" | "suspended" | "resumed";

function sellerIdOf(event: AccountEvent): string | null {
  if ("seller" in event) return event.seller.id;
  return "transfer" in event ? event.transfer.sellerId : "payout" in event ? event.payout.sellerId : null;
}

export type AccountWebhookFormat = (terminal: Terminal, event: AccountEvent) => Notice[];

export interface AccountDeps extends PartyDeps {
  accountWebhookFormats: readonly AccountWebhookFormat[];
  outbox: Omit<Outbox, "stop">;
}

/** Each format tells it once, through the first of the terminals for which it has anything. */
export function notifyAccount(deps: AccountDeps, terminals: readonly Terminal[], event: AccountEvent): Write[] {
  const orderId = "dispute" in event ? event.dispute.orderId : "receipt" in event ? event.receipt.orderId : null;
  return deps.accountWebhookFormats.flatMap((format) => {
    for (const terminal of terminals) {
      const notices = format(terminal, event);
      const about = { partyId: terminal.partyId, terminalId: terminal.id, orderId, sellerId: sellerIdOf(event) };
      if (notices.length > 0) return notices.map((notice) => enqueue(deps.outbox, about, notice, deps.clock.now()));
    }
    return [];
  });
}
