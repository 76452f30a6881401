import { and, eq } from "drizzle-orm";
import { type Deal, type Dispute, type Document, disputeDocuments } from "../../../../drizzle/schema/index.ts";
import { build, guarded, type Write } from "../../../platform/db/writes.ts";
import { newId } from "../../../platform/ids.ts";
import type { Platform } from "../../../platform/platform.ts";
import { ACCOUNTS, entriesAcross, post } from "../../ledger/index.ts";
import { contractOf } from "../../merchants/index.ts";
import { settingInMinor } from "../../money/index.ts";
import { findDeal, isDirect, shareChargeback, updateDeal } from "../../payments/index.ts";
import type { FinancialNotice } from "./port.ts";
import { MESSAGE_GUARD } from "./store.ts";

const TAKES = ["chargeback", "representment-reversal"];

async function isFirstChargeback({ db }: Platform, { partyId, id }: Dispute): Promise<boolean> {
  const { disputeId, type } = disputeDocuments;
  const earlier = and(eq(disputeDocuments.partyId, partyId), eq(disputeId, id), eq(type, "chargeback"));
  return (await db.orm.select().from(disputeDocuments).where(earlier).limit(1)).length === 0;
}

/** The scheme has moved the money already, so it is booked whatever the merchant's balance, and at the sale's rate. */
export async function bookFinancial(
  platform: Platform,
  dispute: Dispute,
  sale: Document,
  { id: reference, kind: type, amountMinor }: Pick<FinancialNotice, "id" | "kind" | "amountMinor">,
  checkedDeal?: Deal,
): Promise<{ writes: Write[]; change: Partial<Dispute> }> {
  const { partyId, counterparty, currency } = dispute;
  const [contract, deal] = [
    await contractOf(platform, partyId),
    checkedDeal ?? (await findDeal(platform, { partyId, id: sale.orderId })),
  ];
  const hasFee = type === "chargeback" && (await isFirstChargeback(platform, dispute));
  const feeMinor = hasFee ? settingInMinor(contract.terms.chargebackFee, contract.currency) : 0n;
  const document = {
    ...{ partyId, id: newId(), disputeId: dispute.id, counterparty, reference, type },
    ...{ amountMinor, currency, fx: sale.fx, feeMinor, createdAt: platform.clock.now() },
  };
  const takenMinor = TAKES.includes(type) ? amountMinor : -amountMinor;
  const [merchant, feePayer] = isDirect(sale)
    ? [ACCOUNTS.paidDirect, ACCOUNTS.feesOwed]
    : [ACCOUNTS.merchantReceivable, ACCOUNTS.merchantReceivable];
  const entries = [
    ...entriesAcross(sale.fx, {
      kind: type,
      debit: ACCOUNTS.outgoingSuspense(counterparty),
      credit: merchant,
      amountMinor: -takenMinor,
    }),
    { kind: "fee", debit: feePayer, credit: ACCOUNTS.feeIncome, amountMinor: feeMinor, currency: contract.currency },
  ];
  return {
    change: { withdrawnMinor: dispute.withdrawnMinor + takenMinor },
    writes: [
      ...(deal ? [updateDeal({ ...deal, disputedMinor: deal.disputedMinor + takenMinor })] : []),
      guarded(MESSAGE_GUARD, build.insert(disputeDocuments).values(document).onConflictDoNothing()),
      ...post(document, entries, document.createdAt),
      ...(deal ? await shareChargeback(platform, deal, dispute, takenMinor) : []),
    ],
  };
}
