<script lang="ts">
import type { SellerShare } from "../../../server/routes/cabinet/contract.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { shortReference } from "../merchant/order.ts";
import { pageOf } from "./links.ts";
import { releasing } from "./money.ts";
import { shareColumns } from "./shares.ts";

let { path, name }: { path: string; name: string } = $props();

const scope = getScope();
</script>

<PagedTable
  path="{path}/shares"
  empty={t("No payment has had a share for this seller yet.", "Долей в платежах пока не было.")}
  actions={scope.may("money")
    ? (row: SellerShare) => [row.held > 0 && releasing(scope, row.paymentId, { ...row, sellerName: name })]
    : undefined}
  columns={[
    { title: t("When", "Когда"), text: (row: SellerShare) => scope.time(row.createdAt), look: "short" },
    {
      title: t("Order", "Заказ"),
      text: (row) => shortReference(row.reference ?? ""),
      href: (row) => pageOf(scope, row.paymentId),
    },
    ...shareColumns(scope),
  ]}
/>
