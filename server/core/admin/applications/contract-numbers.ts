// A sender numbers its contracts in one series. Ours are merchants, and terminals that are numbered within a merchant.
import type { Subject } from "./application.ts";
import { type Drafts, terminalName } from "./drafts.ts";
import { valueAt } from "./edits.ts";
import { refuse } from "./refusal.ts";

export const MADE_UP_NUMBERS = { first: 900_000_000_001, last: 949_999_999_999 } as const;

export const isOurNumber = (text: string): boolean => /^\d{1,50}$/.test(text);

export function merchantsNumbered(drafts: Drafts, number: string): string[] {
  if (isOurNumber(number)) return drafts.get("merchant", number) ? [number] : [];
  return [...drafts.labelled(`contract:${number}`)].filter(
    (key) => valueAt(drafts.get("merchant", key)?.fields, "profile.contractNumber") === number,
  );
}

/** By number or by ISO 8583 id, within one merchant or among all. It stops at the second. */
export function terminalsNumbered(drafts: Drafts, number: string, merchant?: string): Subject[] {
  if (merchant && drafts.get("terminal", terminalName(merchant, number))) return [{ merchant, terminal: number }];
  const [namesakes, own] = [drafts.labelled(`device:${number}`), drafts.labelled(`of:${merchant}`)];
  const found: Subject[] = [];
  for (const name of merchant && own.size < namesakes.size ? own : namesakes) {
    const each = drafts.get("terminal", name);
    if (!each || (merchant && each.merchant !== merchant)) continue;
    if (each.number !== number && each.settings.isoTerminalId !== number) continue;
    if (found.push({ merchant: each.merchant, terminal: each.number }) > 1) break;
  }
  return found;
}

/** `777/1001` is a terminal of merchant 777, and `777/` the merchant itself, whatever else has those numbers. */
export function contractsNumbered(drafts: Drafts, number: string, within: string | undefined): Subject[] {
  const merchants = (key: string): Subject[] => merchantsNumbered(drafts, key).map((merchant) => ({ merchant }));
  const [, merchant, terminal] = /^(\d+)\/(\w*)$/.exec(number) ?? [];
  if (merchant && merchants(number).length === 0)
    return terminal ? terminalsNumbered(drafts, terminal, merchant) : merchants(merchant);
  const near = within ? terminalsNumbered(drafts, number, within) : [];
  if (near.length > 0 || (within && merchants(number).length > 0)) return near.length > 0 ? near : merchants(number);
  return within ? [] : [...merchants(number), ...terminalsNumbered(drafts, number)];
}

export function newMerchantNumber(drafts: Drafts): string {
  let number = (drafts.get("counter", "merchant") ?? MADE_UP_NUMBERS.last) + 1;
  while (drafts.get("merchant", String(number))) number += 1;
  if (number > MADE_UP_NUMBERS.last) refuse("contract-invalid", "no number is left to make up; give one in digits");
  drafts.set("counter", "merchant", number);
  return String(number);
}

export function newTerminalNumber(drafts: Drafts, merchant: string): string {
  let number = drafts.labelled(`of:${merchant}`).size + 1;
  while (drafts.get("terminal", terminalName(merchant, String(number)))) number += 1;
  return String(number);
}
