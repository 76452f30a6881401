// What a payer's browser sees: the bank's card page, the wallets' apps and the issuer's ACS.
import { randomUUID } from "node:crypto";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { CHALLENGE_CODE } from "../../test-cards.ts";
import { page, postOnward } from "../../web/page.ts";
import type { Tbank } from "./bank.ts";
import { type Challenge, isUnpaid, type Payment, type Source } from "./book.ts";
import { type Card, cardOf } from "./cards.ts";
import { approve, authorise, catchUp, failsAuthentication, needsChallenge, reject } from "./money.ts";
import { appPage, cardPage, codePage, endPage } from "./pages.ts";

type Form = Record<string, string | undefined>;
type Visit = { bank: Tbank; c: Context; payment: Payment; form: Form };
type Shown = Response | Promise<Response>;

const CODE_TRIES = 3;
const LATE_RESULT_MS = 3000;
const APPS: Record<string, string> = { TinkoffPay: "T-Pay", SberPay: "SberPay", qrsbp: "SBP" };
const APP_PATH = "/app/:source{TinkoffPay|SberPay|qrsbp}/:code";

const address = z.url({ protocol: /^https?$/ });
const methodData = z.object({ threeDSServerTransID: z.uuid(), threeDSMethodNotificationURL: address });

const formOf = async (c: Context): Promise<Form> => Object.fromEntries(new URLSearchParams(await c.req.text()));
const encode = (message: object): string => Buffer.from(JSON.stringify(message)).toString("base64url");

function attempt<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

const decode = <Value>(schema: z.ZodType<Value>, text = ""): Value | undefined =>
  attempt(() => schema.parse(JSON.parse(Buffer.from(text, "base64").toString())));

/** The page that a payment's state calls for. Once it has ended, the payer goes back to the shop. */
function onward({ c, payment }: Visit): Shown {
  if (isUnpaid(payment)) return c.html(payment.status === "3DS_CHECKING" ? codePage(payment) : cardPage(payment));
  const url = payment.rrn ? payment.urls.success : payment.urls.fail;
  return url && c.req.method === "POST" ? c.redirect(url, 303) : c.html(endPage(payment));
}

function typedCard({ number = "", expiry = "", cvc = "" }: Form): Card | undefined {
  const mmyy = expiry.replace(/\D/g, "").replace(/^(\d\d)20(\d\d)$/, "$1$2");
  return /^\d{3,4}$/.test(cvc) ? attempt(() => cardOf(number.replaceAll(" ", ""), mmyy)) : undefined;
}

async function payByCard(visit: Visit): Promise<Response> {
  const { bank, c, payment, form } = visit;
  if (!isUnpaid(payment) || payment.status === "3DS_CHECKING") return onward(visit);
  const card = typedCard(form);
  if (!card) return c.html(cardPage(payment, true), 422);
  bank.book.save(payment, { card, source: "cards" });
  const challenge = { serverId: randomUUID(), acsId: randomUUID(), wrongCodes: 0 };
  if (needsChallenge(card)) bank.book.save(payment, { status: "3DS_CHECKING", challenge });
  else if (failsAuthentication(card)) await reject(bank, payment, 101, true);
  else await authorise(bank, payment, card.habits.issuer, true);
  return onward(visit);
}

function openChallenge({ bank, c, payment, form }: Visit): Shown {
  const { challenge, status, serverId, card } = payment;
  if (status !== "3DS_CHECKING" || !challenge) return c.text("This payment has no challenge", 409);
  const creq = z.object({
    ...{ threeDSServerTransID: z.literal(challenge.serverId), acsTransID: z.literal(challenge.acsId) },
    ...{ messageType: z.literal("CReq"), messageVersion: z.literal(card?.habits.lastVersion ?? "2.2.0") },
    challengeWindowSize: z.enum(["01", "02", "03", "04", "05"]),
  });
  const pareq = z.object({ MD: z.literal(`${payment.id}`), PaReq: z.literal(challenge.acsId), TermUrl: address });
  if (!(serverId ? decode(creq, form.creq) : pareq.safeParse(form).success))
    return c.text("This is not the request for this challenge", 400);
  if (!serverId) bank.book.save(payment, { challenge: { ...challenge, returnUrl: form.TermUrl } });
  return c.html(codePage(payment));
}

