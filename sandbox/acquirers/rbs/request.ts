import type { Account } from "./accounts.ts";
import type { Rbs } from "./bank.ts";
import type { Order } from "./book.ts";
import { current } from "./payments.ts";

export interface Call {
  rbs: Rbs;
  account: Account;
  form: URLSearchParams;
}

export type Method = (call: Call) => object;

/** Ends a call with an `errorCode`. */
export class Refusal extends Error {
  readonly errorCode: number;
  constructor(errorCode: number, errorMessage: string) {
    super(errorMessage);
    this.errorCode = errorCode;
  }
}

export const SUCCESS = { errorCode: 0, errorMessage: "Success" } as const;
export const denied = (): Refusal => new Refusal(5, "Access denied");
export const wrongState = (): Refusal => new Refusal(7, "Payment must be in a correct state");

export function required({ form }: Call, name: string, shape = /./): string {
  const value = form.get(name);
  if (!value) throw new Refusal(4, `[${name}] is empty`);
  if (!shape.test(value)) throw new Refusal(5, `[${name}] is invalid`);
  return value;
}

export const amountIn = (call: Call, name = "amount"): number => Number(required(call, name, /^\d{1,12}$/));

export function jsonIn({ form }: Call, name: string): Record<string, unknown> {
  try {
    return { ...JSON.parse(form.get(name) || "{}") };
  } catch {
    throw new Refusal(5, `[${name}] is invalid`);
  }
}

/** The caller's own order, by the bank's id in the field `name`, or else by `orderNumber`. */
export function orderIn({ rbs, account, form }: Call, name = "orderId"): Order {
  const [id, number] = [form.get(name), form.get("orderNumber")];
  if (!id && !number) throw new Refusal(1, `[${name}] or [orderNumber] is expected`);
  const order = id ? rbs.book.orders.get(id) : rbs.book.byNumber(account.login, number ?? "");
  if (order?.login !== account.login) throw new Refusal(6, "Order not found");
  return current(rbs, order);
}
