<script lang="ts">
import type { FiscalReceipt, Prepayment } from "../../../server/routes/cabinet/contract.ts";
import { currentQuery, parameter, queryOf } from "../../address.svelte.ts";
import Filters from "../../parts/Filters.svelte";
import { byStatus } from "../../parts/filters.ts";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { changesToReceipt, closing } from "./changes.ts";
import { namesIn, receiptColumns } from "./columns.ts";

const STATUSES = ["pending", "registered", "rejected", "with-bank"];

const scope = getScope();
const { api, base, may, money, time } = scope;

const tab = $derived(parameter("tab"));
const titles = $derived({ "": t("Receipts", "Чеки"), prepayments: t("Open prepayments", "Незакрытые предоплаты") });
</script>

<Page
  title={t("Fiscal receipts", "Кассовые чеки")}
  about={tab === "prepayments"
    ? t(
        "Each needs a second receipt when the buyer gets the goods.",
        "По каждой нужен второй чек, когда покупатель получит товар.",
      )
    : t(
        "To correct a registered receipt, open its payment.",
        "Чтобы исправить зарегистрированный чек, откройте его платёж.",
      )}
>
  <Tabs
    tabs={Object.entries(titles).map(([name, title]) => ({
      title,
      href: location.pathname + queryOf({ tab: name }),
      isCurrent: tab === name,
    }))}
  />
  {#if tab === "prepayments"}
    <PagedTable
      path="{api}/prepayments"
      empty={t("Every prepayment is closed.", "Все предоплаты закрыты.")}
      actions={({ paymentId, lines }: Prepayment) => [may("money") && closing(api, paymentId, lines)]}
      columns={[
        {
          title: t("Still open", "Не закрыто"),
          text: (row) => money(row.amountOpen, "RUB"),
          href: (row) => `${base}/payments/${row.paymentId}`,
          look: "amount",
        },
        {
          title: t("Order", "Заказ"),
          text: (row) => (row.reference === row.paymentId ? row.description : row.reference),
          note: (row) => namesIn(row.lines),
        },
        { title: t("Paid", "Оплачено"), text: (row) => time(row.paidAt), look: "short" },
      ]}
    />
  {:else}
    <Filters filters={[byStatus(STATUSES)]} />
    <PagedTable
      path="{api}/fiscal-receipts{currentQuery("status")}"
      empty={t(
        "No receipts here. Those that a bank's own cash register makes are in the bank's cabinet.",
        "Здесь чеков нет. Чеки, которые пробивает касса банка, ищите в личном кабинете банка.",
      )}
      isMoving={({ status }: FiscalReceipt) => status === "pending"}
      actions={(receipt: FiscalReceipt) =>
        may("money") && receipt.status === "rejected" ? changesToReceipt(api, receipt, false) : []}
      columns={receiptColumns(scope, true)}
    />
  {/if}
</Page>