function returnedForm(
  { id, serverId, card }: Payment,
  { acsId }: Challenge,
  isPassed: boolean,
): Record<string, string> {
  if (!serverId) return { MD: String(id), PaRes: acsId };
  const ids = { threeDSServerTransID: serverId, acsTransID: acsId, messageType: "CRes" };
  const messageVersion = card?.habits.lastVersion ?? "2.2.0";
  return { cres: encode({ ...ids, messageVersion, transStatus: isPassed ? "Y" : "N" }) };
}

async function answerChallenge(visit: Visit): Promise<Response> {
  const { bank, c, payment, form } = visit;
  const { challenge, card } = payment;
  if (payment.status !== "3DS_CHECKING" || !challenge || !card || challenge.result) return onward(visit);
  const isPassed = [CHALLENGE_CODE, card.passcode].includes(form.code ?? "");
  const wrongCodes = challenge.wrongCodes + (isPassed ? 0 : 1);
  const at = bank.now() + (card.habits.authentication === "late-result" ? LATE_RESULT_MS : 0);
  const result = isPassed || wrongCodes === CODE_TRIES ? { isPassed, at } : undefined;
  bank.book.save(payment, { challenge: { ...challenge, wrongCodes, result } });
  if (!result) return onward(visit);
  if (challenge.returnUrl) return c.html(postOnward(challenge.returnUrl, returnedForm(payment, challenge, isPassed)));
  await (isPassed ? authorise(bank, payment, card.habits.issuer, true) : reject(bank, payment, 101, true));
  return onward(visit);
}

/** A payer's bank or wallet pays, or refuses. False if the payment is not open. */
export async function payInApp(
  bank: Tbank,
  payment: Payment,
  { source, refuse, amount }: { source: Source; refuse?: boolean; amount?: number },
): Promise<boolean> {
  if (!isUnpaid(catchUp(bank, payment))) return false;
  bank.book.save(payment, { source, card: undefined });
  await (refuse ? reject(bank, payment, 99) : approve(bank, payment, amount));
  return true;
}

export function payerRoutes(bank: Tbank): Hono {
  const visiting = (show: (visit: Visit) => Shown) => async (c: Context) => {
    const form = await formOf(c);
    const payment = bank.book.byCode(c.req.param("code") ?? "");
    return payment ? show({ bank, c, payment: catchUp(bank, payment), form }) : c.text("No such payment", 404);
  };
  const showForm = (visit: Visit): Shown => {
    if (visit.payment.status === "NEW") bank.book.save(visit.payment, { status: "FORM_SHOWED" });
    return onward(visit);
  };
  const showApp = ({ c, payment }: Visit): Shown =>
    c.html(isUnpaid(payment) ? appPage(payment, APPS[c.req.param("source") ?? ""] ?? "") : endPage(payment));
  const answerApp = async (visit: Visit): Promise<Response> => {
    const source = visit.c.req.param("source") as Source;
    await payInApp(bank, visit.payment, { source, refuse: visit.form.refuse !== undefined });
    return onward(visit);
  };
  return new Hono()
    .get("/pay/:code", visiting(showForm))
    .post("/pay/:code", visiting(payByCard))
    .get(APP_PATH, visiting(showApp))
    .post(APP_PATH, visiting(answerApp))
    .post("/acs/challenge/:code", visiting(openChallenge))
    .post("/acs/code/:code", visiting(answerChallenge))
    .post("/acs/silent-method", (c) => c.html(page("3DS Method", "")))
    .post("/acs/method", async (c) => {
      const data = decode(methodData, (await formOf(c)).threeDSMethodData);
      if (!data) return c.text("threeDSMethodData is missing or malformed", 400);
      const threeDSMethodData = encode({ threeDSServerTransID: data.threeDSServerTransID });
      return c.html(postOnward(data.threeDSMethodNotificationURL, { threeDSMethodData }));
    });
}
