<script lang="ts">
// The operator's queue. It is not there at all while it is empty.
import type { AwaitingSeller, List } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Load from "../../parts/Load.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { labelOf } from "../../text/labels.ts";
import { t } from "../../text/locale.svelte.ts";
import { decisionsOn } from "./decisions.ts";

const bankOf = ({ payee: { bankAccount: to } }: AwaitingSeller): string =>
  [to?.bank, to?.bik && `${labelOf("bik")} ${to.bik}`, to?.bic].filter(Boolean).join(", ");
</script>

<Load path="/awaiting-sellers">
  {#snippet children({ data }: List<AwaitingSeller>)}
    {#if data.length > 0}
      <h2>{t("Sellers that await approval", "Продавцы, которые ждут одобрения")}</h2>
      <PagedTable
        path="/awaiting-sellers"
        empty={t("Nobody else awaits approval.", "Больше никто не ждёт одобрения.")}
        actions={(row: AwaitingSeller) => decisionsOn(`/parties/${row.party.id}`, row, row.payee)}
        columns={[
          {
            title: t("Seller", "Продавец"),
            text: (row) => row.name,
            href: (row) => `${ROOT}/parties/${row.party.id}/sellers/${row.id}?tab=details`,
            note: ({ legalName, inn }) => [legalName, inn && `${labelOf("inn")} ${inn}`].filter(Boolean).join(", "),
          },
          { title: t("Platform", "Площадка"), text: (row) => row.party.name },
          {
            title: t("Where it is paid", "Куда платить"),
            text: ({ payee: { bankAccount: to, card } }) => [to?.iban ?? to?.account, card].filter(Boolean).join(", "),
            note: bankOf,
          },
        ]}
      />
    {/if}
  {/snippet}
</Load>
