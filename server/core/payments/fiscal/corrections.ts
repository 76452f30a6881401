// Puts right what a register holds: a receipt that is wrong, one that was rejected, or money that moved with none.
import {
  type CorrectionDetails,
  type FiscalReceipt,
  fiscalReceipts,
  type Order,
  type ReceiptContent,
  type ReceiptLine,
} from "../../../../drizzle/schema/index.ts";
import { after } from "../../../platform/clock.ts";
import { build, guarded } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import { formatMoney } from "../../money/index.ts";
import { principalOf } from "../documents/store.ts";
import { orderOf } from "../orders/index.ts";
import {
  type Amendment,
  amended,
  planAndQueue,
  type ReceiptRefused,
  type ReceiptResult,
  refusedFor,
} from "./by-request.ts";
import { refusalOfUnsettled } from "./closing.ts";
import { fromPresentSeller, mayHaveReceipt, sellerOf } from "./content.ts";
import { totalOf } from "./lines.ts";
import type { FiscalDeps } from "./port.ts";
import { addToPrepayment, prepaidBy } from "./prepayments.ts";
import { draftReceipt, RECEIPT_GUARD } from "./queue.ts";
import { isStill } from "./receipts.ts";
import { dayAt, faultsOfRefund, faultsOfSale, withWarnings } from "./rules.ts";
import { chargesIn, contentOfDocument, type FiscalHistory, replacementOf, returnsIn } from "./stock.ts";

type Kind = FiscalReceipt["kind"];
type Basis = Pick<CorrectionDetails, "basis" | "number">;

const basisOf = ({ basis, number }: Basis, date: string): CorrectionDetails => ({
  basis,
  date,
  ...(number && { number }),
});

/** A correction is judged by the rules of the day that it corrects. */
function refusalOf(kind: Kind, content: ReceiptContent, day: string): ReceiptRefused | undefined {
  const faults = kind === "sale" ? faultsOfSale(content, day) : faultsOfRefund(content);
  return faults.length > 0 ? { faults } : undefined;
}

const wrongTotal = ({ amountMinor }: FiscalReceipt, { lines }: ReceiptContent): ReceiptRefused | undefined =>
  totalOf(lines) === amountMinor
    ? undefined
    : refusedFor("lines", `must add up to the receipt's ${formatMoney(amountMinor, "RUB")}`);

/** New lines must fit the way in which the receipt is settled, since that stays. */
function wrongSettlement({ content }: FiscalReceipt, { lines }: Amendment): ReceiptRefused | undefined {
  if (!lines) return undefined;
  if (content.creditMinor) return refusedFor("lines", "cannot be changed for goods on credit, which follow their plan");
  return content.prepaidMinor ? refusalOfUnsettled(lines) : undefined;
}

const dayOf = ({ content, createdAt }: FiscalReceipt): string =>
  content.correction?.date ?? dayAt(content.seller, createdAt);

export interface CorrectionRequest extends Amendment, Basis {
  /** For the receipt that says what is right. A repeat with the same id does nothing. */
  id: string;
}

/** Two receipts: the wrong one in the other direction, and then the right one, under the terminal's present settings. */
export async function correctReceipt(
  deps: FiscalDeps,
  wrong: FiscalReceipt,
  request: CorrectionRequest,
): Promise<ReceiptResult> {
  const order = await orderOf(deps, wrong);
  return planAndQueue(deps, order, ({ receipts }, terminal) => {
    const replacement = replacementOf(receipts, wrong);
    if (replacement?.id === request.id) return { receipt: replacement };
    if (replacement) return { objection: "It has been corrected already. Correct the receipt that replaced it" };
    if (!wrong.registration)
      return { objection: "Only a registered receipt is corrected. Submit a rejected one again" };
    if (wrong.content.correction?.isReversal) return { objection: "It only reverses a wrong receipt" };
    const correction = { ...basisOf(request, dayOf(wrong)), wrongSign: wrong.registration.sign };
    const before = withWarnings(wrong.content, []);
    const content = { ...fromPresentSeller(amended(before, request), terminal), correction };
    const refusal =
      wrongSettlement(wrong, request) ?? wrongTotal(wrong, content) ?? refusalOf(wrong.kind, content, correction.date);
    if (refusal) return refusal;
    const [common, now] = [{ purpose: "correction", correctsId: wrong.id } as const, deps.clock.now()];
    const reversal = draftReceipt(order, {
      ...{ ...common, id: newId(), kind: wrong.kind === "sale" ? "refund" : "sale", createdAt: now },
      content: { ...before, correction: { ...correction, isReversal: true } },
    });
    const right = draftReceipt(order, {
      ...common,
      id: request.id,
      kind: wrong.kind,
      content,
      createdAt: after(now, 1),
    });
    return { receipts: [reversal, right] };
  });
}

