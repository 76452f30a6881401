// The methods of a merchant who has the card, or a token for it.
import { randomUUID } from "node:crypto";
import { isIPv4 } from "node:net";
import { z } from "zod";
import type { Call } from "../bank.ts";
import type { Payment } from "../book.ts";
import { type Card, type Habits, isSilent, readCardData } from "../cards.ts";
import { outcomeOf, read, refuse } from "../errors.ts";
import { authorise, failsAuthentication, needsChallenge, reject } from "../money.ts";
import { address, dataOf, describe, digits, paymentOf } from "./fields.ts";

const SYSTEMS: Record<string, string> = { 2: "mir", 4: "visa", 5: "mc" };

const browserData = z.object({
  threeDSCompInd: z.enum(["Y", "N", "U"]),
  language: z.string().min(1),
  timezone: z.string().regex(/^-?\d+$/),
  screen_height: z.string().regex(/^\d+$/),
  screen_width: z.string().regex(/^\d+$/),
  cresCallbackUrl: address,
  colorDepth: z.enum(["1", "4", "8", "15", "16", "24", "32", "48"]).optional(),
});

function unpaidOf(call: Call): Payment {
  const payment = paymentOf(call);
  return payment.status === "NEW" || payment.status === "FORM_SHOWED" ? payment : refuse(8);
}

const typedCardOf = ({ bank, fields }: Call): Card =>
  readCardData(bank.privateKey, read(z.object({ CardData: z.string() }), fields).CardData);

const answerOf = (payment: Payment): object => ({ ...describe(payment), ...outcomeOf(payment.errorCode) });

async function askIssuer(call: Call, payment: Payment, habit: Habits["issuer"]): Promise<object> {
  if (isSilent(habit)) call.loseAnswer();
  await authorise(call.bank, payment, habit);
  return answerOf(payment);
}

export function check3dsVersion(call: Call): object {
  const [{ bank }, payment, card] = [call, unpaidOf(call), typedCardOf(call)];
  const answer = { ...outcomeOf(), PaymentSystem: SYSTEMS[card.mask.charAt(0)] ?? "unknown" };
  if (bank.faults.oldThreeDs) return { ...answer, Version: "1.0.0" };
  const { serverId } = bank.book.save(payment, { serverId: randomUUID() });
  const path = card.habits.authentication === "silent-method" ? "silent-method" : needsChallenge(card) && "method";
  const ThreeDSMethodURL = path ? `${bank.pagesUrl}/acs/${path}` : undefined;
  return { ...answer, Version: card.habits.lastVersion ?? "2.2.0", TdsServerTransID: serverId, ThreeDSMethodURL };
}

function startChallenge({ bank }: Call, payment: Payment, returnUrl?: string): object {
  const challenge = { serverId: payment.serverId ?? "", acsId: randomUUID(), returnUrl, wrongCodes: 0 };
  bank.book.save(payment, { status: "3DS_CHECKING", challenge });
  const ids = payment.serverId
    ? { TdsServerTransId: challenge.serverId, AcsTransId: challenge.acsId }
    : { MD: String(payment.id), PaReq: challenge.acsId };
  return { ...describe(payment), ...ids, ACSUrl: `${bank.pagesUrl}/acs/challenge/${payment.code}` };
}

export async function finishAuthorize(call: Call): Promise<object> {
  const [{ bank, fields }, payment, card] = [call, unpaidOf(call), typedCardOf(call)];
  if (payment.initiator === "2" || payment.initiator === "R") refuse(1126);
  const browser = payment.serverId ? read(browserData, dataOf(call)) : undefined;
  const ip = String(fields.IP);
  if (browser && !isIPv4(ip) && !/^[\da-f]{4}(:[\da-f]{4}){7}$/i.test(ip)) refuse(211);
  bank.book.save(payment, { card, source: "cards", methodResult: browser?.threeDSCompInd });
  if (needsChallenge(card)) return startChallenge(call, payment, browser?.cresCallbackUrl);
  if (failsAuthentication(card)) return reject(bank, payment, 101).then(() => answerOf(payment));
  return { ...(await askIssuer(call, payment, card.habits.issuer)), RebillId: payment.rebillId?.toString() };
}

export async function submitV2(call: Call): Promise<object> {
  const [{ bank }, payment] = [call, paymentOf(call)];
  if (payment.status !== "3DS_CHECKING") refuse(8);
  const result = payment.challenge?.result;
  if (!result || bank.now() < result.at) refuse(99, "RReq not found for provided threeDSServerTransID");
  if (result.isPassed) return askIssuer(call, payment, payment.card?.habits.issuer);
  return reject(bank, payment, 101).then(() => answerOf(payment));
}

export function submitV1(call: Call): Promise<object> {
  const { id, challenge } = paymentOf(call);
  read(z.object({ MD: z.literal(String(id)), PaRes: z.literal(challenge?.acsId ?? "") }), call.fields);
  return submitV2(call);
}

export function charge(call: Call): Promise<object> {
  const { bank, terminal, fields } = call;
  if (bank.faults.chargeIsOff) refuse(10);
  const [payment, { RebillId }] = [unpaidOf(call), read(z.object({ RebillId: digits }), fields)];
  if (payment.isRecurrent || payment.initiator === "0") refuse(1126);
  const parent = bank.book.byId(RebillId - 1e9);
  const card = parent?.rebillId === RebillId && parent.terminal === terminal.key ? parent.card : refuse(104);
  bank.book.save(payment, { card, source: "cards" });
  return askIssuer(call, payment, payment.initiator === "2" ? undefined : card?.habits.merchantInitiated);
}

export function getCardList({ bank, terminal, fields }: Call): object {
  const { CustomerKey } = read(z.object({ CustomerKey: z.string() }), fields);
  const payments = bank.book.all().filter((each) => each.terminal === terminal.key && each.customerKey === CustomerKey);
  if (payments.length === 0) refuse(503);
  return payments.flatMap(({ id, card, rrn, rebillId = "" }) =>
    card && rrn
      ? { CardId: `${id}`, Pan: card.mask, Status: "A", RebillId: `${rebillId}`, CardType: 0, ExpDate: card.expiry }
      : [],
  );
}
