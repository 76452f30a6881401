import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, request } from "undici";
import { type Book, type Payment, type Status, shownAmount } from "./book.ts";
import { outcomeOf } from "./errors.ts";
import type { Faults } from "./faults.ts";
import type { Terminal } from "./terminals.ts";
import { tokenFor } from "./token.ts";

const TRIES = 6;
const TIMEOUT_MS = 10_000;
/** The bank waits an hour. */
const RETRY_MS = 1000;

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
  const dispatcher = new Agent();
  const stopping = new AbortController();
  setMaxListeners(0, stopping.signal);

  async function isAcknowledged(url: string, body: string): Promise<boolean> {
    const [headers, signal] = [{ "content-type": "application/json" }, AbortSignal.timeout(TIMEOUT_MS)];
    const answer = await request(url, { method: "POST", headers, body, dispatcher, signal });
    return (await answer.body.text()) === "OK" && answer.statusCode === 200;
  }

  async function deliver(url: string, body: string, tries = 1): Promise<void> {
    if (faults.loseNotifications || (await isAcknowledged(url, body).catch(() => false)) || tries === TRIES) return;
    sleep(RETRY_MS * tries, undefined, { signal: stopping.signal }).then(
      () => deliver(url, body, tries + 1),
      () => {},
    );
  }

  return {
    async notify(payment, status = payment.status) {
      const [url, terminal] = [payment.urls.notification, terminals.find(({ key }) => key === payment.terminal)];
      if (!url || !terminal) return;
      const body = JSON.stringify(notificationOf(payment, status, terminal));
      await book.flushed().catch(() => {});
      await deliver(url, body);
      if (faults.repeatNotifications) await deliver(url, body);
    },
    close() {
      stopping.abort();
      return dispatcher.destroy();
    },
  };
}