/** The charges or the refunds of a payment that no register has heard of, oldest first. */
export function movementsWithoutReceipt(history: FiscalHistory, kind: Kind): FiscalHistory["chain"] {
  if (!mayHaveReceipt(history.order)) return [];
  const moved = kind === "sale" ? chargesIn(history.chain) : returnsIn(history.chain);
  // A reversal counts whatever the host says, since the payer is otherwise paid back by a credit.
  return moved.filter(
    (each) => (each.state === "approved" || each.kind === "reversal") && !contentOfDocument(history, each),
  );
}

/** With a `basis` it is a correction. Without one it is the ordinary receipt of a shop that gives its lines after the payment. */
export interface LateReceiptRequest extends Amendment, Partial<Basis>, Pick<ReceiptContent, "inPerson"> {
  kind: Kind;
  lines: ReceiptLine[];
  /** The movement that it is for, if the request names one. */
  documentId?: string;
}

/** For the oldest such movement whose amount the lines add up to. */
export function makeMissingReceipt(
  deps: FiscalDeps,
  order: Order,
  request: LateReceiptRequest,
): Promise<ReceiptResult> {
  const { kind, lines, basis, number, documentId } = request;
  return planAndQueue(deps, order, (history, { cashRegister }) => {
    if (!cashRegister) return { objection: "A receipt needs the terminal's cashRegister" };
    const missing = movementsWithoutReceipt(history, kind).filter(({ id }) => id === (documentId ?? id));
    if (missing.length === 0) return { objection: `The payment has no ${kind} in roubles that lacks a receipt` };
    const document = missing.find((each) => principalOf(each) === totalOf(lines));
    const sums = missing.map((each) => formatMoney(principalOf(each), "RUB"));
    if (!document) return refusedFor("lines", `must add up to ${sums.join(" or ")}`);
    const seller = sellerOf(cashRegister);
    const day = dayAt(seller, document.completedAt ?? document.createdAt);
    const blank: ReceiptContent = {
      seller,
      contact: "",
      lines,
      ...(basis && { correction: basisOf({ basis, number }, day) }),
      ...((request.inPerson ?? cashRegister.inPerson) && { inPerson: true }),
    };
    const [content, createdAt] = [amended(blank, request), deps.clock.now()];
    const receipt = draftReceipt(order, {
      id: document.id,
      kind,
      purpose: basis ? "correction" : "late",
      content,
      createdAt,
    });
    return refusalOf(kind, content, day) ?? { receipts: [receipt] };
  });
}

/** Queues a rejected receipt again, under the terminal's present settings. Any other stays as it is. */
export async function resubmitReceipt(
  deps: FiscalDeps,
  asked: FiscalReceipt,
  change: Amendment,
): Promise<ReceiptResult> {
  return planAndQueue(deps, await orderOf(deps, asked), ({ receipts }, terminal) => {
    const rejected = receipts.find(({ id }) => id === asked.id) ?? asked;
    if (rejected.state !== "rejected") return { receipt: rejected };
    const isReversal = rejected.content.correction?.isReversal;
    if (isReversal && change.lines) return refusedFor("lines", "cannot be changed in the reversal of a wrong receipt");
    const given = amended(change.lines ? withWarnings(rejected.content, []) : rejected.content, change);
    const content = isReversal ? given : fromPresentSeller(given, terminal);
    const refusal =
      change.lines &&
      (wrongSettlement(rejected, change) ??
        wrongTotal(rejected, content) ??
        refusalOf(rejected.kind, content, dayOf(rejected)));
    if (refusal) return refusal;
    const again = {
      ...{ state: "pending" as const, submission: rejected.submission + 1, rejection: null },
      ...{ content, tries: 0, dueAt: deps.clock.now() },
    };
    const receipt = { ...rejected, ...again };
    const writes = [
      guarded(RECEIPT_GUARD, build.update(fiscalReceipts).set(again).where(isStill(rejected))),
      ...addToPrepayment(receipt, prepaidBy(receipt) - prepaidBy(rejected)),
    ];
    return { receipts: [receipt], writes };
  });
}
