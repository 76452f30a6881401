import type { HttpBindings } from "@hono/node-server";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { input, switchesOf } from "../../web/input.ts";
import { requireSignature } from "../../web/signature.ts";
import { billsOf, check } from "./accounts.ts";
import type { Book } from "./book.ts";
import { PROVIDER } from "./catalogue.ts";
import { ANSWER_LOST, cancel, current, type Faults, NO_FAULTS, pay, reportOf, supply } from "./payments.ts";

type Env = { Bindings: HttpBindings };

const LISTED = 200;
const amount = z.int().positive();
const fields = z.array(z.object({ name: z.string(), value: z.string(), title: z.string().optional() })).default([]);
const lookup = z.object({
  service: z.string(),
  account: z.string().optional(),
  fields,
  function: z.string().optional(),
  amount: z.int().optional(),
});
const payment = z.object({
  ...{ service: z.string(), account: z.string(), number: z.int(), agent: z.string(), amount, fee: z.int(), fields },
  outlet: z.record(z.string(), z.string()).optional(),
});
const bill = z.strictObject({
  id: z.string(),
  amount,
  period: z.string().optional(),
  description: z.string().optional(),
  fields,
});
const account = z.strictObject({
  service: z.string(),
  account: z.string(),
  balance: z.int().optional(),
  bills: z.array(bill).optional(),
});

const NO_PAYMENT = { error: "There is no such payment." };

async function hangUp(c: Context<Env>, book: Book): Promise<Response> {
  await book.flushed();
  c.env.incoming.socket.destroy();
  return c.body(null, 500);
}

/** The gateway's side. */
function interfaceRoutes(book: Book, faults: Faults, seed: string): Hono<Env> {
  return new Hono<Env>()
    .use(requireSignature(seed, PROVIDER), async (c, next) => {
      if (faults.offline) return c.json({ error: "The provider is unavailable." }, 503);
      if (faults.lose && c.req.method === "PUT") return hangUp(c, book);
      await next();
      await (faults.mute && c.req.method === "PUT" ? hangUp(c, book) : book.flushed());
      return undefined;
    })
    .post("/checks", async (c) => c.json(check(book, await input(c, lookup))))
    .post("/bills", async (c) => c.json(billsOf(book, await input(c, lookup))))
    .put("/payments/:id", async (c) => {
      const given = await input(c, payment);
      const isNew = !book.payments.has(c.req.param("id"));
      const paid = pay(book, faults, c.req.param("id"), given);
      if (faults.conflict && isNew) return c.json({ status: "processing" }, 409);
      return paid.account === ANSWER_LOST ? hangUp(c, book) : c.json(reportOf(paid));
    })
    .get("/payments/:id", (c) => {
      const found = !faults.deny && book.payments.get(c.req.param("id"));
      return found ? c.json(reportOf(current(book, faults, found))) : c.json(NO_PAYMENT, 404);
    })
    .put("/payments/:id/data", async (c) => {
      const given = await input(c, z.object({ fields }));
      const found = book.payments.get(c.req.param("id"));
      return found ? c.json(reportOf(supply(book, found, given.fields))) : c.json(NO_PAYMENT, 404);
    })
    .put("/payments/:id/cancellation", async (c) => {
      const given = await input(c, z.object({ amount }));
      const found = !faults.deny && book.payments.get(c.req.param("id"));
      if (!found) return c.json(NO_PAYMENT, 404);
      if (faults.rejectCancellations && found.cancelled === 0) return c.json({ error: "It cannot be cancelled." }, 409);
      return c.json({ status: cancel(book, faults, found, given.amount) });
    });
}

export function providerRoutes(book: Book, seed: string): Hono<Env> {
  const faults = { ...NO_FAULTS };
  return new Hono<Env>()
    .route("/api", interfaceRoutes(book, faults, seed))
    .get("/book", (c) => {
      const agent = c.req.query("agent");
      const payments = [...book.payments.values()].filter((each) => agent === undefined || each.agent === agent);
      const listed = (agent === undefined ? payments.slice(-LISTED) : payments).map((each) => ({
        ...each,
        arrivals: book.arrivals.get(each.id),
      }));
      return c.json({ totals: { credited: book.credited() }, payments: listed });
    })
    .post("/accounts", async (c) => {
      book.record({ account: await input(c, account) });
      await book.flushed();
      return c.json({});
    })
    .post("/faults", async (c) => c.json(Object.assign(faults, await input(c, switchesOf(faults)))));
}
