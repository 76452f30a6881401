import { createCourier } from "../courier.ts";
import type { Book } from "./book.ts";
import type { Faults } from "./faults.ts";

export interface Notifier {
  /** It goes to the address in the shop's settings, if any, and settles when the first try has ended. Repeats go on afterwards. */
  notify(shopId: string, event: string, object: object): Promise<void>;
  close(): Promise<void>;
}

export function createNotifier(book: Book, faults: Faults): Notifier {
  const courier = createCourier(faults, (status) => status === 200);
  return {
    async notify(shopId, event, object) {
      const url = book.notifyUrlOf(shopId);
      if (!url || faults.loseNotifications) return;
      const body = JSON.stringify({ type: "notification", event, object });
      await book.flushed().catch(() => {});
      await courier.send(url, body);
    },
    close: courier.close,
  };
}
