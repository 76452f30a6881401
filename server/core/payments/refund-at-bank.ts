// A refund that someone made in the bank's own cabinet. The money has gone, so it needs no balance and nothing is sent.

import type { Document } from "../../../drizzle/schema/index.ts";
import type { Write } from "../../platform/db/writes.ts";
import type { RowKey } from "../../platform/ids.ts";
import { formatMoney } from "../money/index.ts";
import { compareWithBank } from "./acquirers/compare.ts";
import { afterOperation, afterRefund, refundableOf, updateDeal } from "./deals/index.ts";
import type { AcquiringDeps } from "./deps.ts";
import { draftDocument, lastIn } from "./documents/draft.ts";
import { dealOf, historyOf } from "./documents/history.ts";
import { coverFor, postFor } from "./documents/postings.ts";
import { insertDocument } from "./documents/store.ts";
import { receiptFor } from "./operations/receipt.ts";
import { handleEvent } from "./orders/index.ts";
import { transfersOfOrder } from "./sellers/transfers.ts";
import { holdingsOf } from "./splits/holdings.ts";
import { inProportion, sharesOfReturn } from "./splits/shares.ts";

/** The writes fail their commit if the deal has changed since. A bank that cannot be asked leaves it to the operator's word. */
export async function planRefundAtBank(
  deps: AcquiringDeps,
  payment: Document,
  { id, amountMinor }: Pick<RowKey, "id"> & { amountMinor: bigint },
): Promise<Write[] | { refusal: string }> {
  const history = await historyOf(deps, payment);
  const [{ terminal, order, chain, now }, before] = [history, dealOf(history)];
  const money = (minor: bigint): string => formatMoney(minor, payment.currency);
  // Were that one booked as the bank's, ours would seem not to have happened, and be sent again.
  const ours = chain.find(({ kind, state, tags }) => kind !== "capture" && state === "pending" && tags.sentAt);
  if (ours && ours.amountMinor <= amountMinor)
    return { refusal: `transaction ${ours.number} has no result yet and may be part of this sum; resolve it first` };
  if (amountMinor > refundableOf(before)) return { refusal: `only ${money(refundableOf(before))} is left to refund` };
  const compared = await compareWithBank(deps, payment);
  if ("theirs" in compared && compared.ours.chargedMinor - amountMinor < compared.theirs.chargedMinor)
    return {
      refusal: `the bank shows ${money(compared.theirs.chargedMinor)} still charged, and we show ${money(compared.ours.chargedMinor)}`,
    };

  const operation = { name: "refund", amountMinor, final: true, now, reversibleUntil: now } as const;
  const holdings = holdingsOf(await transfersOfOrder(deps, order));
  const shares = sharesOfReturn(inProportion(amountMinor, refundableOf(before), holdings), holdings);
  const fiscal = await receiptFor(deps, {
    order,
    terminal,
    deal: before,
    chain: [...chain],
    original: payment,
    operation,
    request: {},
  });
  const draft = await draftDocument(deps, payment, {
    ...{ id, kind: "refund", amountMinor, originalId: payment.id, link: payment.link },
    ...{ state: "approved", responseCode: "00", completedAt: now, dueAt: null },
    receipt: "receipt" in fiscal ? fiscal.receipt : null,
    shares,
    tags: { madeAtBank: true, ...(payment.tags.receiptAtBank && { receiptAtBank: true }) },
  });
  const [document, deal] = [lastIn(chain, draft), afterRefund(afterOperation(before, operation), amountMinor, true)];
  return [
    ...[updateDeal(deal), insertDocument(document), ...(await coverFor(deps, document, "refund-begun"))],
    ...[...postFor(document, "refund-begun", now), ...postFor(document, "refund-approved", now)],
    ...handleEvent(deps, { type: "refunded", terminal, order, deal, document }),
  ];
}
