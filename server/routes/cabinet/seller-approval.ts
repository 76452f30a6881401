// The operator's say over a platform's sellers.
import { z } from "zod";
import { sellersAwaitingApproval } from "../../core/admin/index.ts";
import { contractOf } from "../../core/merchants/index.ts";
import { approveSeller, suspendSeller } from "../../core/payments/index.ts";
import { plainText } from "../../platform/text.ts";
import { fail } from "../v1/index.ts";
import { presentSeller } from "../v1/sellers/present.ts";
import type { AwaitingSeller } from "./contract.ts";
import { presentParty } from "./present.ts";
import { cursorLike, listOf, PAGE_SIZE, partyRoute, type Route, route, UUID } from "./route.ts";
import { onSeller, presentPayee } from "./seller-present.ts";

export const SELLER_APPROVAL_ROUTES: Route[] = [
  route("operator", {
    at: "GET /awaiting-sellers",
    input: z.strictObject({ cursor: cursorLike(UUID) }),
    run: async ({ deps, input }) =>
      listOf(await sellersAwaitingApproval(deps, PAGE_SIZE, input.cursor), async (seller): Promise<AwaitingSeller> => {
        const platform = await contractOf(deps, seller.partyId);
        return {
          ...presentSeller(platform, seller),
          party: await presentParty(deps, platform),
          payee: presentPayee(seller),
        };
      }),
  }),
  partyRoute("operator", {
    at: "POST /sellers/:id/approve",
    action: "approve seller",
    input: z.strictObject({ digest: plainText(100) }),
    run: onSeller(async ({ deps, input, note }, found) => {
      const seller = await approveSeller(deps, found, input.digest);
      if (!seller || seller.awaitsApproval) return fail("changed_meanwhile");
      const { bankAccount, cardMask } = seller;
      note(
        [seller.name, bankAccount?.iban ?? bankAccount?.account, bankAccount?.bik, cardMask].filter(Boolean).join(", "),
      );
      return {};
    }),
  }),
  partyRoute("operator", {
    at: "POST /sellers/:id/suspend",
    action: "suspend seller",
    input: z.strictObject({ reason: plainText(200).trim().min(1, "must not be empty") }),
    run: onSeller(async ({ deps, input, note }, seller) => {
      note(seller.name);
      await suspendSeller(deps, seller, input.reason);
    }),
  }),
  partyRoute("operator", {
    at: "POST /sellers/:id/resume",
    action: "resume seller",
    run: onSeller(async ({ deps, note }, seller) => {
      note(seller.name);
      await suspendSeller(deps, seller, null);
    }),
  }),
];
