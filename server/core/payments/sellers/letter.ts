import type { Seller } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { type AccountDeps, type Channel, enqueue, mailChannel } from "../../events/index.ts";
import { terminalsOf } from "../../merchants/index.ts";

export const sellerMailChannel: Channel = mailChannel("seller");

const endOf = (number: string | null | undefined): string => (number ? `…${number.slice(-4)}` : "—");

/**
 * Whoever steals a platform's key would change where its sellers are paid, and their email with it. So the letter goes to the
 * address that the seller had before, too.
 */
export async function queueBankDetailsLetter(deps: AccountDeps, before: Seller, seller: Seller): Promise<Write[]> {
  const to = [...new Set([before.email, seller.email].flatMap((email) => email ?? []))];
  const [terminal] = await terminalsOf(deps, seller.partyId);
  if (!terminal || to.length === 0) return [];
  const platform = terminal.merchant.name;
  const [account, card] = [endOf(seller.bankAccount?.iban ?? seller.bankAccount?.account), endOf(seller.cardMask)];
  const text = [
    `Площадка «${platform}» изменила реквизиты для выплат продавцу «${seller.name}». Счёт: ${account}. Карта: ${card}.`,
    "Если вы об этом не просили, сразу свяжитесь с площадкой.",
    "",
    `${platform} has changed where it pays the seller ${seller.name}. Account: ${account}. Card: ${card}.`,
    "If you did not ask for this, tell them at once.",
  ].join("\n");
  const payload = {
    to,
    senderName: platform,
    subject: "Реквизиты для выплат изменены / Your payout details have changed",
    text,
  };
  const about = { partyId: seller.partyId, terminalId: terminal.id, orderId: null, sellerId: seller.id };
  const notice = { channel: sellerMailChannel.name, type: "bank-details-changed", payload, addressed: true };
  return [enqueue(deps.outbox, about, notice, deps.clock.now())];
}
