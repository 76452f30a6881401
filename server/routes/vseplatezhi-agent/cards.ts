import { z } from "zod";
import { element, textElements, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import {
  type Document,
  documentsOf,
  forgetCard,
  type Order,
  rememberCard,
  type SavedCard,
  savedCardsOf,
} from "../../core/payments/index.ts";
import { cardOf } from "../../core/vault/index.ts";
import { publicId, readPublicId } from "../../platform/ids.ts";
import { writeCard } from "../vseplatezhi-merchant/index.ts";
import { badField, ok, refuse } from "./answer.ts";
import type { Operation } from "./caller.ts";
import type { VsePlatezhiAgentDeps } from "./deps.ts";
import { basketNamed } from "./find.ts";
import { orderBehind } from "./statuses.ts";
import { readForm, text, textIn } from "./wire.ts";

const describe = (mask: string, saved?: SavedCard): XmlElement =>
  element("card", {}, textElements({ maskedPan: writeCard(mask), cardId: saved && publicId("card", saved.id) }));

async function cardSaleOf(deps: VsePlatezhiAgentDeps, order: Order): Promise<Document | undefined> {
  return (await documentsOf(deps, order)).find(
    ({ kind, state, cardId }) => kind === "sale" && state === "approved" && cardId,
  );
}

export async function cardThatPaid(deps: VsePlatezhiAgentDeps, order: Order): Promise<XmlElement | undefined> {
  const sale = await cardSaleOf(deps, order);
  if (!sale) return undefined;
  const { partyId, userId } = order;
  const { fingerprint } = await cardOf(deps, sale);
  const saved = userId ? await savedCardsOf(deps, { partyId, userId }) : [];
  return describe(
    sale.cardMask,
    saved.find((card) => card.fingerprint.equals(fingerprint)),
  );
}

export const saveCard: Operation = async (deps, caller, request) => {
  const basket = await basketNamed(deps, caller, request);
  if ("code" in basket) return basket;
  const order = await orderBehind(deps, basket);
  const sale = order && (await cardSaleOf(deps, order));
  if (!order || !sale) return refuse("impossible", "корзина не оплачена картой");
  if (!order.userId) return badField("userid", "Не был передан при оплате");
  await deps.db.commit([await rememberCard(deps, order.userId, sale)]);
  return ok(await cardThatPaid(deps, order));
};

const user = z.object({ userid: text(30) });

export const listCards: Operation = async (deps, { agent: { partyId } }, request) => {
  const asked = readForm(user, (name) => textIn(name, request));
  if ("code" in asked) return asked;
  const cards = await savedCardsOf(deps, { partyId, userId: asked.form.userid });
  return ok(
    element(
      "cards",
      {},
      cards.map((card) => describe(card.mask, card)),
    ),
  );
};

export const deleteCard: Operation = async (deps, { agent: { partyId } }, request) => {
  const asked = readForm(user.extend({ cardId: text(100) }), (name) => textIn(name, request));
  if ("code" in asked) return asked;
  const id = readPublicId("card", asked.form.cardId);
  return id && (await forgetCard(deps, { partyId, id }, asked.form.userid))
    ? ok()
    : badField("cardId", "Карта не найдена");
};
