import { Hono } from "hono";
import { z } from "zod";
import { input } from "../../web/input.ts";
import { apiRoutes, cashboxRoutes } from "./api/routes.ts";
import type { Tbank } from "./bank.ts";
import type { Payment, Source } from "./book.ts";
import { outcomeOf, Refusal, refuse } from "./errors.ts";
import { faultsSchema } from "./faults.ts";
import { capture, catchUp, giveBack } from "./money.ts";
import { payerRoutes, payInApp } from "./payer-routes.ts";
import { type BankKeys, TERMINAL_NAMES, tbankLink } from "./terminals.ts";

const LISTED = 200;

const amount = z.int().positive().optional();
const appPayment = z.strictObject({ payload: z.string(), amount, refuse: z.boolean().optional() });
const cabinetOperation = z.strictObject({
  paymentId: z.coerce.number(),
  operation: z.enum(["confirm", "refund", "chargeback"]),
  amount,
});

/** The bank's card page offers SBP too, so its address may be paid that way. */
function readPayload(payload: string): { code: string; source: Source } {
  const [, wallet = "qrsbp", code = ""] = /(TinkoffPay|SberPay)?\/([A-Z\d]{32})(\?|$)/.exec(payload) ?? [];
  return { code, source: wallet as Source };
}

function bookOf(bank: Tbank, { terminal, paymentId, orderId, code }: Record<string, string | undefined>): object {
  const isAskedFor = (payment: Payment): boolean =>
    (terminal ?? payment.terminal) === payment.terminal &&
    Number(paymentId ?? payment.id) === payment.id &&
    payment.orderId.startsWith(orderId ?? "") &&
    (code ?? payment.code) === payment.code;
  const payments = bank.book.all().filter(isAskedFor);
  for (const payment of payments) catchUp(bank, payment);
  const sum = (part: "held" | "charged" | "chargedBack"): number => payments.reduce((all, each) => all + each[part], 0);
  const totals = { RUB: { held: sum("held"), charged: sum("charged"), chargedBack: sum("chargedBack") } };
  return { totals, count: payments.length, payments: payments.slice(-LISTED) };
}

/** What a merchant does in the bank's own cabinet, or a dispute does, with no word from the gateway. */
function actInCabinet(bank: Tbank, { paymentId, operation, amount }: z.output<typeof cabinetOperation>): void {
  const payment = catchUp(bank, bank.book.byId(paymentId) ?? refuse(255));
  const { held, charged, chargedBack } = payment;
  if (operation === "confirm") capture(bank, payment, amount ?? held);
  else if (operation === "refund") giveBack(bank, payment, amount ?? held + charged);
  else if (charged === 0 || chargedBack + (amount ?? charged) > charged) refuse(330);
  else bank.book.save(payment, { chargedBack: chargedBack + (amount ?? charged) });
}

/** The payer's bank is the same whoever made an SBP link, so these take ours and pass the others on. */
function payersBankRoutes(bank: Tbank): Hono {
  return new Hono()
    .post("/pay", async (c, next) => {
      const { payload = "", ...choice } = appPayment.safeParse(await c.req.json().catch(() => null)).data ?? {};
      const { code, source } = readPayload(payload);
      const payment = bank.book.byCode(code);
      if (!payment) return next();
      const wasOpen = await payInApp(bank, payment, { source, ...choice });
      await bank.book.flushed();
      if (!wasOpen) return c.json({ error: "This link is paid or closed" }, 409);
      return c.json({ status: payment.rrn ? "paid" : "rejected" });
    })
    .get("/", async (c, next) => {
      const { code, source } = readPayload(c.req.query("link") ?? "");
      return bank.book.byCode(code) ? c.redirect(`/tbank/app/${source}/${code}`) : next();
    });
}

export const tbankRoutes = (bank: Tbank, keys: BankKeys): Hono =>
  new Hono().route("/bank", payersBankRoutes(bank)).route("/tbank", ownRoutes(bank, keys));

function ownRoutes(bank: Tbank, keys: BankKeys): Hono {
  return new Hono()
    .use(async (_, next) => {
      await next();
      await bank.book.flushed();
    })
    .route("/v2", apiRoutes(bank))
    .route("/cashbox", cashboxRoutes(bank))
    .route("/", payerRoutes(bank))
    .get("/book", (c) => c.json(bookOf(bank, c.req.query())))
    .get("/links/:terminal", (c) => {
      const name = TERMINAL_NAMES.find((each) => each === c.req.param("terminal"));
      if (!name) return c.json({ error: `the terminals are ${TERMINAL_NAMES.join(", ")}` }, 404);
      const { type, url, terminalKey, password } = tbankLink(keys, new URL(c.req.url).origin, name);
      return c.json({ type, url, terminalKey, password });
    })
    .post("/faults", async (c) => c.json(Object.assign(bank.faults, await input(c, faultsSchema.partial(), 400))))
    .post("/cabinet", async (c) => {
      const operation = await input(c, cabinetOperation, 400);
      try {
        actInCabinet(bank, operation);
        return c.json(outcomeOf());
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        return c.json(outcomeOf(error.code), 409);
      }
    });
}
