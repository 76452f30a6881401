import { text } from "node:stream/consumers";
import { identifyTerminals, type PartyDeps } from "../core/merchants/index.ts";
import {
  addToStopList,
  documentsOf,
  listStopped,
  removeFromStopList,
  type Stoppable,
  stoppableAccount,
  stoppableCard,
  stoppableMerchant,
} from "../core/payments/index.ts";
import { cardOf, fingerprintOf, isCardNumber, maskOf } from "../core/vault/index.ts";
import type { Settings } from "../platform/config/settings.ts";
import { OperatorError } from "../platform/errors.ts";
import { readPublicId } from "../platform/ids.ts";
import { withoutSpaces } from "../platform/readers/index.ts";
import { plainText } from "../platform/text.ts";
import { agentNamed } from "./named.ts";
import { withDatabase } from "./offline.ts";

export interface StopOptions {
  merchant?: string;
  agent?: string;
  payment?: string;
  reason?: string;
}

async function partyOf(deps: PartyDeps, merchant: string | undefined): Promise<{ partyId: number; number: string }> {
  if (!merchant) throw new OperatorError("--merchant is required");
  const [terminal] = await identifyTerminals(deps, "BY_MERCHANT", { merchant });
  if (!terminal) throw new OperatorError(`there is no merchant ${merchant} with a terminal`);
  return { partyId: terminal.partyId, number: terminal.merchant.number };
}

/** A number comes from standard input, so that it stays out of the shell's history and the process list. */
async function subjectOf(deps: PartyDeps, kind: string, { merchant, agent, payment }: StopOptions): Promise<Stoppable> {
  if (kind === "agent") return stoppableMerchant((await agentNamed(deps, agent)).terminal.merchant.number);
  if (kind === "account") {
    const account = (await text(process.stdin)).trim();
    if (!plainText(100).safeParse(account).success) throw new OperatorError("standard input is not an account");
    if (/[\r\n]/.test(account)) throw new OperatorError("standard input has several lines; give one account at a time");
    return stoppableAccount(deps, account);
  }
  if (kind === "merchant") return stoppableMerchant((await partyOf(deps, merchant)).number);
  if (payment) {
    const { partyId } = await partyOf(deps, merchant);
    const id = readPublicId("pay", payment);
    const document = id && (await documentsOf(deps, { partyId, id })).at(-1);
    if (!document) throw new OperatorError(`merchant ${merchant} has no payment ${payment} with a card`);
    return stoppableCard(await cardOf(deps, document));
  }
  const number = withoutSpaces(await text(process.stdin));
  if (!isCardNumber(number)) throw new OperatorError("standard input is not a valid card number");
  return stoppableCard({ fingerprint: fingerprintOf(deps, number), mask: maskOf(number) });
}

export function changeStopList(
  settings: Settings,
  change: "add" | "remove",
  kind: string,
  options: StopOptions,
): Promise<void> {
  return withDatabase(settings, async (deps) => {
    const subject = await subjectOf(deps, kind, options);
    const isChanged = await (change === "add"
      ? addToStopList(deps, subject, options.reason)
      : removeFromStopList(deps, subject));
    const outcomes = change === "add" ? ["was already on", "is now on"] : ["was not on", "is now off"];
    console.log(`The ${kind} ${subject.label} ${outcomes[Number(isChanged)]} the stop list.`);
  });
}

export async function showStopList(settings: Settings): Promise<void> {
  const entries = await withDatabase(settings, listStopped);
  for (const { kind, label, addedAt, reason } of entries)
    console.log([kind, label, addedAt.toISOString(), JSON.stringify(reason ?? "")].join("\t"));
  if (entries.length === 0) console.log("The stop list is empty.");
}
