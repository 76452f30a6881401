<script lang="ts">
// Who has what of one payment.
import type { Division, OfSeller, PaymentRow } from "../../../server/routes/cabinet/contract.ts";
import type { Column } from "../../parts/columns.ts";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { releasing } from "./money.ts";
import { shareColumns } from "./shares.ts";

let { payment, division, mayAct }: { payment: PaymentRow; division: Division; mayAct: boolean } = $props();

const scope = getScope();
const { base, money } = scope;
const isOpen = $derived(payment.amountCapturable > 0 || ["pending", "processing"].includes(payment.status));

const who = <Row extends OfSeller & { sellerId: string }>(): Column<Row> => ({
  title: t("Seller", "Продавец"),
  text: (row) => row.sellerName,
  href: (row) => `${base}/sellers/${row.sellerId}`,
});
</script>

{#if division.shares.length > 0}
  <h2>{t("Sellers' shares", "Доли продавцов")}</h2>
  <Table
    rows={division.shares}
    empty=""
    columns={[who(), ...shareColumns(scope)]}
    actions={mayAct && division.shares.some(({ held }) => held > 0)
      ? (row) => [row.held > 0 && releasing(scope, payment.id, row)]
      : undefined}
  />
{/if}
{#if isOpen && division.planned.length > 0}
  <h2>{t("To be shared once it is charged", "Будет разделено после списания")}</h2>
  <Table
    rows={division.planned}
    empty=""
    columns={[
      {
        ...who<Division["planned"][number]>(),
        note: (row) => row.hold && t("To be held until released", "С удержанием до передачи продавцу"),
      },
      { title: t("Share", "Доля"), text: (row) => money(row.amount), look: "amount" },
      { title: t("Commission", "Комиссия площадки"), text: (row) => money(row.commission), look: "amount" },
    ]}
  />
{/if}
