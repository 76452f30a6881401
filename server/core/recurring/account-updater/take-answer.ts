// One answer is one commit: the records that asked, the mandates and saved cards that are on the card, and their events.
import { and, eq, isNull, like } from "drizzle-orm";
import { type UpdateRecord, updateRecords } from "../../../../drizzle/schema/index.ts";
import { LOST_RACE, untilSettled } from "../../../platform/db/contention.ts";
import { build, guarded, type Write, write } from "../../../platform/db/writes.ts";
import { byKey } from "../../../platform/ids.ts";
import { dropSavedCard, replaceSavedCard, savedCardsOn } from "../../payments/index.ts";
import { type Card, cardOf, expiryOf, reissuedCard } from "../../vault/index.ts";
import { mandatesOn, replaceCard, stopMandate } from "../mandates/index.ts";
import { schemeOf } from "./approve.ts";
import type { Answer, UpdaterDeps } from "./port.ts";
import { CARD_TOKEN, tokenFor } from "./tokens.ts";

interface Effects {
  change: Partial<UpdateRecord>;
  writes: Write[];
}

const RECORD_GUARD = "update record";
/** What an issuer would answer to a charge: the account is closed, or the payer has withdrawn their consent. */
const STOP_CODES = { C: "46", S: "R1" } as const;

async function forAll<Row>(rows: Promise<Row[]>, writesFor: (row: Row) => Promise<Write[]>): Promise<Write[]> {
  return (await Promise.all((await rows).map(writesFor))).flat();
}

function confirmed(deps: UpdaterDeps, card: Card): Effects {
  const token = tokenFor(deps, card);
  return { change: { result: "V", cardTokenId: token.id }, writes: [token.stored] };
}

/** The result is what has really changed, whichever of A and E the scheme called it. */
async function reissued(
  deps: UpdaterDeps,
  record: UpdateRecord,
  old: Card,
  answer: Extract<Answer, { result: "A" | "E" }>,
): Promise<Effects> {
  const { card, stored } = reissuedCard(deps, old, answer.expiry, answer.result === "A" ? answer.number : undefined);
  const isSameNumber = card.fingerprint.equals(old.fingerprint);
  if (isSameNumber && expiryOf(card) === expiryOf(old)) return confirmed(deps, old);
  const [token, ownScheme] = [tokenFor(deps, card), isSameNumber ? undefined : await schemeOf(deps, card)];
  const next = ({ scheme }: { scheme: string }) => ({ card, scheme: ownScheme ?? scheme, recordId: record.id });
  const news = { newCardId: card.id, newMask: card.mask, newExpiry: expiryOf(card), cardTokenId: token.id };
  return {
    change: { result: isSameNumber ? "E" : "A", ...news },
    writes: [
      ...[stored, token.stored],
      ...(await forAll(mandatesOn(deps, old), (mandate) => replaceCard(deps, mandate, next(mandate)))),
      ...(await forAll(savedCardsOn(deps, old), (saved) => replaceSavedCard(deps, saved, next(saved)))),
    ],
  };
}

/** After S the card still pays when its payer is there, so it stays saved. */
async function ended(deps: UpdaterDeps, card: Card, result: "C" | "S"): Promise<Effects> {
  const stopped = await forAll(mandatesOn(deps, card), (mandate) => stopMandate(deps, mandate, STOP_CODES[result]));
  const dropped = result === "C" ? await forAll(savedCardsOn(deps, card), (saved) => dropSavedCard(deps, saved)) : [];
  return { change: { result }, writes: [...stopped, ...dropped] };
}

async function effectsOf(deps: UpdaterDeps, record: UpdateRecord, card: Card, answer: Answer): Promise<Effects> {
  switch (answer.result) {
    case "A":
    case "E":
      return reissued(deps, record, card, answer);
    case "V":
      return confirmed(deps, card);
    case "C":
    case "S":
      return ended(deps, card, answer.result);
    case "J":
      return { change: { result: "J", errorCode: answer.errorCode }, writes: [] };
    case "U":
    case "Q":
      return { change: { result: answer.result }, writes: [] };
  }
}

/** Every open record of the merchant's for this card gets the result, in whichever request it is. */
function answerRecords(record: UpdateRecord, card: Card, change: Effects["change"]): Write[] {
  const { partyId, fingerprint, expiry, result, token, batchId } = updateRecords;
  const set = (values: Effects["change"]) => build.update(updateRecords).set(values);
  // A card token stands for a number, so for whoever asks by one, a new expiry changes nothing.
  const byToken = change.result === "E" ? { ...change, result: "V" as const } : change;
  const isTwin = and(
    ...[eq(partyId, card.partyId), eq(fingerprint, card.fingerprint), eq(expiry, expiryOf(card))],
    ...[isNull(result), isNull(batchId)],
  );
  const own = set(record.token?.startsWith(CARD_TOKEN) ? byToken : change);
  return [
    guarded(RECORD_GUARD, own.where(and(byKey(updateRecords, record), isNull(result)))),
    ...(byToken === change ? [] : [write(set(byToken).where(and(isTwin, like(token, `${CARD_TOKEN}%`))))]),
    write(set(change).where(isTwin)),
  ];
}

/** A record that has its result already takes no other, so an answer that comes again does nothing. */
export async function takeAnswer(deps: UpdaterDeps, record: UpdateRecord, answer: Answer): Promise<void> {
  const card = await cardOf(deps, record);
  await untilSettled(async () => {
    const { change, writes } = await effectsOf(deps, record, card, answer);
    const result = await deps.db.tryCommit([...answerRecords(record, card, change), ...writes]);
    return result.committed || result.guard === RECORD_GUARD ? undefined : LOST_RACE;
  });
}
