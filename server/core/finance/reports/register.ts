// The daily register of the VsePlatezhi merchant protocol. Any terminal can have one.
import { type SQL, sql } from "drizzle-orm";
import { wallClock } from "../../../platform/clock.ts";
import type { Write } from "../../../platform/db/writes.ts";
import type { OutFile } from "../../../platform/files/disk.ts";
import { type SheetRow, XLSX_TYPE, xlsxOf } from "../../../platform/files/table-file/index.ts";
import type { Platform } from "../../../platform/platform.ts";
import { type AccountDeps, type Channel, enqueue, mailChannel } from "../../events/index.ts";
import { institutionsOf, type PartyDeps, type Terminal, terminalOf } from "../../merchants/index.ts";
import { currencyOf, dottedDate, formatAmount, settled } from "../../money/index.ts";
import { isDirect } from "../../payments/index.ts";
import { itemPages } from "../clearing/index.ts";

const HEADINGS = [
  ...["Номер заказа", "Номер транзакции", "Код авторизации", "Дата и время операции", "Номер карты", "Тип операции"],
  ...["Сумма операции", "Сумма к перечислению", "Комиссия"],
];
const WIDTHS = [40, 19, 18, 24, 22, 15, 18, 24, 14];

const IS_LISTED = sql`type in ('sale', 'reversal', 'refund', 'refund-reversal') and not is_stray`;

/** A return shows the code with which its payment was approved. */
const factsOf = (
  partyId: number,
): SQL => sql`o.reference, d.number, d.card_mask as mask, i.amount_minor as amount, d.fee_minor as fee, d.fx::text, i.counterparty,
  (extract(epoch from i.transacted_at) * 1000)::float8 as "atMs",
  case when d.original_id is null then d.auth_code else (
    select opening.auth_code from deals join documents opening on opening.party_id = deals.party_id and opening.id = deals.opening_id
    where deals.party_id = ${partyId} and deals.id = d.order_id) end as "authCode"`;

type Facts = Record<"reference" | "number" | "mask" | "amount" | "fee" | "counterparty", string> &
  Record<"fx" | "authCode", string | null> & { atMs: number };

async function* rowsOf(
  platform: Platform,
  { partyId, id, merchant }: Terminal,
  day: string,
): AsyncGenerator<SheetRow[]> {
  const { timeZone } = (await institutionsOf(platform)).of(merchant.institution);
  const money = (minor: bigint): { amount: string } => ({ amount: formatAmount(minor, merchant.currency) });
  let totals = [0n, 0n, 0n];
  function rowOf({ reference, number, authCode, atMs, mask, amount, fee, fx, counterparty }: Facts): SheetRow {
    const [inOwn, sign] = [{ fx: fx ? JSON.parse(fx) : null }, amount.startsWith("-") ? -1n : 1n];
    const [amountMinor, feeMinor] = [settled(inOwn, BigInt(amount)), sign * settled(inOwn, BigInt(fee))];
    // We transfer nothing of what the bank pays to the merchant's own account.
    const sums = [sign * amountMinor, isDirect({ counterparty }) ? 0n : amountMinor - feeMinor, feeMinor];
    totals = totals.map((total, index) => total + (sums[index] ?? 0n));
    const [card, type] = [mask.replace(/\*+/, "*****"), sign > 0n ? "Оплата" : "Возврат"];
    return {
      cells: [reference, number, authCode ?? "", wallClock(new Date(atMs), timeZone), card, type, ...sums.map(money)],
    };
  }
  yield [
    { cells: ["Реестр операций"], isBold: true },
    { cells: HEADINGS, isBold: true },
  ];
  for await (const page of itemPages<Facts>(
    platform.db,
    { partyId, day },
    factsOf(partyId),
    sql`terminal_id = ${id} and ${IS_LISTED}`,
    id,
  ))
    yield page.map(rowOf);
  yield [{ cells: ["Итого:", ...Array<undefined>(5), ...totals.map(money)], isBold: true }];
}

export function registerFile(platform: Platform, terminal: Terminal, day: string): OutFile {
  const { code, currency } = terminal.merchant;
  const sheet = { name: "Реестр", widths: WIDTHS, decimals: currencyOf(currency).exponent };
  return {
    name: `${code}_${terminal.number}_${dottedDate(day)}.xlsx`,
    mediaType: XLSX_TYPE,
    content: () => xlsxOf(sheet, rowsOf(platform, terminal, day)),
  };
}

/** Of each terminal that had operations that day. */
export async function registersOf(deps: PartyDeps, day: string): Promise<OutFile[]> {
  const merchants = await deps.db.rows<{ id: number }>(sql`select id from parties where kind = 'merchant'`);
  const active = await deps.db.rows<{ partyId: number; terminalId: number }>(sql`
    select distinct party_id as "partyId", terminal_id as "terminalId" from clearing_items
    where party_id = any(${sql.param(merchants.map(({ id }) => id))}::int[]) and day = ${day}::date and ${IS_LISTED} order by 1, 2`);
  const files: OutFile[] = [];
  for (const key of active) files.push(registerFile(deps, await terminalOf(deps, key), day));
  return files;
}

/** The outbox holds only the date. The file is made from the closed books at each try. */
export const registerChannel: Channel = {
  ...mailChannel("register"),
  async request({ payload }, terminal, platform) {
    const { partyId, id, registerEmails: to, branding, merchant } = terminal;
    if (to.length === 0) return undefined;
    const day = String(payload.day);
    const [listed] = await platform.db.rows<{ count: string }>(sql`select count(*) from clearing_items
      where party_id = ${partyId} and day = ${day}::date and terminal_id = ${id} and ${IS_LISTED}`);
    const subject = `Реестр операций за ${dottedDate(day)} г. ${branding.name ?? merchant.name}`.replace(/\s+/g, " ");
    const text = `${subject}\n\nКоличество записей в реестре: ${listed?.count}`;
    return { to, senderName: "Sluice", subject, text, attachment: registerFile(platform, terminal, day) };
  },
};

export async function queueRegisters(
  { db, clock, outbox }: AccountDeps,
  partyId: number,
  day: string,
): Promise<Write[]> {
  const wanting = await db.rows<{ id: number }>(
    sql`select id from terminals where party_id = ${partyId} and jsonb_array_length(settings->'registerEmails') > 0`,
  );
  const notice = { channel: registerChannel.name, type: "register", payload: { day }, addressed: true };
  return wanting.map(({ id }) => enqueue(outbox, { partyId, terminalId: id, orderId: null }, notice, clock.now()));
}
