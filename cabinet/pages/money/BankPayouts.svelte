<script lang="ts">
import type { BankPayout } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import AskForPayout from "./AskForPayout.svelte";
import { payingNow, payoutColumns, returning } from "./payouts.ts";

const scope = getScope();
const { api, base, party, may } = scope;
</script>

<Page title={t("Bank payouts", "Выплаты на счёт")}>
  {#snippet actions()}
    <AskForPayout />
    {#if party && may("operator")}
      <Action look="primary" {...payingNow(party)} />
    {/if}
  {/snippet}
  <PagedTable
    path="{api}/bank-payouts"
    empty={t("Nothing has been paid out yet.", "Выплат пока не было.")}
    actions={may("operator")
      ? (row: BankPayout) => [row.status === "sent" && returning(row, `${api}/bank-payouts/${row.id}/return`)]
      : undefined}
    columns={payoutColumns(scope, (row) => party?.kind === "merchant" && `${base}/bank-payouts/${row.id}`)}
  />
</Page>
