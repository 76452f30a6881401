import type { Document } from "../../../../drizzle/schema/index.ts";
import { after, SECOND_MS } from "../../../platform/clock.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { acquirerOf } from "../acquirers/lookup.ts";
import type { Acquirer } from "../acquirers/port.ts";
import type { AcquiringDeps } from "../deps.ts";
import { nextDocumentNumber } from "./number.ts";

type Subject = Pick<
  Document,
  | "partyId"
  | "orderId"
  | "terminalId"
  | "currency"
  | "fx"
  | "source"
  | "invoiceId"
  | "cardId"
  | "cardMask"
  | "scheme"
  | "isoTerminalId"
  | "isoMerchantId"
> &
  Partial<Pick<Document, "counterparty">>;
type Content = Pick<Document, "kind" | "amountMinor"> & Partial<Document>;

/** How long past the link's time-out the sender may take to record a result before recovery steps in. */
export const GRACE_MS = 5 * SECOND_MS;

/** A pending document with no link yet. `subject` may be an earlier document of the same deal. */
export async function draftDocument(platform: Platform, subject: Subject, content: Content): Promise<Document> {
  const number = await nextDocumentNumber(platform);
  const now = platform.clock.now();
  // One literal, because V8 builds an object from spread groups many times more slowly.
  const blank: Document = {
    partyId: subject.partyId,
    id: content.id ?? newId(),
    number,
    orderId: subject.orderId,
    terminalId: subject.terminalId,
    originalId: null,
    firstId: null,
    firstReference: null,
    kind: content.kind,
    state: "pending",
    tags: {},
    amountMinor: content.amountMinor,
    payerFeeMinor: 0n,
    standingMinor: null,
    currency: subject.currency,
    feeMinor: 0n,
    fx: subject.fx,
    awaitingMinor: 0n,
    reserveMinor: 0n,
    tariffCode: null,
    tariffVersion: null,
    source: subject.source,
    cardId: subject.cardId,
    cardMask: subject.cardMask,
    cardCountry: null,
    cardIssuer: null,
    cardType: null,
    invoiceId: subject.invoiceId,
    scheme: subject.scheme,
    eci: null,
    isoTerminalId: subject.isoTerminalId,
    isoMerchantId: subject.isoMerchantId,
    link: null,
    counterparty: subject.counterparty ?? null,
    rrn: null,
    stan: null,
    responseCode: null,
    authCode: null,
    issuerReference: null,
    receipt: null,
    usageKeys: [],
    createdAt: now,
    completedAt: null,
    dueAt: now,
    tries: 0,
    concern: null,
    annotation: null,
    route: null,
    shares: null,
  };
  return { ...blank, ...content, id: blank.id };
}

/** A chain is read in order of time, so a node whose clock is behind must not put its document before the last one. */
export function lastIn(chain: readonly Document[], draft: Document): Document {
  const times = chain.map(({ createdAt }) => createdAt.getTime() + 1);
  return { ...draft, createdAt: new Date(Math.max(draft.createdAt.getTime(), ...times)) };
}

/** What a request needs in order to go out on a link now. */
export async function departureOn({ clock }: Platform, acquirer: Acquirer): Promise<Partial<Document>> {
  const trace = await acquirer.nextTrace?.();
  return { link: acquirer.name, ...trace, dueAt: after(clock.now(), acquirer.timeoutMs + GRACE_MS) };
}

export const knowsIdsOf = (link: Acquirer, firstLink: string | undefined): boolean =>
  firstLink === undefined || firstLink === link.name || link.capabilities.sharesTransactionIds === true;

/**
 * The same for an order's first request, which fixes who settles the whole deal. `firstLink` gave the id of the transaction that
 * the payer began, and that id goes only where it is known.
 */
export async function firstDepartureOn(
  platform: Platform,
  link: Acquirer,
  { tags: { withoutFirstId: _, sentAt: __, ...given } }: Document,
  firstLink: string | undefined,
): Promise<Partial<Document>> {
  const tags = link.capabilities.keepsPayments ? { ...given, sentAt: platform.clock.now().toISOString() } : given;
  return {
    ...(await departureOn(platform, link)),
    counterparty: link.counterparty ?? null,
    // We can keep back nothing of what the bank pays to the merchant.
    ...(link.owner !== undefined && { awaitingMinor: 0n, reserveMinor: 0n }),
    tags: knowsIdsOf(link, firstLink) ? tags : { ...tags, withoutFirstId: true },
  };
}

/** An advice goes where its original went, and keeps that RRN. With no acquirer at hand, it gets its STAN when it is sent. */
export async function departureAfter(deps: AcquiringDeps, original: Document): Promise<Partial<Document>> {
  const trace = await acquirerOf(deps, original)?.nextTrace?.();
  return { originalId: original.id, link: original.link, rrn: original.rrn, stan: trace?.stan ?? null };
}

/** A draft that our own checks decline. It is stored all the same. */
export function declinedByUs(draft: Document, responseCode: string): Document {
  return { ...draft, state: "declined", responseCode, completedAt: draft.createdAt, dueAt: null };
}
