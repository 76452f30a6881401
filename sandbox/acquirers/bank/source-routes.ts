import { Hono, type MiddlewareHandler } from "hono";
import { input } from "../../web/input.ts";
import { requireSignature } from "../../web/signature.ts";
import type { Bank } from "./bank.ts";
import { memberList } from "./members.ts";
import { payloadOf, registerCashLink, registerPayment, reportOf, withdraw } from "./payments.ts";
import { requestRefund } from "./refunds.ts";
import { refuse } from "./refusals.ts";
import { cashLinkRequest, paymentRequestTo, refundRequest } from "./requests.ts";
import { SOURCES, type Source } from "./sources.ts";

const UNAVAILABLE = { error: "The bank is unavailable." };

/** The gateway's side of the bank. */
export function sourceRoutes(bank: Bank): Hono {
  const app = new Hono();
  for (const source of SOURCES)
    app
      .use(`/${source}/*`, requireSignature(bank.seed, source), admit(bank))
      .route(`/${source}`, commonRoutes(bank, source));
  return app
    .get("/sbp/members", (c) => c.json(memberList(bank.webUrl)))
    .put("/sbp/cash-links/:id", async (c) => {
      const { merchant } = await input(c, cashLinkRequest);
      return c.json({ payload: payloadOf(registerCashLink(bank, c.req.param("id"), merchant)) });
    });
}

function admit({ book, faults, callbacks }: Bank): MiddlewareHandler {
  return async (c, next) => {
    if (faults.offline) return c.json(UNAVAILABLE, 503);
    callbacks.noteGatewayTime(Number(c.req.header("x-timestamp")));
    await next();
    return book.flushed();
  };
}

function commonRoutes(bank: Bank, source: Source): Hono {
  const paymentRequest = paymentRequestTo(source);
  return new Hono()
    .put("/payments/:id", async (c) => {
      const payment = registerPayment(bank, source, c.req.param("id"), await input(c, paymentRequest));
      return typeof payment === "string" ? refuse(c, payment) : c.json({ payload: payment.payload });
    })
    .on(["GET", "DELETE"], "/payments/:id", (c) => {
      const payment = bank.book.payment(source, c.req.param("id"));
      if (!payment) return c.json({ error: "There is no such payment." }, 404);
      return c.json(reportOf(bank, c.req.method === "DELETE" ? withdraw(bank, payment) : payment));
    })
    .put("/refunds/:id", async (c) => {
      const { status } = requestRefund(bank, source, c.req.param("id"), await input(c, refundRequest));
      return bank.faults.muteRefunds ? c.json(UNAVAILABLE, 503) : c.json({ status });
    })
    .get("/refunds/:id", (c) => {
      const refund = bank.book.refund(source, c.req.param("id"));
      return refund ? c.json({ status: refund.status }) : c.json({ error: "There is no such refund." }, 404);
    });
}
