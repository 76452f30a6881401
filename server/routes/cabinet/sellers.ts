// What a platform does with its sellers. Only an owner says where one is paid, so nobody who can only move money can redirect it.
import { z } from "zod";
import { sumOf } from "../../core/money/index.ts";
import {
  fundsOfSellers,
  listSellers,
  listSellerTransfers,
  reversalsAmong,
  SELLER_STATUSES,
} from "../../core/payments/index.ts";
import { publicId } from "../../platform/ids.ts";
import { plainText } from "../../platform/text.ts";
import { givenAmount } from "../v1/fields.ts";
import { presentTransfer } from "../v1/transfers/present.ts";
import type { SellerTransfer } from "./contract.ts";
import { nativeRoute, type Offer, runNative } from "./native.ts";
import { cursorLike, listOf, PAGE_SIZE, partyRoute, type Route, UUID } from "./route.ts";
import { onSeller, presentSellerRow } from "./seller-present.ts";

const OFFERED: Offer[] = [
  ["createSeller", "manage", "create seller"],
  ["updateSeller", "manage", "change seller"],
  ["createCardLink", "manage", "ask seller for card"],
  ["releaseShares", "money", "release shares"],
  ["createTransfer", "money", "make transfer"],
  ["reverseTransfer", "money", "reverse transfer"],
];

export const SELLER_ROUTES: Route[] = [
  ...OFFERED.map(nativeRoute),
  partyRoute("read", {
    at: "GET /sellers",
    kind: "merchant",
    input: z.strictObject({
      cursor: cursorLike(UUID),
      search: plainText(100).trim().optional(),
      status: z.enum([...SELLER_STATUSES, "in_debt"]).optional(),
    }),
    async run({ deps, party, input: { cursor, search, status } }) {
      const filter = status === "in_debt" ? { search, isInDebt: true } : { search, status };
      const { rows, next } = await listSellers(deps, party, { limit: PAGE_SIZE, cursor }, filter);
      const found = await fundsOfSellers(deps, rows, party.currency);
      return listOf({ rows: found, next }, ({ seller, funds }) => presentSellerRow(party, seller, funds));
    },
  }),
  partyRoute("read", {
    at: "GET /sellers/:id/transfers",
    kind: "merchant",
    input: z.strictObject({ cursor: cursorLike(UUID) }),
    run: onSeller(async ({ deps, input }, { partyId, id: sellerId }) => {
      const page = await listSellerTransfers(
        deps,
        { ...input, partyId, limit: PAGE_SIZE },
        { sellerId, kind: "transfer" },
      );
      const reversals = await reversalsAmong(
        deps,
        partyId,
        page.rows.map(({ id }) => id),
      );
      return listOf(page, (transfer): SellerTransfer => {
        const reversedMinor = sumOf(reversals, ({ causeId, amountMinor }) =>
          causeId === transfer.id ? amountMinor : 0n,
        );
        return { ...presentTransfer(transfer), reversed: Math.abs(Number(reversedMinor)) };
      });
    }),
  }),
  // The API's operation is not offered as it is, since without a seller it pays whichever card is typed at its link.
  partyRoute("money", {
    at: "POST /sellers/:id/card-payouts",
    action: "pay seller to card",
    kind: "merchant",
    input: z.strictObject({ amount: givenAmount }),
    run: onSeller((context, seller) => {
      const body = JSON.stringify({ ...context.input, sellerId: publicId("sel", seller.id) });
      return runNative(context, "createPayout", Buffer.from(body));
    }),
  }),
];
