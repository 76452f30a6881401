import { Readable } from "node:stream";
import currencyCodes from "currency-codes";
import type { LedgerEntry } from "../../core/admin/index.ts";
import { type Contract, institutionsOf } from "../../core/merchants/index.ts";
import { addDays, type Period } from "../../core/money/index.ts";
import { instantAt } from "../../platform/clock.ts";
import type { OutFile } from "../../platform/files/disk.ts";
import type { Platform } from "../../platform/platform.ts";
import type { LedgerLine, Party } from "./contract.ts";

export const EXPONENTS: Record<string, number> = Object.fromEntries(
  currencyCodes.data.filter(({ digits }) => digits !== 2).map(({ code, digits }) => [code, digits]),
);

export const timeZoneOf = async (platform: Platform, { institution }: Contract): Promise<string> =>
  (await institutionsOf(platform)).of(institution).timeZone;

export async function presentParty(platform: Platform, party: Contract): Promise<Party> {
  const { partyId: id, isAgent, code, name, currency, state, product, tariff } = party;
  return {
    id,
    kind: isAgent ? "agent" : "merchant",
    code,
    name,
    currency,
    state,
    timeZone: await timeZoneOf(platform, party),
    terms: product ?? tariff,
    ...(party.platform && { isPlatform: true }),
  };
}

export function presentEntry({ kind, debit, credit, amountMinor, currency, postedAt }: LedgerEntry): LedgerLine {
  return { kind, debit, credit, amount: Number(amountMinor), currency, at: postedAt.toISOString() };
}

/** Where the clocks skip midnight, a day starts at one. */
export const startOf = (date: string, timeZone: string): Date =>
  instantAt(date, "00:00:00", timeZone) ?? instantAt(date, "01:00:00", timeZone) ?? new Date(date);

export const spanOf = ({ from, to }: Period, timeZone: string): { from: Date; before: Date } => ({
  from: startOf(from, timeZone),
  before: startOf(addDays(to, 1), timeZone),
});

/** `filename` can hold only ASCII. A name with anything else is also given whole, as RFC 6266 has it. */
function dispositionOf(name: string): string {
  const plain = name.replace(/[^\w.-]/g, "_");
  const whole = encodeURIComponent(name.replace(/[^\p{L}\p{M}\p{N} №.-]/gu, "_"));
  return `attachment; filename="${plain}"${plain === name ? "" : `; filename*=UTF-8''${whole}`}`;
}

/** It is made as it is sent. */
export function download({ log }: Platform, { name, mediaType, content }: OutFile): Response {
  const source = Readable.from(content(), { objectMode: false }).on("error", (err) =>
    log.warn({ err, name }, "a download was cut short"),
  );
  const stream = Readable.toWeb(source) as ReadableStream;
  return new Response(stream, {
    headers: {
      "content-type": mediaType,
      "content-disposition": dispositionOf(name),
    },
  });
}
