import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { type Account, accountOf } from "./accounts.ts";
import type { Rbs } from "./bank.ts";
import { finishThreeDs, getBindings, payByBinding, payOrder, unbind } from "./direct.ts";
import { deposit, refund, reverse } from "./operations.ts";
import { declineOrder, getQr, register, rejectQr } from "./register.ts";
import { denied, type Method, Refusal, SUCCESS } from "./request.ts";
import { orderStatus } from "./status.ts";

const METHODS = new Map<string, Method>([
  ["register", (call) => register(call, false)],
  ["registerPreAuth", (call) => register(call, true)],
  ["getOrderStatusExtended", orderStatus],
  ["decline", declineOrder],
  ["paymentorder", payOrder],
  ["finish3dsVer2Payment", finishThreeDs],
  ["paymentOrderBinding", payByBinding],
  ["getBindings", getBindings],
  ["unBindCard", unbind],
  ["deposit", deposit],
  ["reverse", reverse],
  ["refund", refund],
  ["sbp/c2b/qr/dynamic/get", getQr],
  ["sbp/c2b/qr/dynamic/reject", rejectQr],
]);

function answerTo(rbs: Rbs, name: string, method: Method, account: Account | undefined, form: URLSearchParams): object {
  try {
    if (!account || account.password !== form.get("password")) throw denied();
    if (rbs.faults.refuse.includes(name)) throw new Refusal(7, "System error");
    const answer = rbs.faults.ignore.includes(name) ? SUCCESS : method({ rbs, account, form });
    if (rbs.faults.fail.includes(name)) throw new Refusal(7, "System error");
    return answer;
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { errorCode: String(error.errorCode), errorMessage: error.message };
  }
}

function hangUp(c: Context<{ Bindings: HttpBindings }>): Response {
  c.env.incoming.socket.destroy();
  return c.body(null);
}

const numbersAsStrings = (_: string, value: unknown): unknown => (typeof value === "number" ? String(value) : value);

export function apiRoutes(rbs: Rbs): Hono<{ Bindings: HttpBindings }> {
  const { faults } = rbs;
  return new Hono<{ Bindings: HttpBindings }>().post("/:method{.+\\.do}", async (c) => {
    const name = c.req.param("method").replace(/\.do$/, "");
    const form = new URLSearchParams(await c.req.text());
    const [method, account] = [METHODS.get(name), accountOf(rbs.seed, form.get("userName") ?? "")];
    if (faults.offline) return c.text("Service Unavailable", 503);
    if (!method || (name === "decline" && account?.isOldEdition)) return c.text("Not Found", 404);
    if (faults.lose.includes(name)) return hangUp(c);
    const answer = answerTo(rbs, name, method, account, form);
    await rbs.book.flushed();
    if (faults.mute.includes(name)) return hangUp(c);
    const body = JSON.stringify(answer, account?.isOldEdition ? numbersAsStrings : undefined);
    return c.body(body, 200, { "content-type": "application/json;charset=utf-8" });
  });
}
