// A bank that runs the RBS payment gateway, written from that gateway's manual.
import { Hono } from "hono";
import { z } from "zod";
import { input } from "../../web/input.ts";
import { readLink } from "../bank/links.ts";
import { memberList } from "../bank/members.ts";
import { RBS_KINDS, rbsLink } from "./accounts.ts";
import { apiRoutes } from "./api.ts";
import { faultsSchema, NO_FAULTS, type Rbs } from "./bank.ts";
import type { Order } from "./book.ts";
import { finishRefunds, refundOrder } from "./operations.ts";
import { CURRENCIES } from "./pages.ts";
import { isPayableInApp, payerRoutes, payInApp } from "./payer-routes.ts";
import { change, current, decline } from "./payments.ts";
import { Refusal } from "./request.ts";
import { refundedOf } from "./status.ts";

export { type RbsKind, rbsLink } from "./accounts.ts";
export { openRbs } from "./bank.ts";

const LISTED = 200;
const REFUSED_BY_PAYER = 5;

const sbpPayment = z.object({
  payload: z.string(),
  refuse: z.boolean().optional(),
  amount: z.int().positive().optional(),
});
const cabinetOperation = z.strictObject({
  orderId: z.string(),
  operation: z.enum(["refund", "chargeback"]),
  amount: z.int().positive().optional(),
});

const heldOf = ({ state, approved }: Order): number => (state === "APPROVED" ? approved : 0);
const chargedOf = ({ chargeback, deposited }: Order): number => (chargeback ? 0 : deposited);

function bookOf(rbs: Rbs, { userName, orderNumber = "", all }: Record<string, string | undefined>): object {
  const orders = [...rbs.book.orders.values()]
    .filter(({ login }) => userName === undefined || login === userName)
    .filter((order) => order.orderNumber.startsWith(orderNumber))
    .map((order) => current(rbs, order));
  const totals: Record<string, { held: number; charged: number }> = { RUB: { held: 0, charged: 0 } };
  for (const order of orders) {
    const currency = CURRENCIES[order.currency] ?? order.currency;
    const { held = 0, charged = 0 } = totals[currency] ?? {};
    totals[currency] = { held: held + heldOf(order), charged: charged + chargedOf(order) };
  }
  const listed = (all === undefined ? orders.slice(-LISTED) : orders).map((order) => ({
    ...{ orderId: order.id, orderNumber: order.orderNumber, userName: order.login, state: order.state },
    ...{ amount: order.amount, held: heldOf(order), charged: chargedOf(order), refunded: refundedOf(order) },
    ...{ actionCode: order.actionCode, paymentWay: order.paymentWay, refunds: order.refunds.length },
    ...{ features: order.features, isQrRejected: order.qr?.isRejected },
  }));
  return { totals, orders: listed };
}

function controlRoutes(rbs: Rbs): Hono {
  return new Hono()
    .get("/book", (c) => c.json(bookOf(rbs, c.req.query())))
    .get("/members.json", (c) => c.json(memberList(rbs.webUrl)))
    .get("/links/:kind", (c) => {
      const kind = RBS_KINDS.find((each) => each === c.req.param("kind"));
      if (!kind) return c.json({ error: `the kinds of account are ${RBS_KINDS.join(", ")}` }, 404);
      return c.json(rbsLink(rbs.seed, rbs.webUrl, kind, c.req.query("name")));
    })
    .post("/faults", async (c) => {
      Object.assign(rbs.faults, NO_FAULTS, await input(c, faultsSchema.partial()));
      if (!rbs.faults.slowRefunds) finishRefunds(rbs);
      return c.json(rbs.faults);
    })
    .post("/cabinet", async (c) => {
      const { orderId, operation, amount = 0 } = await input(c, cabinetOperation);
      const order = rbs.book.orders.get(orderId);
      if (!order || chargedOf(order) === 0) return c.json({ error: "no order with this id has any money" }, 409);
      try {
        if (operation === "refund") refundOrder(rbs, order, amount);
        else change(rbs, order, { chargeback: true });
        return c.json({ status: "done" });
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return c.json({ error: error.message }, 409);
      }
    });
}

/** The payer's bank is the same whoever made an SBP link, so these take ours and pass the others on. */
function sbpRoutes(rbs: Rbs): Hono {
  function orderBehind(text = ""): Order | undefined {
    const link = readLink(text);
    const order = typeof link === "string" ? undefined : rbs.book.byCode(link.code);
    return order && current(rbs, order);
  }
  return new Hono()
    .post("/pay", async (c, next) => {
      const asked = sbpPayment.safeParse(await c.req.json().catch(() => undefined)).data;
      const order = orderBehind(asked?.payload);
      if (!order) return next();
      if (!isPayableInApp(order)) return c.json({ error: "This link is paid or closed" }, 409);
      if (asked?.refuse) decline(rbs, order, REFUSED_BY_PAYER);
      else payInApp(rbs, order, asked?.amount);
      await Promise.all([rbs.book.flushed(), rbs.callbackTried(order)]);
      return c.json({ status: asked?.refuse ? "rejected" : "paid" });
    })
    .on("GET", ["/", "/web/:code"], async (c, next) => {
      const order = orderBehind(c.req.query("link") ?? c.req.url);
      return order ? c.redirect(`/rbs/app/${order.id}`) : next();
    });
}

export function rbsRoutes(rbs: Rbs): Hono {
  // A restart switches every fault off, `slowRefunds` included.
  finishRefunds(rbs);
  return new Hono()
    .route("/bank", sbpRoutes(rbs))
    .route("/rbs/payment/rest", apiRoutes(rbs))
    .use("/rbs/*", async (_, next) => {
      await next();
      await rbs.book.flushed();
    })
    .route("/rbs", payerRoutes(rbs))
    .route("/rbs", controlRoutes(rbs));
}
