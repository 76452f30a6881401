import { createCourier } from "../courier.ts";
import { type Book, type Payment, type Status, shownAmount } from "./book.ts";
import { outcomeOf } from "./errors.ts";
import type { Faults } from "./faults.ts";
import type { Terminal } from "./terminals.ts";
import { tokenFor } from "./token.ts";

export interface Notifier {
  /** It settles when the first try has ended, however it ended. Repeats go on afterwards. */
  notify(payment: Payment, status?: Status): Promise<void>;
  close(): Promise<void>;
}

function notificationOf(payment: Payment, Status: Status, { key, password }: Terminal): object {
  const { id, orderId, card, customerKey, rebillId } = payment;
  const fields = {
    ...{ TerminalKey: key, OrderId: orderId, ...outcomeOf(payment.errorCode), Status, PaymentId: id },
    ...{ Amount: shownAmount(payment), Pan: card?.mask, ExpDate: card?.expiry },
    ...{ CardId: card && customerKey ? id : undefined, RebillId: rebillId },
  };
  return { ...fields, Token: tokenFor(fields, password) };
}

export function createNotifier(book: Book, terminals: Terminal[], faults: Faults): Notifier {
  const courier = createCourier(faults, (status, text) => status === 200 && text === "OK");
  return {
    async notify(payment, status = payment.status) {
      const [url, terminal] = [payment.urls.notification, terminals.find(({ key }) => key === payment.terminal)];
      if (!url || !terminal) return;
      const body = JSON.stringify(notificationOf(payment, status, terminal));
      await book.flushed().catch(() => {});
      await courier.send(url, body);
    },
    close: courier.close,
  };
}
