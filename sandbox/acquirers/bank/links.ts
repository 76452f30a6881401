import { randomInt } from "node:crypto";

export const MEMBER_ID = "100000000001";

const SBP_HOST = "qr.nspk.ru";
const CODE_ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUV";

/** The 32 characters that name a payment or a cash-register link to a payer. */
export const newCode = (): string =>
  Array.from({ length: 32 }, () => CODE_ALPHABET[randomInt(CODE_ALPHABET.length)]).join("");

/** CRC-16/CCITT-FALSE, as four upper-case hex digits. */
export function crcOf(text: string): string {
  let crc = 0xffff;
  for (const byte of Buffer.from(text)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc.toString(16).toUpperCase().padStart(4, "0");
}

export const sbpLink = (code: string): string => `https://${SBP_HOST}/${code}`;

export function dynamicLink(code: string, amount: number): string {
  const covered = `${sbpLink(code)}?type=02&bank=${MEMBER_ID}&sum=${amount}&cur=RUB`;
  return `${covered}&crc=${crcOf(covered)}`;
}

export function staticLink(code: string): string {
  const covered = `${sbpLink(code)}?type=01&bank=${MEMBER_ID}`;
  return `${covered}&crc=${crcOf(covered)}`;
}

export const pagePath = (code: string): string => `/bank/payments/${code}`;

export interface Link {
  code: string;
  /** The link in its `https://qr.nspk.ru/` form. Nothing for the address of a payment page. */
  sbp?: string;
}

/** The scheme is ignored, since a deep link differs from its original only in that. */
export function readLink(text: string): Link | "unknown" | "bad-crc" {
  const [, place = "", code, query = ""] =
    /^[a-z][a-z\d+.-]*:\/\/([^?]+)\/([A-Z\d]{32})(\?.*)?$/i.exec(text.trim()) ?? [];
  if (!code) return "unknown";
  if (place.endsWith("/bank/payments")) return { code };
  if (place !== SBP_HOST && !place.endsWith("/bank/web")) return "unknown";
  const sbp = sbpLink(code) + query;
  const [covered = "", crc] = sbp.split("&crc=");
  return query && crc !== crcOf(covered) ? "bad-crc" : { code, sbp };
}
