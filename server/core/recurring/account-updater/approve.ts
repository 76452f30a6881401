// Each entry of a request becomes a record: one that waits for its scheme, or one that is declined with its cause.
import { setImmediate } from "node:timers/promises";
import type { UpdateRecord } from "../../../../drizzle/schema/index.ts";
import type { Write } from "../../../platform/db/writes.ts";
import { newId, type RowKey } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { cutTo, plainText } from "../../../platform/text.ts";
import { type Terminal, terminalsOf } from "../../merchants/index.ts";
import { ROUTING_DIGITS, routeOf } from "../../payments/index.ts";
import {
  type Card,
  type CardSecrets,
  expiryOf,
  isCardNumber,
  maskOf,
  maskSureCards,
  newCards,
} from "../../vault/index.ts";
import type { Decline } from "./declines.ts";
import { readExpiry } from "./expiry.ts";
import { linkFor, type UpdaterDeps } from "./port.ts";
import { cardBehind, isToken } from "./tokens.ts";

/** As the merchant wrote it. An empty text is one that was left out. */
export interface Entry {
  line: number;
  pan?: string;
  expiry?: string;
  token?: string;
  regNumber?: string;
  merchantId?: string;
  terminalId?: string;
  branchCode?: string;
}

const MAX_REG_NUMBER = 64;
const regNumberText = plainText(MAX_REG_NUMBER);
const AT_ONCE = 100;

export const schemeOf = async (platform: Platform, card: Card): Promise<string | undefined> =>
  (await routeOf(platform, card.prefix(ROUTING_DIGITS), []))?.scheme;

/** A spreadsheet drops the zeros in front of a code. */
const isAmong = (given: string | undefined, ...own: string[]): boolean =>
  !given || own.some((code) => code.replace(/^0+/, "") === given.replace(/^0+/, ""));

function checkMerchant(terminals: Terminal[], { merchantId, terminalId, branchCode }: Entry): Decline | undefined {
  if (terminalId && !branchCode && !merchantId) return "no-branch-code";
  const isNamed = ({ merchant, number, isoTerminalId }: Terminal): boolean =>
    isAmong(merchantId, merchant.number, merchant.isoMerchantId) &&
    isAmong(terminalId, number, isoTerminalId) &&
    isAmong(branchCode, merchant.institution);
  return terminals.some(isNamed) ? undefined : "wrong-merchant";
}

function typedCard({ pan, expiry }: Entry): CardSecrets | Decline {
  if (!pan) return "no-card";
  const number = pan.replace(/[\s-]/g, "");
  if (!isCardNumber(number)) return /^\d[.,]\d+e\+?\d+$/i.test(number) ? "rounded-number" : "bad-number";
  if (!expiry) return "no-expiry";
  const month = readExpiry(expiry);
  return month ? { number, ...month } : "bad-expiry";
}

/** The merchant's own text, but never a card's number. Of one that is refused, enough is kept to find it by. */
function keptRegNumber({ regNumber = "", pan = "" }: Entry, card: Card | undefined): string {
  // A record that is declined may have a number and no card.
  const digits = pan.replace(/\D/g, "");
  const typed = /^\d{13,19}$/.test(digits) && new RegExp([...digits].join("[\\s._-]?"), "g");
  const masked = maskSureCards(typed && !card ? regNumber.replace(typed, maskOf(digits)) : regNumber, card);
  return cutTo(masked.replace(/[^\P{Cc}\t\r\n]|\p{Cs}/gu, "\ufffd"), MAX_REG_NUMBER);
}

/** The records, and the writes that put their cards in the vault. */
export async function approve(
  deps: UpdaterDeps,
  { partyId, id: requestId }: RowKey,
  entries: readonly Entry[],
): Promise<{ records: UpdateRecord[]; cards: Write[] }> {
  const [terminals, typed, createdAt] = [await terminalsOf(deps, partyId), newCards(deps, partyId), deps.clock.now()];

  async function cardIn(entry: Entry): ReturnType<typeof cardBehind> {
    if (entry.token) return entry.pan ? "two-cards" : cardBehind(deps, partyId, entry.token);
    const secrets = typedCard(entry);
    return typeof secrets === "string" ? secrets : { card: typed.add(secrets) };
  }

  async function recordOf(entry: Entry): Promise<UpdateRecord> {
    // Before anything is awaited, so that ids keep the order of the entries.
    const [id, { line, token, regNumber }] = [newId(), entry];
    const found = await cardIn(entry);
    const card = typeof found === "string" ? undefined : found.card;
    const scheme = typeof found === "string" ? undefined : (found.scheme ?? (await schemeOf(deps, found.card)));
    const declines: (Decline | false | undefined)[] = [
      checkMerchant(terminals, entry),
      typeof found === "string" ? found : found.hasEnded && "mandate-ended",
      Boolean(regNumber) && !regNumberText.safeParse(regNumber).success && "bad-reg-number",
      !(scheme && linkFor(deps, scheme)) && "no-updater",
    ];
    const errorCode = declines.find(Boolean) || null;
    return {
      ...{ partyId, id, requestId, line, createdAt, batchId: null, result: errorCode && "D", errorCode },
      regNumber: regNumber ? keptRegNumber(entry, card) : null,
      token: token && isToken(token) ? token : null,
      ...{ cardId: card?.id ?? null, fingerprint: card?.fingerprint ?? null, mask: card?.mask ?? null },
      ...{ expiry: card ? expiryOf(card) : null, scheme: scheme ?? null },
      ...{ newCardId: null, newMask: null, newExpiry: null, cardTokenId: null },
    };
  }

  const records: UpdateRecord[] = [];
  for (let start = 0; start < entries.length; start += AT_ONCE) {
    records.push(...(await Promise.all(entries.slice(start, start + AT_ONCE).map(recordOf))));
    // Entries with numbers wait for nothing, and a long file must not hold up payments.
    await setImmediate();
  }
  return { records, cards: typed.stored() };
}
