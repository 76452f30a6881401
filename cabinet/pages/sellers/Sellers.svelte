<script lang="ts">
import type { SellerFunds, SellerRow } from "../../../server/routes/cabinet/contract.ts";
import { currentQuery } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import type { Column } from "../../parts/columns.ts";
import Filters from "../../parts/Filters.svelte";
import { anyOr } from "../../parts/filters.ts";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { adding } from "./details.ts";
import { statusOf } from "./words.ts";

const scope = getScope();
const { api, base, party, may, money } = scope;
const query = $derived(currentQuery("search", "status"));

const sumColumn = (title: string, of: (funds: SellerFunds) => number): Column<SellerRow> => ({
  title,
  text: ({ funds }) => of(funds) !== 0 && money(of(funds)),
  look: "amount",
});
</script>

<Page
  title={t("Sellers", "Продавцы")}
  about={t(
    "Those who sell through you. Each has a balance of its own, and its own payouts.",
    "Те, кто продаёт через вас. У каждого свой баланс и свои выплаты.",
  )}
>
  {#snippet actions()}
    {#if may("manage") && party?.isPlatform && party.state !== "closed"}
      <Action look="primary" {...adding(scope)} />
    {/if}
  {/snippet}
  <Filters
    filters={[
      {
        name: "search",
        label: t("Seller", "Продавец"),
        type: "search",
        hint: t("Name, INN or your id", "Название, ИНН или ваш код"),
      },
      {
        name: "status",
        label: t("Status", "Статус"),
        options: [
          ...anyOr(["active", "suspended"]),
          ["awaiting_approval", word("seller-unapproved")],
          ["in_debt", t("In debt", "С долгом")],
        ],
      },
    ]}
  />
  <PagedTable
    path="{api}/sellers{query}"
    empty={query ? t("Nothing was found.", "Ничего не найдено.") : t("No sellers yet.", "Продавцов пока нет.")}
    columns={[
      {
        title: t("Seller", "Продавец"),
        text: (row: SellerRow) => row.name,
        href: (row) => `${base}/sellers/${row.id}`,
        note: (row) => row.legalName,
      },
      {
        title: t("Status", "Статус"),
        status: statusOf,
        note: (row) => !row.bankAccount && !row.payoutCard && t("No account or card", "Нет счёта и карты"),
      },
      { title: t("Available", "Доступно"), text: ({ funds }) => money(funds.available), look: "amount" },
      sumColumn(t("Held", "Удержано"), (funds) => funds.held),
      sumColumn(
        t("Waiting or in reserve", "Ожидает и в резерве"),
        (funds) => funds.awaitingEnrolment + funds.rollingReserve,
      ),
      sumColumn(t("Debt", "Долг"), (funds) => funds.debt),
    ]}
  />
</Page>
