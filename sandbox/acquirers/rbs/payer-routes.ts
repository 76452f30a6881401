// What a payer's browser sees: the payment page, the issuer's ACS and the banking app.
import { type Context, Hono } from "hono";
import { HTTPException } from "hono/http-exception";
import { z } from "zod";
import { CHALLENGE_CODE } from "../../test-cards.ts";
import { page, postOnward } from "../../web/page.ts";
import type { Rbs } from "./bank.ts";
import type { Order } from "./book.ts";
import { appPage, cardPage, challengePage } from "./pages.ts";
import {
  approve,
  authenticate,
  change,
  current,
  decline,
  faultOfCard,
  isPayable,
  keptCard,
  returnAddress,
} from "./payments.ts";

const CODE_TRIES = 3;
const LATE_RESULT_MS = 3000;

const typedCard = z.object({
  number: z
    .string()
    .transform((text) => text.replace(/\s/g, ""))
    .pipe(z.string().regex(/^\d{12,19}$/)),
  expiry: z.string().regex(/^\s*(0[1-9]|1[0-2])\s*\/?\s*(20)?\d\d\s*$/),
  cvc: z.string().regex(/^\d{3,4}$/),
});

const frameMessage = z.object({
  threeDSServerTransID: z.string(),
  threeDSMethodNotificationURL: z.url({ protocol: /^https?$/ }).nullish(),
});

async function unpacked(c: Context, field: string): Promise<z.output<typeof frameMessage>> {
  try {
    return frameMessage.parse(
      JSON.parse(Buffer.from(String((await c.req.parseBody())[field]), "base64url").toString()),
    );
  } catch {
    throw new HTTPException(400, { message: `${field} is not a message of 3-D Secure` });
  }
}

function found(rbs: Rbs, order: Order | undefined): Order {
  if (!order) throw new HTTPException(404, { message: "There is no such order" });
  return current(rbs, order);
}

/** The bank's page, for an order in any state. */
async function show(rbs: Rbs, c: Context, order: Order): Promise<Response> {
  await rbs.callbackTried(order);
  if (order.state === "AT_ACS" && !order.threeDs?.result) return c.html(challengePage(order));
  if (!isPayable(order)) return c.redirect(returnAddress(order), 303);
  return c.html(cardPage(order, order.tries > 0 ? "The card was declined. Try another." : undefined));
}

async function payOnPage(rbs: Rbs, c: Context): Promise<Response> {
  const typed = typedCard.safeParse(await c.req.parseBody()).data;
  const order = found(rbs, rbs.book.orders.get(c.req.query("mdOrder") ?? ""));
  if (!isPayable(order)) return show(rbs, c, order);
  if (!typed) return c.html(cardPage(order, "Check the card's number, expiry and CVC."), 422);
  const digits = typed.expiry.replace(/\D/g, "");
  const expiration = `20${digits.slice(-2)}${digits.slice(0, 2)}`;
  const tried: Order = { ...order, card: keptCard(typed.number, expiration), paymentWay: "CARD", threeDs: undefined };
  const fault = faultOfCard(rbs, typed.number, expiration);
  return show(rbs, c, fault ? decline(rbs, tried, fault) : authenticate(rbs, tried));
}

async function answerChallenge(rbs: Rbs, c: Context): Promise<Response> {
  const isPassed = (await c.req.parseBody()).code === CHALLENGE_CODE;
  const order = found(rbs, rbs.book.byCode(c.req.param("id") ?? ""));
  const { threeDs } = order;
  if (order.state !== "AT_ACS" || !threeDs || threeDs.result) return c.redirect(returnAddress(order), 303);
  const wrongCodes = threeDs.wrongCodes + Number(!isPassed);
  const at = rbs.now() + (order.card?.authentication === "late-result" ? LATE_RESULT_MS : 0);
  const result = isPassed || wrongCodes === CODE_TRIES ? { isPassed, at } : undefined;
  const answered = change(rbs, order, { threeDs: { ...threeDs, wrongCodes, result } });
  if (!result || !threeDs.finishUrl) return show(rbs, c, current(rbs, answered));
  const cres = { threeDSServerTransID: threeDs.id, messageType: "CRes", transStatus: isPassed ? "Y" : "N" };
  return c.html(postOnward(threeDs.finishUrl, { cres: Buffer.from(JSON.stringify(cres)).toString("base64url") }));
}

export const isPayableInApp = (order: Order): boolean => isPayable(order) && !order.qr?.isRejected;

export const payInApp = (rbs: Rbs, order: Order, amount?: number): Order =>
  approve(rbs, { ...order, card: undefined, paymentWay: order.qr ? "SBP_C2B" : "SBRF_SBOL" }, amount);

export function payerRoutes(rbs: Rbs): Hono {
  const { book } = rbs;
  return new Hono()
    .get("/payment/merchants/pay", (c) => show(rbs, c, found(rbs, book.orders.get(c.req.query("mdOrder") ?? ""))))
    .post("/payment/merchants/pay", (c) => payOnPage(rbs, c))
    .post("/acs/method", async (c) => {
      const { threeDSServerTransID, threeDSMethodNotificationURL: url } = await unpacked(c, "threeDSMethodData");
      const isSilent = found(rbs, book.byCode(threeDSServerTransID)).card?.authentication === "silent-method";
      const threeDSMethodData = Buffer.from(JSON.stringify({ threeDSServerTransID })).toString("base64url");
      return c.html(isSilent || !url ? page("3DS Method", "") : postOnward(url, { threeDSMethodData }));
    })
    .post("/acs/challenge", async (c) =>
      show(rbs, c, found(rbs, book.byCode((await unpacked(c, "creq")).threeDSServerTransID))),
    )
    .post("/acs/challenge/:id", (c) => answerChallenge(rbs, c))
    .get("/app/:id", (c) => {
      const order = found(rbs, book.orders.get(c.req.param("id")));
      return c.html(appPage(order, isPayableInApp(order)));
    })
    .post("/app/:id", async (c) => {
      const order = found(rbs, book.orders.get(c.req.param("id")));
      const paid = isPayableInApp(order) ? payInApp(rbs, order) : order;
      await rbs.callbackTried(paid);
      return c.redirect(order.qr ? `/rbs/app/${order.id}` : returnAddress(paid), 303);
    });
}
