<script lang="ts">
import { readDay } from "../../../server/platform/readers/dates.ts";
import type { GatewayOverview, Results } from "../../../server/routes/cabinet/contract.ts";
import { parameter, queryOf } from "../../address.svelte.ts";
import Bars from "../../parts/Bars.svelte";
import type { Column } from "../../parts/columns.ts";
import Figures from "../../parts/Figures.svelte";
import Filters from "../../parts/Filters.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { getScope } from "../../scope.ts";
import { accountName } from "../../text/accounts.ts";
import { formatCount, formatShare, formatShort, formatSpan } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

type Row = Results & { name: string };

const { money, date, today } = getScope();
const [DAY_MS, MAX_DAYS] = [86_400_000, 366];

const startOfLast = (days: number): string =>
  new Date(Date.parse(today()) - (days - 1) * DAY_MS).toISOString().slice(0, 10);

function dayIn(name: string, usual: string): string | undefined {
  const read = readDay(parameter(name) || usual);
  return "value" in read ? read.value : undefined;
}

const [from, to] = $derived([dayIn("from", startOfLast(30)), dayIn("to", today())]);
const isSound = $derived(!!from && !!to && from <= to && Date.parse(to) - Date.parse(from) < MAX_DAYS * DAY_MS);
const currency = $derived(parameter("currency"));

const rateOf = ({ tries, approved }: Results): string => (tries > 0 ? formatShare(approved / tries) : "—");

function bankName(link: string): string {
  if (link === "own") return t("Merchants' own accounts", "Свой эквайринг мерчантов");
  return word(link) || t("Declined before any bank", "Отклонено до банка");
}

const columnsOf = (title: string, nameOf: (code: string) => string, currency: string): Column<Row>[] => [
  { title, text: ({ name }) => nameOf(name) },
  { title: t("Tries", "Попыток"), text: ({ tries }) => formatCount(tries), look: "amount" },
  { title: t("Approved", "Одобрено"), text: rateOf, look: "amount" },
  { title: t("Turnover", "Оборот"), text: ({ turnover }) => money(turnover, currency), look: "amount" },
];
</script>

{#snippet period(currencies: string[])}
  <Filters
    filters={[
      { name: "from", label: t("From", "С"), type: "date", initial: startOfLast(30) },
      { name: "to", label: t("To", "По"), type: "date", initial: today() },
      ...(currencies.length > 1
        ? [
            {
              name: "currency",
              label: t("Currency", "Валюта"),
              initial: currencies[0],
              options: currencies.map((code): [string, string] => [code, code]),
            },
          ]
        : []),
    ]}
  />
{/snippet}

<Page
  title={t("Gateway overview", "Обзор шлюза")}
  about={t(
    "Live payments of all merchants and agents. Turnover is what was charged, before refunds and cancellations. Bills paid from a deposit are under each agent's Reconciliation.",
    "Платежи всех мерчантов и агентов, кроме тестовых. Оборот — сумма списаний до возвратов и отмен. Платежи с депозита — в разделе «Сверка» у агента.",
  )}
>
  <Tabs
    tabs={[1, 7, 30, 90].map((days) => ({
      title: days === 1 ? t("Today", "Сегодня") : formatSpan(days, "day"),
      href: location.pathname + queryOf({ from: startOfLast(days), currency }),
      isCurrent: from === startOfLast(days) && to === today(),
    }))}
  />
  {#if isSound}
    <Load path="/overview{queryOf({ from, to, currency })}">
      {#snippet children({ currency, currencies, total, days, banks, methods, earnings }: GatewayOverview)}
        {@const empty = t("No payments in this period.", "За этот период платежей нет.")}
        {@render period(currencies)}
        <Figures
          figures={[
            [t("Turnover", "Оборот"), money(total.turnover, currency)],
            [
              t("Net income", "Чистый доход"),
              money(
                earnings.reduce((sum, { amount }) => sum + amount, 0),
                currency,
              ),
            ],
            [t("Approved payments", "Одобрено платежей"), formatCount(total.approved)],
            [t("Approval rate", "Доля одобренных"), rateOf(total)],
          ]}
        />
        {#if days.length > 1 && total.tries > 0}
          <Bars
            title={t("Turnover by day", "Оборот по дням")}
            bars={days.map(({ name, turnover }) => ({
              label: date(name),
              value: turnover,
              text: money(turnover, currency),
            }))}
            tick={(minor) => formatShort(minor, currency)}
          />
        {/if}
        <div class="columns">
          <section class="stack">
            <h2>{t("By bank", "По банкам")}</h2>
            <Table rows={banks} {empty} columns={columnsOf(t("Bank", "Банк"), bankName, currency)} />
          </section>
          <section class="stack">
            <h2>{t("By way to pay", "По способам оплаты")}</h2>
            <Table rows={methods} {empty} columns={columnsOf(t("Way to pay", "Способ оплаты"), word, currency)} />
          </section>
        </div>
        <h2>{t("What the income is made of", "Из чего сложился доход")}</h2>
        <Table
          rows={earnings}
          empty={t("No income or costs in this period.", "За этот период доходов и расходов нет.")}
          columns={[
            { title: t("Item", "Статья"), text: ({ account }) => accountName(account) },
            { title: t("Amount", "Сумма"), text: ({ amount }) => money(amount, currency), look: "amount" },
          ]}
        />
      {/snippet}
    </Load>
  {:else}
    {@render period([])}
    <p class="alert" role="alert">
      {t(
        "Type two dates such as 31.01.2027, the earlier first, at most a year apart.",
        "Введите две даты, например 31.01.2027: сначала раннюю. Период — не больше года.",
      )}
    </p>
  {/if}
</Page>
