import type { z } from "zod";
import type { BankHttp, BankReply, NoAnswer } from "../bank-api/index.ts";
import { plainAnswer, type StatusAnswer, statusAnswer } from "./answers.ts";
import type { RbsSettings } from "./settings.ts";
import { ERROR, STATUS } from "./statuses.ts";

/** A list is sent as the same field several times. */
export type Form = Record<string, string | string[] | undefined>;

/** An order is asked for by the bank's id, or by ours if the answer that gave the bank's was lost. */
export interface OrderKey {
  orderId?: string | null;
  orderNumber?: string;
}

export interface BankOrder extends StatusAnswer {
  outcome: "found";
  orderstatus: number;
  /** The bank's id. */
  id: string;
}

export type Lookup = BankOrder | { outcome: "not-found"; responseCode: string } | NoAnswer;

/** The calls of one operation, which share its time. */
export interface Client {
  settings: RbsSettings;
  call<Body>(method: string, form: Form, answer: z.ZodType<Body>): Promise<BankReply<Body>>;
  /** Only this says what has become of a payment. */
  find(key: OrderKey): Promise<Lookup>;
  /** Closes an unpaid order, if the bank allows that, and reads it again. */
  close(order: BankOrder): Promise<Lookup>;
  reportFault(cause: string): void;
}

export const CREDENTIALS_REFUSED =
  "the bank refused the userName or the password, or wants the password changed (its error 5)";

const NO_SUCH_RECORD = "25";

function lookupOf(answer: StatusAnswer, { orderId, orderNumber }: OrderKey): Lookup | string {
  const { errorcode, orderstatus, ordernumber, attributes } = answer;
  if (orderstatus === undefined) {
    if (errorcode === ERROR.noSuchOrder) return { outcome: "not-found", responseCode: NO_SUCH_RECORD };
    return errorcode === ERROR.denied ? CREDENTIALS_REFUSED : `the bank answered with its error ${errorcode}`;
  }
  if (orderNumber && ordernumber && ordernumber !== orderNumber) return "the bank answered about another order";
  const id = orderId || attributes?.find(({ name }) => name === "mdOrder")?.value;
  if (id) return { ...answer, outcome: "found", orderstatus, id };
  // Without its id nobody can pay an order, so an unpaid one is as good as none.
  return orderstatus === STATUS.unpaid || orderstatus === STATUS.declined
    ? { outcome: "not-found", responseCode: NO_SUCH_RECORD }
    : "the bank did not give its id for the order";
}

export function clientOf(http: BankHttp, settings: RbsSettings, notAfter?: Date): Client {
  const { userName, password } = settings;
  const deadline = http.deadline(notAfter);
  const client: Client = {
    settings,
    reportFault: http.reportFault,
    call(method, fields, answer) {
      const form = new URLSearchParams({ userName, password });
      for (const [name, values = []] of Object.entries(fields))
        for (const value of [values].flat()) form.append(name, value);
      return http.call({ path: `${method}.do`, form, answer, deadline });
    },
    async find(key) {
      const form = key.orderId ? { orderId: key.orderId } : { orderNumber: key.orderNumber };
      const reply = await client.call("getOrderStatusExtended", form, statusAnswer);
      const found = "body" in reply ? lookupOf(reply.body, key) : reply;
      if (typeof found !== "string") return found;
      http.reportFault(found);
      return { outcome: "unknown", cause: found };
    },
    async close({ id: orderId, ordernumber: orderNumber }) {
      await client.call("decline", { orderId, orderNumber }, plainAnswer);
      return client.find({ orderId, orderNumber });
    },
  };
  return client;
}
