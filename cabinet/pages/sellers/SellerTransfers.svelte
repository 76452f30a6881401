<script lang="ts">
import type { SellerTransfer } from "../../../server/routes/cabinet/contract.ts";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { reversing } from "./money.ts";

let { path, name, mayReverse }: { path: string; name: string; mayReverse: boolean } = $props();

const scope = getScope();
const { money, time } = scope;
</script>

<PagedTable
  path="{path}/transfers"
  empty={t("Nothing has been transferred apart from shares.", "Переводов помимо долей не было.")}
  actions={(row: SellerTransfer) => [mayReverse && row.reversed < row.amount && reversing(scope, name, row)]}
  columns={[
    { title: t("When", "Когда"), text: (row) => time(row.createdAt), look: "short" },
    { title: t("What", "Операция"), text: (row) => word(row.direction), note: (row) => row.description },
    { title: t("Amount", "Сумма"), text: (row) => money(row.amount), look: "amount" },
    { title: t("Reversed", "Отменено"), text: (row) => row.reversed > 0 && money(row.reversed), look: "amount" },
  ]}
/>
