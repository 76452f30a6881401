import { Hono } from "hono";
import { input } from "../../web/input.ts";
import { appRoutes } from "./app-routes.ts";
import type { Bank } from "./bank.ts";
import type { Payment } from "./book.ts";
import { answerAsPayer, paymentBehind, statusOf } from "./payments.ts";
import { finishRefunds } from "./refunds.ts";
import { refuse } from "./refusals.ts";
import { faultsRequest, payRequest } from "./requests.ts";
import { sourceRoutes } from "./source-routes.ts";

const LISTED = 200;

export function bankRoutes(bank: Bank): Hono {
  const { book, faults } = bank;
  return new Hono()
    .route("/sources", sourceRoutes(bank))
    .use("/bank/*", async (_, next) => {
      await next();
      await book.flushed();
    })
    .route("/bank", appRoutes(bank))
    .post("/bank/pay", async (c) => {
      const { payload, ...choice } = await input(c, payRequest);
      const found = paymentBehind(bank, payload);
      const payment = typeof found === "string" ? found : await answerAsPayer(bank, found, choice);
      if (typeof payment === "string") return refuse(c, payment);
      return c.json({ status: payment.state, transactionId: payment.transactionId });
    })
    .get("/bank/book", (c) => {
      const latest = book.payments().slice(-LISTED);
      return c.json({ totals: book.totals(), payments: latest.map((payment) => listed(bank, payment)) });
    })
    .post("/bank/faults", async (c) => {
      Object.assign(faults, await input(c, faultsRequest));
      if (!faults.slowRefunds) finishRefunds(bank);
      return c.json(faults);
    });
}

function listed(bank: Bank, payment: Payment) {
  const { id, source, merchant, purpose, currency, refunded, payload, returnUrl, payer, transactionId } = payment;
  const status = statusOf(bank, payment);
  const amount = status === "paid" ? payment.received : payment.amount;
  return {
    id,
    source,
    status,
    amount,
    currency,
    refunded,
    payload,
    returnUrl,
    payer,
    merchant,
    purpose,
    transactionId,
    lifetimeMinutes: payment.lifetimeMinutes,
    callbackUrl: payment.callbackUrl,
  };
}
