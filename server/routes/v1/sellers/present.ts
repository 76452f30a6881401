import type { Contract } from "../../../core/merchants/index.ts";
import { type Seller as StoredSeller, sellerStatusOf } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import { isTestParty } from "../../../platform/test-party.ts";
import type { Seller } from "./schemas.ts";

function presentAccount({
  name,
  account,
  iban,
  bik,
  bic,
  bank,
}: NonNullable<StoredSeller["bankAccount"]>): Seller["bankAccount"] {
  return {
    name: name ?? null,
    account: (iban ?? account ?? "").slice(-4),
    bik: bik ?? null,
    bic: bic ?? null,
    bank: bank ?? null,
  };
}

export function presentSeller(platform: Contract, seller: StoredSeller): Seller {
  const { reference, name, legalName, inn, kpp, ogrn, address, email, phone, metadata, cardMask } = seller;
  const { interval, day, minimumMinor = "0" } = seller.payoutSchedule;
  return {
    ...{ id: publicId("sel", seller.id), livemode: !isTestParty(seller.partyId) },
    ...{ status: sellerStatusOf(platform, seller), suspensionReason: seller.suspension },
    ...{ reference, name, legalName, inn, kpp, ogrn, address, email, phone },
    bankAccount: seller.bankAccount && presentAccount(seller.bankAccount),
    payoutCard: cardMask ? { mask: cardMask } : null,
    payoutSchedule: {
      interval,
      day: interval === "weekly" || interval === "monthly" ? (day ?? 1) : null,
      minimum: Number(minimumMinor),
    },
    metadata,
    createdAt: seller.createdAt.toISOString(),
  };
}
