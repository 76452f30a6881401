import { createHmac } from "node:crypto";
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { Agent, request } from "undici";
import { z } from "zod";
import { type Account, accountOf } from "./accounts.ts";
import { type Book, type Order, openBook } from "./book.ts";

/** A list names methods without their `.do`, as in `refund`. */
const methods = z.array(z.string());
export const faultsSchema = z.strictObject({
  offline: z.boolean(),
  /** The connection is dropped before the request is acted on. */
  lose: methods,
  /** It is acted on, and then the connection is dropped. */
  mute: methods,
  /** It is answered with error 7. */
  refuse: methods,
  /** It is acted on, and answered with a system error. */
  fail: methods,
  /** It is answered as a success, and not acted on. */
  ignore: methods,
  loseCallbacks: z.boolean(),
  repeatCallbacks: z.boolean(),
  /** A refund stays in progress until this is switched off. */
  slowRefunds: z.boolean(),
});

export const NO_FAULTS: z.output<typeof faultsSchema> = {
  ...{ offline: false, lose: [], mute: [], refuse: [], fail: [], ignore: [] },
  ...{ loseCallbacks: false, repeatCallbacks: false, slowRefunds: false },
};

export interface Rbs {
  seed: string;
  webUrl: string;
  book: Book;
  faults: typeof NO_FAULTS;
  now(): number;
  accountOf(order: Order): Account;
  /** Tells the merchant, without holding up the caller. */
  callBack(order: Order, operation: string, isSuccess: boolean): void;
  /** Settles when the first try of the order's latest callback has ended. A payer is kept that long, so a test need not wait. */
  callbackTried(order: Order): Promise<unknown>;
  close(): Promise<void>;
}

const CALLBACK_TRIES = 3;
/** The real pause is 30 seconds. */
const CALLBACK_PAUSE_MS = 1000;

function signed({ callbacks, callbackKey }: Account, fields: Record<string, string>): URLSearchParams {
  if (callbacks === "unsigned") return new URLSearchParams(fields);
  const text = Object.keys(fields)
    .sort()
    .reduce((all, name) => `${all}${name};${fields[name]};`, "");
  const checksum = createHmac("sha256", callbackKey).update(text).digest("hex").toUpperCase();
  return new URLSearchParams({ ...fields, checksum, sign_alias: "sandbox" });
}

export async function openRbs(options: { folder: string; seed: string; webUrl: string; now?(): number }): Promise<Rbs> {
  const { folder, seed, webUrl, now = Date.now } = options;
  const [book, faults] = [await openBook(folder), { ...NO_FAULTS }];
  const [dispatcher, stopping] = [new Agent(), new AbortController()];
  setMaxListeners(0, stopping.signal);

  async function isTaken(url: string, account: Account, fields: URLSearchParams): Promise<boolean> {
    const common = { dispatcher, signal: AbortSignal.timeout(10_000) };
    const headers = { "content-type": "application/x-www-form-urlencoded" };
    const answer = await (account.callbacks === "post"
      ? request(url, { ...common, method: "POST", headers, body: fields.toString() })
      : request(`${url}${url.includes("?") ? "&" : "?"}${fields}`, common));
    await answer.body.dump();
    return answer.statusCode === 200;
  }

  /** Settles when the first try has ended. Retries go on afterwards. */
  async function deliver(url: string, account: Account, fields: URLSearchParams, tries = 1): Promise<void> {
    await book.flushed();
    if (faults.loseCallbacks || (await isTaken(url, account, fields).catch(() => false)) || tries === CALLBACK_TRIES)
      return;
    sleep(CALLBACK_PAUSE_MS, undefined, { signal: stopping.signal })
      .then(() => deliver(url, account, fields, tries + 1))
      .catch(() => {});
  }

  const firstTries = new Map<string, Promise<unknown>>();
  const rbs: Rbs = {
    ...{ seed, webUrl, book, faults, now },
    accountOf: ({ login }) => accountOf(seed, login) as Account,
    callBack(order, operation, isSuccess) {
      const { id: mdOrder, orderNumber, callbackUrl } = order;
      if (!callbackUrl || faults.loseCallbacks) return;
      const account = rbs.accountOf(order);
      const fields = signed(account, { status: isSuccess ? "1" : "0", mdOrder, orderNumber, operation });
      const copies = Array.from({ length: faults.repeatCallbacks ? 2 : 1 }, () =>
        deliver(callbackUrl, account, fields),
      );
      firstTries.set(
        mdOrder,
        Promise.allSettled(copies).finally(() => firstTries.delete(mdOrder)),
      );
    },
    callbackTried: async ({ id }) => firstTries.get(id),
    async close() {
      stopping.abort();
      await dispatcher.destroy();
      await book.close();
    },
  };
  return rbs;
}
