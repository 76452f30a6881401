import { type RowKey, uuidFromHex } from "../../../platform/ids.ts";

const RADIX = 36;
const DIGITS = 25;

/**
 * What a bank knows one of our invoices or documents by. Banks allow 36 characters, and a callback must lead to the party as well
 * as to the row, so the row's id is written in base 36.
 */
export function bankOrderId({ partyId, id }: RowKey): string {
  return `${partyId}-${BigInt(`0x${id.replaceAll("-", "")}`)
    .toString(RADIX)
    .padStart(DIGITS, "0")}`;
}

export function readBankOrderId(text: string): RowKey | undefined {
  const [, party, digits] = /^(\d{1,9})-([0-9a-z]{25})$/.exec(text) ?? [];
  if (!party || !digits) return undefined;
  const value = [...digits].reduce((sum, digit) => sum * BigInt(RADIX) + BigInt(Number.parseInt(digit, RADIX)), 0n);
  const hex = value.toString(16).padStart(32, "0");
  return hex.length === 32 ? { partyId: Number(party), id: uuidFromHex(hex) } : undefined;
}
