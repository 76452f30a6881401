// How a basket is to be paid: by what it carries, or else by the agent's funding mode.

import { z } from "zod";
import type { XmlElement } from "../../../agent-protocol/xml/index.ts";
import { type Means, takesSource } from "../../core/billpay/index.ts";
import { CARD, SBP, savedCardsOf } from "../../core/payments/index.ts";
import { findMandateByNumber, type Initiative } from "../../core/recurring/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { type Answer, badField, refuse } from "./answer.ts";
import type { Caller } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { type Prepaid, paidOrderOf } from "./prepaid.ts";
import { type ImageSize, qrFields } from "./qr-image.ts";
import type { SentBasket } from "./sent-basket.ts";
import { first, flag, oneOf, REQUIRED, readForm, readNumber, text, textIn, webAddress } from "./wire.ts";

export interface Paying {
  means: Means;
  /** Set where the payer's own money comes through us. */
  source?: "card" | "sbp";
  prepaid?: Prepaid;
  imageSize?: ImageSize;
  /** By payment. */
  slips?: Record<string, string>[];
}

const INITIATIVES = {
  CIT: "payer",
  MIT_1: "no-show",
  MIT_2: "unscheduled",
  MIT_3: "scheduled",
} as const satisfies Record<string, Initiative>;
const MAX_DESCRIPTION = 255;

const options = z.object({
  ...{ sbp: flag.optional(), recurrent: flag.optional(), saveCard: flag.optional(), backUrl: webAddress.optional() },
  ...{ userid: text(30).optional(), cardId: text(100).optional(), recurrentTemplateId: text(100).optional() },
  recurrentInitiator: oneOf("CIT", "MIT_1", "MIT_2", "MIT_3").optional(),
  ...qrFields,
});
type Options = z.output<typeof options>;
type Wishes = Extract<Means, { by: "card" | "sbp" }>["order"];

/** For each payment, its own or else the request's. Nothing if none has one. */
function marksOf({ payments, places }: SentBasket, name: string): (XmlElement | undefined)[] | undefined {
  const marks = payments.map(({ element }) => [element, ...places].map((place) => first(place, name)).find(Boolean));
  return marks.some(Boolean) ? marks : undefined;
}

function atBankTerminal({ access }: Caller, marks: (XmlElement | undefined)[]): Paying | Answer {
  const slips = marks.map((mark) => ({
    bank: textIn("bankId", mark) ?? "",
    rrn: textIn("rrn", mark) ?? "",
    tid: textIn("TID", mark) ?? "",
  }));
  const bank = slips[0]?.bank ?? "";
  if (!slips.every((slip) => slip.bank === bank) || !access.posBanks.includes(bank))
    return refuse("bad-pos", "у всех платежей должен быть один bankId, указанный в договоре агента");
  if (!slips.every(({ rrn, tid }) => /^[0-9A-Za-z]{1,12}$/.test(rrn) && /^\d{8}$/.test(tid)))
    return refuse("bad-pos", "в rrn должно быть до 12 букв или цифр, а в TID — 8 цифр");
  return { means: { by: "pos", bank }, slips: slips.map(({ rrn, tid }) => ({ rrn, tid })) };
}

async function paidBefore(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  kind: Prepaid["kind"],
  marks: (XmlElement | undefined)[],
  places: XmlElement[],
): Promise<Paying | Answer> {
  const name = kind === "qr" ? "identifier" : "trxId";
  const [id, ...others] = new Set(marks.map((mark) => mark && (textIn(name, mark, ...places) ?? mark.text)));
  if (!id || others.length > 0) return badField(name, id ? "Должен быть один на все платежи" : REQUIRED);
  const order = await paidOrderOf(deps, caller, { kind, id });
  return "code" in order ? order : { means: { by: "paid-order", order }, source: SBP, prepaid: { kind, id } };
}

