// What an order's receipt says, beyond the lines that a merchant gave.

import type { Order, ReceiptContent, ReceiptLine, ReceiptSeller } from "../../../../drizzle/schema/index.ts";
import { isEmail, normalisePhone } from "../../../platform/readers/index.ts";
import { cutTo } from "../../../platform/text.ts";
import type { CashRegister, Terminal } from "../../merchants/index.ts";
import { onePiece } from "./lines.ts";
import { dayAt, faultsOfSale, withWarnings } from "./rules.ts";
import { defaultLinesOf, type SuppliedPart } from "./suppliers.ts";

export const MAX_NAME_LENGTH = 128;
const MAX_CONTACT_LENGTH = 64;

export const sellerOf = ({ id, inn, taxSystem, place, email, timeZone }: CashRegister): ReceiptSeller => ({
  ...{ id, inn, taxSystem, place },
  ...(email && { email }),
  ...(timeZone && { timeZone }),
});

/** For a receipt that was worded earlier: the terminal may have another register by now. */
export function fromPresentSeller(content: ReceiptContent, { cashRegister }: Terminal): ReceiptContent {
  return { ...content, seller: cashRegister ? sellerOf(cashRegister) : content.seller };
}

/** Another receipt between the same seller and buyer. */
export function withLines(
  { seller, contact, buyer, inPerson, isDefault }: ReceiptContent,
  lines: ReceiptLine[],
): ReceiptContent {
  return {
    seller,
    contact,
    ...(buyer && { buyer }),
    ...(inPerson && { inPerson }),
    ...(isDefault && { isDefault }),
    lines,
  };
}

/** As a receipt can hold it, or nothing. */
export function readReceiptContact(text: string | null | undefined): string | undefined {
  if (!text) return undefined;
  return isEmail(text) && text.length <= MAX_CONTACT_LENGTH ? text : normalisePhone(text);
}

/** Empty if nobody has said where the buyer can be reached. */
export const buyerContactOf = ({ receipt, email, phone }: Pick<Order, "receipt" | "email" | "phone">): string =>
  receipt?.contact || (readReceiptContact(email) ?? readReceiptContact(phone) ?? "");

/** Only roubles that are taken from a payer need a receipt. */
export const mayHaveReceipt = ({ intent, currency }: Pick<Order, "intent" | "currency">): boolean =>
  currency === "RUB" && (intent === "sale" || intent === "hold");

/** The terminal's default line for that amount. Nothing if it has none. */
export function defaultReceipt(
  { cashRegister }: Terminal,
  { description }: Pick<Order, "description">,
  amountMinor: bigint,
): ReceiptContent | undefined {
  if (!cashRegister?.defaultLine) return undefined;
  const { name, vat, method = "full-payment", subject = "goods", usesDescription } = cashRegister.defaultLine;
  const described = usesDescription && description?.replace(/\s+/g, " ").trim();
  const line = onePiece(
    { name: described ? cutTo(described, MAX_NAME_LENGTH) : name, vat, method, subject },
    amountMinor,
  );
  return {
    ...{ seller: sellerOf(cashRegister), contact: "", lines: [line], isDefault: true },
    ...(cashRegister.inPerson && { inPerson: true }),
  };
}

/** What is known of a sale that may come with no lines. */
export interface ReceiptHints {
  /** Where the buyer of an earlier payment, which this one follows, can be reached. */
  earlierContact?: string;
  isAtTill?: boolean;
  /** Its sellers' parts, if it is split. */
  suppliedParts?: SuppliedPart[];
}

/** Whatever protocol made the order. Nothing is refused here: a rule that the receipt breaks becomes its warning. */
export function receiptOfNewOrder(
  terminal: Terminal,
  order: Order,
  { earlierContact = "", isAtTill, suppliedParts = [] }: ReceiptHints,
): ReceiptContent | null {
  const usual = !order.receipt && mayHaveReceipt(order) && defaultReceipt(terminal, order, order.amountMinor);
  const content: ReceiptContent | null = usual
    ? {
        ...usual,
        lines: defaultLinesOf(usual, order.amountMinor, suppliedParts),
        contact: buyerContactOf(order) ? "" : earlierContact,
        ...(isAtTill && { inPerson: true }),
      }
    : order.receipt;
  return content && withWarnings(content, faultsOfSale(content, dayAt(content.seller, order.createdAt)));
}
