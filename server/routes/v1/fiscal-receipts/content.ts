import type { z } from "zod";
import { type Terminal, terminalOf } from "../../../core/merchants/index.ts";
import {
  acquirersOfTerminal,
  loadOrderAndExpire,
  type Order,
  type ReceiptContent,
  totalOf,
} from "../../../core/payments/index.ts";
import type { Mandate } from "../../../core/recurring/index.ts";
import type { ApiDeps } from "../deps.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { givenContact, type givenReceipt } from "./schemas.ts";

export interface ReceiptInput {
  receipt?: z.output<typeof givenReceipt>;
  amount?: number;
}

/** What is known of the payment that the receipt is for. */
interface Sale {
  /** The one that is paid, whichever asks. */
  terminal: Terminal;
  currency?: string;
  /** The first that will do is the buyer's. */
  contacts: (string | null | undefined)[];
}

/** Everything that would stop a receipt from being made is refused here, before any money moves. */
export function receiptOf(
  deps: ApiDeps,
  { receipt, amount }: ReceiptInput,
  { terminal, currency = terminal.merchant.currency, contacts }: Sale,
): { receipt?: ReceiptContent } | Failure {
  if (!receipt) return {};
  const { cashRegister: seller } = terminal;
  if (!seller) return fail("not_enabled", "A receipt needs the terminal's cashRegister");
  if (!deps.fiscal && !acquirersOfTerminal(deps, terminal).some(({ capabilities }) => capabilities.takesReceipts))
    return fail("not_enabled", "The gateway has no link to a fiscal service");
  if (currency !== "RUB") return invalid("receipt", "is only for payments in RUB");
  if (amount === 0) return invalid("receipt", "is not for a card check, which moves no money");
  const totalMinor = totalOf(receipt.lines);
  if (amount !== undefined && totalMinor !== BigInt(amount))
    return invalid("receipt.lines", `add up to ${totalMinor}, but the amount is ${amount}`);
  const contact = receipt.contact ?? contacts.map((known) => givenContact.safeParse(known).data).find(Boolean);
  if (!contact) return invalid("receipt.contact", "is required, since the payment has no email or phone to use");
  return { receipt: { seller, contact, lines: receipt.lines } };
}

/** Where an earlier payment says its buyer can be reached. */
export const contactsOf = ({ receipt, email, phone }: Order): Sale["contacts"] => [receipt?.contact, email, phone];

/** For a charge of a mandate. The buyer is whoever made its first payment. */
export async function receiptOfCharge(
  deps: ApiDeps,
  input: ReceiptInput & { currency?: string },
  mandate: Mandate,
  lastContact?: string,
): Promise<ReturnType<typeof receiptOf>> {
  if (!input.receipt) return {};
  const contacts = [lastContact, ...contactsOf(await loadOrderAndExpire(deps, mandate))];
  return receiptOf(deps, input, { terminal: await terminalOf(deps, mandate), currency: input.currency, contacts });
}
