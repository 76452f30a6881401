const LINK = /^https:\/\/qr\.nspk\.ru\/[A-Z0-9]{32}(\?[\w%&=.~+:/-]*)?$/;

/** CRC-16/CCITT-FALSE, in capitals. */
export function crcOf(text: string): string {
  let crc = 0xffff;
  for (const byte of Buffer.from(text)) {
    crc ^= byte << 8;
    for (let bit = 0; bit < 8; bit++) crc = ((crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0)) & 0xffff;
  }
  return crc.toString(16).toUpperCase().padStart(4, "0");
}

/** The 32 characters alone name the payment, so any of these may be absent. Nothing if the link is damaged. */
function fieldsOf(payload: string): URLSearchParams | undefined {
  if (!LINK.test(payload)) return undefined;
  const fields = new URL(payload).searchParams;
  const [covered = ""] = payload.split(/[?&]crc=/);
  const isIntact = fields.getAll("crc").every((crc) => crc.toUpperCase() === crcOf(covered));
  return isIntact && fields.getAll("cur").every((currency) => currency === "RUB") ? fields : undefined;
}

/** Checked before a payer sees it, so that a bank's slip cannot ask them for another sum. */
export function isDynamicLinkFor(payload: string, amountMinor: bigint): boolean {
  const sums = fieldsOf(payload)?.getAll("sum");
  return sums?.every((sum) => sum === amountMinor.toString()) ?? false;
}

/** The 32 characters by which SBP knows a link's QR code. */
export const codeOf = (payload: string): string => new URL(payload).pathname.slice(1);

/** It is printed once and serves every sale, so it must name no sum. */
export const isCashLink = (payload: string): boolean => fieldsOf(payload)?.has("sum") === false;
