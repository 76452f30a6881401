import type { Funds } from "../../core/ledger/index.ts";
import type { Contract } from "../../core/merchants/index.ts";
import { debtIn, findSeller, payeeDigestOf, type Seller } from "../../core/payments/index.ts";
import { readPublicId } from "../../platform/ids.ts";
import { fail } from "../v1/index.ts";
import { presentSeller } from "../v1/sellers/present.ts";
import type { Payee, SellerRow } from "./contract.ts";
import type { PartyContext } from "./route.ts";

/** For a route whose `:id` is one of the party's sellers. */
export const onSeller =
  <Input>(work: (context: PartyContext<Input>, seller: Seller) => Promise<unknown>) =>
  async (context: PartyContext<Input>): Promise<unknown> => {
    const id = readPublicId("sel", context.params.id);
    const seller = id && (await findSeller(context.deps, { partyId: context.party.partyId, id }));
    return seller ? work(context, seller) : fail("not_found");
  };

export const presentSellerRow = (platform: Contract, seller: Seller, funds: Funds): SellerRow => ({
  ...presentSeller(platform, seller),
  funds: {
    available: Number(funds.availableMinor),
    held: Number(funds.heldMinor),
    awaitingEnrolment: Number(funds.awaitingEnrolmentMinor),
    rollingReserve: Number(funds.rollingReserveMinor),
    debt: Number(debtIn(funds)),
  },
});

export const presentPayee = (seller: Seller): Payee => ({
  bankAccount: seller.bankAccount,
  card: seller.cardMask,
  digest: payeeDigestOf(seller),
});
