<script lang="ts">
import type { SellerTransaction } from "../../../server/routes/cabinet/contract.ts";
import { queryOf } from "../../address.svelte.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { shortReference } from "../merchant/order.ts";
import { sumColumns, typeInWords } from "../money/transactions.ts";
import { pageOf } from "./links.ts";

/** `path` is the seller's. With an id, only that payment's transactions, or what that payout is made of. */
let { path, paymentId, payoutId }: { path: string; paymentId?: string; payoutId?: string } = $props();

const scope = getScope();

function linkOf(row: SellerTransaction): string | false {
  const id = row.paymentId ?? row.payoutId;
  if (!id) return !scope.isSeller && !!row.transferId && `${scope.base}/sellers/${row.sellerId}?tab=transfers`;
  return id !== paymentId && id !== payoutId && pageOf(scope, id);
}
</script>

<PagedTable
  path="{path}/transactions{queryOf({ paymentId, payoutId })}"
  empty={t("No money has moved yet.", "Движения средств пока не было.")}
  columns={[
    { title: t("When", "Когда"), text: (row: SellerTransaction) => scope.time(row.createdAt), look: "short" },
    { title: t("What", "Операция"), text: (row) => typeInWords(row), href: linkOf, note: (row) => row.description },
    { title: t("Order", "Заказ"), text: ({ reference }) => reference && shortReference(reference) },
    ...sumColumns<SellerTransaction>(scope, t("Commission or fee", "Комиссия")),
  ]}
/>
