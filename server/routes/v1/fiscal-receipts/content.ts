// Makes a request's `receipt` into what is stored. Everything that would stop it is refused here, before any money moves.
import type { z } from "zod";
import { type Terminal, terminalOf } from "../../../core/merchants/index.ts";
import {
  acquirersOfTerminal,
  dayAt,
  faultsOfSale,
  findByReferenceAndExpire,
  fiscalHistoryOf,
  fiscalLinkOf,
  hasBankWithRegister,
  isStrictOnReceipts,
  NO_RECEIPT,
  type OperationRequest,
  type Order,
  orderOf,
  type ReceiptContent,
  type ReceiptFault,
  readReceiptContact,
  sellerOf,
  soldOf,
  totalOf,
} from "../../../core/payments/index.ts";
import type { Mandate } from "../../../core/recurring/index.ts";
import type { ApiDeps } from "../deps.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { PROTOCOL } from "../settings.ts";
import type { givenReceipt } from "./schemas.ts";

export interface ReceiptInput {
  receipt?: z.output<typeof givenReceipt>;
  amount?: number;
  currency?: string;
  reference?: string;
}

/** What is known of the payment that the receipt is for. */
export interface Sale {
  /** The one that is paid, whichever asks. */
  terminal: Terminal;
  currency?: string;
  /** The first that will do is the buyer's. Left out, the payment page asks the payer. */
  contacts?: (string | null | undefined)[];
  /** What the payment's own receipt says, which holds for its captures and refunds unless they say otherwise. */
  usual?: Pick<ReceiptContent, "buyer" | "inPerson"> | null;
  /** It may be paid in instalments. */
  isOnCredit?: boolean;
  /** It may have no lines now: a hold gets them when it is captured, and some charges take an earlier payment's. */
  mayGetLinesLater?: boolean;
}

type Outcome = { receipt?: ReceiptContent } | Failure;

export function invalidReceipt(faults: readonly Omit<ReceiptFault, "rule">[]): Failure {
  const errors = faults.slice(0, 20).map(({ path, message }) => ({ path, message }));
  return fail("invalid_request", errors.map(({ path, message }) => `${path} ${message}`).join("; "), { errors });
}

/** A bank would drop what its register cannot hold. If it takes no receipt after all, ours waits or is rejected, and is not lost. */
function objectionTo(deps: ApiDeps, terminal: Terminal, content: ReceiptContent): string | undefined {
  if (hasBankWithRegister(deps, terminal))
    return acquirersOfTerminal(deps, terminal)
      .map(({ receipts }) => receipts?.objectionTo(content))
      .find(Boolean);
  const link = fiscalLinkOf(deps, terminal);
  if (!link) return "The gateway has no link to a fiscal service";
  return link.lackIn?.(content.seller) ?? link.objectionTo({ kind: "sale", content });
}

export function receiptOf(deps: ApiDeps, { receipt, amount }: ReceiptInput, sale: Sale): Outcome {
  if (!receipt) return {};
  const { terminal, currency = terminal.merchant.currency, contacts, usual } = sale;
  const { cashRegister } = terminal;
  if (!cashRegister) return fail("not_enabled", "A receipt needs the terminal's cashRegister");
  const { lines, buyer = usual?.buyer, online = !(usual?.inPerson ?? cashRegister.inPerson) } = receipt;
  const contact = receipt.contact ?? contacts?.map(readReceiptContact).find(Boolean) ?? "";
  const content: ReceiptContent = {
    ...{ seller: sellerOf(cashRegister), contact, lines },
    ...(buyer && { buyer }),
    ...(!online && { inPerson: true }),
  };
  const objection = objectionTo(
    deps,
    terminal,
    sale.isOnCredit ? { ...content, creditMinor: String(amount) } : content,
  );
  if (objection) return fail("not_enabled", objection);
  if (currency !== "RUB") return invalid("receipt", "is only for payments in RUB");
  if (amount === 0) return invalid("receipt", "is not for a card check, which moves no money");
  const totalMinor = totalOf(lines);
  if (amount !== undefined && totalMinor !== BigInt(amount))
    return invalid("receipt.lines", `add up to ${totalMinor}, but the amount is ${amount}`);
  if (contacts && !contact)
    return invalid("receipt.contact", "is required, since the payment has no email or phone to use");
  return { receipt: content };
}

function faultsOfNew(deps: ApiDeps, { amount }: ReceiptInput, sale: Sale, content?: ReceiptContent): ReceiptFault[] {
  if (content) return faultsOfSale(content, dayAt(content.seller, deps.clock.now()));
  const { terminal, currency = terminal.merchant.currency, mayGetLinesLater } = sale;
  const needsLines = currency === "RUB" && amount !== 0 && !mayGetLinesLater && !terminal.cashRegister?.defaultLine;
  return needsLines ? [NO_RECEIPT] : [];
}

/** For a request that sells something. Where the terminal is strict, it is also held to the rules of the law. */
export async function receiptOfSale(deps: ApiDeps, input: ReceiptInput, sale: Sale): Promise<Outcome> {
  const outcome = receiptOf(deps, input, sale);
  if ("problem" in outcome || !isStrictOnReceipts(deps, sale.terminal)) return outcome;
  const faults = faultsOfNew(deps, input, sale, outcome.receipt);
  if (faults.length === 0) return outcome;
  // A repeat gets the first payment, even one that was made before the terminal was strict.
  const isRepeat = input.reference && (await findByReferenceAndExpire(deps, sale.terminal, PROTOCOL, input.reference));
  return isRepeat ? outcome : invalidReceipt(faults);
}

/** Where an earlier payment says its buyer can be reached. */
export const contactsOf = ({ receipt, email, phone }: Order): NonNullable<Sale["contacts"]> => [
  receipt?.contact,
  email,
  phone,
];

/** For a capture, a refund or a cancellation. Money goes back to the buyer that its sale now names, which may have changed. */
export async function receiptOfOperation(
  deps: ApiDeps,
  input: ReceiptInput,
  order: Order,
  { isReturn }: { isReturn: boolean },
): Promise<Pick<OperationRequest, "receipt" | "isStrictOnReceipt"> | Failure> {
  const terminal = await terminalOf(deps, order);
  const usual = (isReturn && input.receipt && soldOf(await fiscalHistoryOf(deps, order)).source) || order.receipt;
  const contacts = [...contactsOf(order), usual?.contact, usual?.seller.email];
  const outcome = receiptOf(deps, input, { terminal, currency: order.currency, contacts, usual });
  return "problem" in outcome ? outcome : { ...outcome, isStrictOnReceipt: isStrictOnReceipts(deps, terminal) };
}

/** For a charge of a mandate. The buyer is whoever made its first payment. */
export async function receiptOfCharge(
  deps: ApiDeps,
  input: ReceiptInput,
  mandate: Mandate,
  { lastContact, mayGetLinesLater }: { lastContact?: string; mayGetLinesLater?: boolean } = {},
): Promise<Outcome> {
  const contacts = input.receipt ? [lastContact, ...contactsOf(await orderOf(deps, mandate))] : [];
  return receiptOfSale(deps, input, {
    terminal: await terminalOf(deps, mandate),
    currency: input.currency,
    contacts,
    mayGetLinesLater,
  });
}
