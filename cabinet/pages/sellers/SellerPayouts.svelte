<script lang="ts">
import type { CardPayout, List } from "../../../server/routes/cabinet/contract.ts";
import Load from "../../parts/Load.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { payoutColumns } from "../money/payouts.ts";
import { pageOf } from "./links.ts";

let { path }: { path: string } = $props();

const scope = getScope();
const { money, time } = scope;
</script>

<PagedTable
  path="{path}/bank-payouts"
  empty={t("Nothing has been paid to a bank account yet.", "Выплат на счёт пока не было.")}
  columns={payoutColumns(scope, ({ id }) => pageOf(scope, id))}
/>
<Load path="{path}/card-payouts">
  {#snippet children({ data }: List<CardPayout>)}
    {#if data.length > 0}
      <h2>{t("To the card", "На карту")}</h2>
      <PagedTable
        path="{path}/card-payouts"
        empty=""
        isMoving={({ status }: CardPayout) => status === "processing"}
        columns={[
          {
            title: t("Amount", "Сумма"),
            text: (row) => money(row.amount),
            href: (row) => pageOf(scope, row.id),
            note: (row) => row.fee > 0 && `${t("fee", "комиссия")} ${money(row.fee)}`,
            look: "amount",
          },
          { title: t("Status", "Статус"), status: (row) => row.status },
          { title: t("When", "Когда"), text: (row) => time(row.createdAt), look: "short" },
        ]}
      />
    {/if}
  {/snippet}
</Load>
