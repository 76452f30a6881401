<script lang="ts">
import type { BalanceTransaction, OfOrder, OfSeller } from "../../../server/routes/cabinet/contract.ts";
import { queryOf } from "../../address.svelte.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { orderColumn } from "../merchant/order.ts";
import { sumColumns, typeInWords } from "./transactions.ts";

type Row = BalanceTransaction & OfOrder & OfSeller;

/** With one, only what that payout is made of. */
let { payoutId }: { payoutId?: string } = $props();

const scope = getScope();
const { api, base, time } = scope;

function pageOf({ disputeId, paymentId, payoutId: payout, sellerId }: BalanceTransaction): string | false {
  if (disputeId) return `${base}/disputes/${disputeId}`;
  if (paymentId) return `${base}/payments/${paymentId}`;
  if (sellerId && !payout) return `${base}/sellers/${sellerId}?tab=transfers`;
  return (
    !!payout && payout !== payoutId && `${base}/${payout.startsWith("bpo") ? "bank-payouts" : "payments"}/${payout}`
  );
}
</script>

<PagedTable
  path="{api}/balance-transactions{queryOf({ payoutId })}"
  empty={t("No money has moved yet.", "Движения средств пока не было.")}
  columns={[
    {
      title: t("When", "Когда"),
      text: (row: Row) => time(row.createdAt),
      look: "short",
    },
    { title: t("What", "Операция"), text: (row) => typeInWords(row), href: pageOf, note: (row) => row.sellerName },
    orderColumn<Row>(),
    ...sumColumns<Row>(scope),
  ]}
/>
