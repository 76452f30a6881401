import { Hono } from "hono";
import { z } from "zod";
import { CARD_EVENTS, QUIRKS, REISSUED_EXPIRY } from "../../test-cards.ts";
import { input } from "../../web/input.ts";
import { passesLuhn } from "./card-number.ts";
import type { IssuerHost } from "./host.ts";
import type { Issuer } from "./issuer.ts";
import { accountRoutes } from "./on-us/routes.ts";

const LISTED = 200;

const types = z.array(z.string().regex(/^\d{3}$/));
const faults = z
  .strictObject({
    offline: z.boolean(),
    lose: types,
    mute: types,
    quirks: z.array(z.enum(QUIRKS)),
    misses: z.int().min(1).max(100).nullable(),
    outOfOrder: z.record(z.string().regex(/^\d{1,11}$/), z.int().min(0).max(100)),
    delayMs: z.int().min(0).max(60_000),
    bankDown: z.boolean(),
  })
  .partial();
const cardChange = z.strictObject({
  number: z.string().refine((number) => /^\d{13,19}$/.test(number) && passesLuhn(number), "must be a card's number"),
  event: z.enum(CARD_EVENTS),
  expiry: z
    .string()
    .regex(/^20\d\d-(0[1-9]|1[0-2])$/, "must be like 2031-12")
    .default(REISSUED_EXPIRY),
});

export function issuerRoutes(issuer: Issuer, host: IssuerHost): Hono {
  const { book } = issuer;
  return new Hono()
    .use(async (_, next) => {
      issuer.catchUp();
      await next();
      await book.flushed();
    })
    .route("/accounts", accountRoutes(issuer))
    .get("/book", (c) => {
      const rrn = c.req.query("rrn");
      const isAskedFor = (entry: { rrn: string }) => !rrn || entry.rrn === rrn;
      const transactions = book.transactions().filter(isAskedFor);
      return c.json({
        totals: book.totals(),
        count: transactions.length,
        transactions: transactions.slice(-LISTED),
        advices: book.advices().filter(isAskedFor).slice(-LISTED),
      });
    })
    .post("/cards", async (c) => {
      const { number, event, expiry } = await input(c, cardChange, 400);
      const held = issuer.changeCard(number, event, expiry);
      return c.json(event === "replaced" || event === "renewed" ? { number: held, expiry } : {});
    })
    .post("/reversals", async (c) => {
      const { rrn } = await input(c, z.strictObject({ rrn: z.string() }), 400);
      return c.json({ accepted: issuer.acceptReversals(rrn) });
    })
    .post("/faults", async (c) => {
      const { bankDown = book.isBankDown(), ...hostFaults } = await input(c, faults, 400);
      if (bankDown !== book.isBankDown()) book.save({ bankDown });
      return c.json({ ...host.setFaults(hostFaults), bankDown });
    });
}