async function byTemplate(
  deps: VsePlatezhiAgentDeps,
  { agent }: Caller,
  given: Options,
  order: Wishes,
  isProcessed: boolean,
): Promise<Paying | Answer> {
  const mandate = await findMandateByNumber(deps, agent.partyId, readNumber(given.recurrentTemplateId));
  if (mandate?.state !== "active")
    return badField("recurrentTemplateId", mandate ? "Шаблон отключен" : "Шаблон не найден");
  if (given.recurrent) return badField("recurrent", "Не передаётся вместе с recurrentTemplateId");
  if (isProcessed && !given.recurrentInitiator) return badField("recurrentInitiator", REQUIRED);
  const initiative = INITIATIVES[given.recurrentInitiator ?? "MIT_3"];
  const details = { ...order.details, template: String(mandate.number) };
  return { means: { by: "mandate", mandate, initiative, order: { ...order, details } }, source: CARD };
}

async function onPage(
  deps: VsePlatezhiAgentDeps,
  { agent: { partyId } }: Caller,
  { userid: userId, cardId, saveCard, recurrent }: Options,
  order: Wishes,
): Promise<Paying | Answer> {
  if ((cardId || saveCard) && !userId) return badField("userid", "Обязательно при cardId и saveCard");
  const saved = cardId && userId ? await savedCardsOf(deps, { partyId, userId }) : [];
  const savedCardId = saved.find(({ id }) => id === readPublicId("card", cardId))?.id;
  if (cardId && !savedCardId) return badField("cardId", "Карта не найдена");
  const wishes = {
    userId,
    savedCardId,
    savesCard: saveCard,
    createsMandate: recurrent ? ("recurring" as const) : null,
  };
  return { means: { by: "card", order: { ...order, ...wishes } }, source: CARD };
}

function wishesFor({ access }: Caller, { payments, requestId = "" }: SentBasket, backUrl = access.backUrl): Wishes {
  const names = [...new Set(payments.map(({ service }) => service.name))].join(", ");
  return {
    description: [...names].slice(0, MAX_DESCRIPTION).join(""),
    successUrl: backUrl,
    failureUrl: backUrl,
    declineIsFinal: access.declineIsFinal,
    details: { requestId },
  };
}

export async function meansOf(
  deps: VsePlatezhiAgentDeps,
  caller: Caller,
  sent: SentBasket,
  isProcessed: boolean,
): Promise<Paying | Answer> {
  const { agent, version } = caller;
  const pos = marksOf(sent, "posAcq");
  const read = readForm(options, (name) =>
    textIn(name, ...sent.places.flatMap((place) => [place, first(place, "qrCode")])),
  );
  if ("code" in read) return read;
  const given = read.form;
  const [qr, cash] = [marksOf(sent, "sbpAcq"), marksOf(sent, "cashSbp")];
  const wantsCard = given.recurrentTemplateId || given.recurrent || given.cardId || given.saveCard;
  if ([pos, qr, cash, given.sbp && !qr && !cash, wantsCard].filter(Boolean).length > 1)
    return refuse("bad-request", "в запросе указано несколько способов оплаты");
  if (pos) return atBankTerminal(caller, pos);
  // Taking it from the deposit instead would be paying with money that the agent did not mean.
  if (version === "1.0")
    return qr || cash || given.sbp || wantsCard
      ? refuse("wrong-version", "для оплаты картой и по СБП нужна версия 2.0")
      : { means: { by: "deposit" } };
  const source = qr || cash || given.sbp ? SBP : wantsCard ? CARD : agent.funding;
  if (source === "deposit") return { means: { by: "deposit" } };
  if (!takesSource(deps, agent, source))
    return refuse("impossible", `договор агента не предусматривает оплату ${source === SBP ? "по СБП" : "картой"}`);
  const prepaid = qr ?? cash;
  if (prepaid) return paidBefore(deps, caller, qr ? "qr" : "operation", prepaid, sent.places);
  const order = wishesFor(caller, sent, given.backUrl);
  if (source === SBP)
    return { means: { by: SBP, order: { ...order, lifetimeSeconds: given.lifeTime * 60 } }, source, imageSize: given };
  return given.recurrentTemplateId
    ? byTemplate(deps, caller, given, order, isProcessed)
    : onPage(deps, caller, given, order);
}
