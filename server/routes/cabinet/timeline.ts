import { historyOf } from "../../core/admin/index.ts";
import { answerTo, endpointIdOf, type Notification, senderOf, totalTriesOf } from "../../core/events/index.ts";
import { listDisputes } from "../../core/finance/index.ts";
import { terminalOf } from "../../core/merchants/index.ts";
import {
  CODES,
  cancellableOf,
  cardForRefund,
  type Document,
  declineReason,
  findDeal,
  isDirect,
  isKeptByBank,
  isMarked,
  type Order,
} from "../../core/payments/index.ts";
import { publicId } from "../../platform/ids.ts";
import { maskText, maskValue } from "../http/masking.ts";
import { presentTransaction } from "../v1/index.ts";
import type { Happening } from "./contract.ts";
import type { CabinetDeps } from "./deps.ts";
import { presentEntry } from "./present.ts";

/** A request that the payment's rules turned away, such as a refund of too much. Its sender was told, and nothing happened. */
const wasRefused = ({ tags }: Document): boolean => Boolean(tags.refusal);

/** Our own checks declined it. */
const wasNeverSent = ({ state, link }: Document): boolean => state === "declined" && link === null;

/** Where our own checks give a code that would read as the bank's. */
const OWN_REASONS: Record<string, string> = {
  [CODES.restrictedCard]: "stop-listed",
  [CODES.overAmountLimit]: "over-our-limit",
  [CODES.overCountLimit]: "over-our-limit",
  [CODES.noSuchIssuer]: "no-route",
  [CODES.issuerUnavailable]: "no-link",
  [CODES.mandateEnded]: "mandate-ended",
};

function reasonFor(document: Document): string | null {
  const { state, responseCode, tags } = document;
  if (isMarked(tags.risk, "block")) return "risk-rule";
  if (tags.madeAtBank) return "made-at-bank";
  if (tags.decidedBy) return `decided-by-${tags.decidedBy}`;
  if (state === "approved" || state === "pending") return null;
  return (wasNeverSent(document) && OWN_REASONS[responseCode ?? ""]) || declineReason(responseCode);
}

/** An event also has a copy for the terminal's own address. A shop that uses endpoints has no such address, and has missed nothing. */
function withoutUnusedCopies(all: Notification[]): Notification[] {
  const wentToEndpoint = ({ type, createdAt }: Notification): boolean =>
    all.some(
      (other) => endpointIdOf(other) && other.type === type && other.createdAt.getTime() === createdAt.getTime(),
    );
  return all.filter((each) => each.state !== "unaddressed" || endpointIdOf(each) || !wentToEndpoint(each));
}

/** Oldest first. A document's ledger entries stand with it. */
export async function timelineOf(deps: CabinetDeps, order: Order, isOperator: boolean): Promise<Happening[]> {
  const { attempts, invoices, documents, entries, notifications } = await historyOf(deps, order);
  const disputes = await listDisputes(deps, { partyId: order.partyId, limit: 20 }, { orderId: order.id });
  const [deal, terminal] = [await findDeal(deps, order), await terminalOf(deps, order)];
  const card = await cardForRefund(deps, order);
  const cancellable = (document: Document): bigint =>
    deal && !card?.isErased && document.kind === "capture"
      ? cancellableOf(terminal, { deal, chain: documents }, document, deps.clock.now())
      : 0n;
  const at = ({ createdAt }: { createdAt: Date }): string => createdAt.toISOString();
  const entriesOf = (id: string) => entries.filter(({ sourceId }) => sourceId === id).map(presentEntry);
  const otherSources = new Set(
    entries.map(({ sourceId }) => sourceId).filter((id) => !documents.some((each) => each.id === id)),
  );
  const happenings: Happening[] = [
    { type: "created", at: at(order), protocol: order.protocol },
    ...attempts.map((each): Happening => {
      const { cardMask: card, failure, transStatus, eci } = each;
      const neverLeft = documents.some((document) => document.id === each.documentId && wasNeverSent(document));
      const state = neverLeft ? "not-sent" : each.state;
      return {
        type: "attempt",
        at: at(each),
        card,
        state,
        failure,
        transStatus,
        eci,
        wasChallenged: each.acsUrl !== null,
      };
    }),
    ...invoices.map((each): Happening => ({ type: "invoice", at: at(each), source: each.source, state: each.state })),
    ...documents
      .filter((each) => !wasRefused(each))
      .map((each): Happening => {
        const [reason, { route, link }] = [reasonFor(each), each];
        const account = isKeptByBank(each) ? each.link : null;
        return {
          type: "document",
          at: at(each),
          ...presentTransaction(each),
          account,
          routing: route && link && (isOperator || isDirect(each)) ? { acquirer: link, route } : null,
          amountCancellable: Number(cancellable(each)),
          reason,
          entries: entriesOf(each.id),
        };
      }),
    ...disputes.rows.map(
      (each): Happening => ({
        type: "dispute",
        at: at(each),
        id: publicId("dsp", each.id),
        stage: each.stage,
        status: each.state,
      }),
    ),
    ...[...otherSources]
      .map(entriesOf)
      .map((lines): Happening => ({ type: "entries", at: lines[0]?.at ?? at(order), entries: lines })),
    ...withoutUnusedCopies(notifications)
      .toReversed()
      .map((each): Happening => {
        const [{ type: event, state, tries, lastResult: result }, answer] = [each, answerTo(deps, each)];
        const body = JSON.stringify(maskValue(each.payload), null, 2);
        return {
          type: "notification",
          at: at(each),
          id: publicId("evt", each.id),
          event,
          channel: senderOf(each),
          state,
          tries,
          totalTries: totalTriesOf(each),
          result,
          answer: answer && maskText(answer),
          body,
        };
      }),
  ];
  return happenings.sort((a, b) => a.at.localeCompare(b.at));
}
