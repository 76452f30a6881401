<script lang="ts">
import type { DayPage } from "../../../server/routes/cabinet/contract.ts";
import { parameter, queryOf, ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import Badge from "../../parts/Badge.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import Table from "../../parts/Table.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { getScope } from "../../scope.ts";
import { API } from "../../server.svelte.ts";
import { formatCount } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { stageWord } from "../money/payouts.ts";
import { handingOver, payeeColumn } from "./batches.ts";
import { entryKindName, fileTitle, isOfClearing } from "./day-words.ts";
import TrialBalance from "./TrialBalance.svelte";
import Unpaid from "./Unpaid.svelte";

let { id }: { id: string } = $props();

const { date, money } = getScope();
const files = $derived(`/days/${id}/files`);
const tab = $derived(parameter("tab"));
const titles = $derived({
  "": t("Payouts and totals", "Выплаты и итоги"),
  books: t("Trial balance", "Оборотно-сальдовая ведомость"),
  files: t("Files", "Файлы"),
});
</script>

{#snippet totals(rows: DayPage["totals"])}
  <Table
    {rows}
    empty={t("No money moved on this day.", "Движения денег в этот день не было.")}
    columns={[
      { title: t("What", "Что"), text: ({ kind }) => entryKindName(kind) },
      { title: t("Entries", "Проводок"), text: ({ count }) => formatCount(count), look: "amount" },
      { title: t("Amount", "Сумма"), text: ({ amount, currency }) => money(amount, currency), look: "amount" },
    ]}
  />
{/snippet}

{#snippet summary(day: DayPage)}
  <h2>{t("Payout batches", "Пакеты выплат")}</h2>
  {#each day.batches as batch (batch.id)}
    {@const next = handingOver(batch)}
    <section class="card stack">
      <div class="row">
        <h3>
          <a href="{ROOT}/batches/{batch.id}">
            {money(batch.amount, batch.currency)}, {t("to be paid on", "к выплате")} {date(batch.payOn)}
          </a>
        </h3>
        <Badge status={stageWord(batch.stage)} />
        {#if next}
          <Action look="small" {...next} />
        {/if}
      </div>
      <Table
        rows={batch.payouts}
        empty=""
        columns={[
          payeeColumn(),
          { title: t("Stage", "Этап"), status: (row) => stageWord(row.stage), note: (row) => row.returnReason },
          { title: t("Amount", "Сумма"), text: (row) => money(row.amount, row.currency), look: "amount" },
        ]}
      />
    </section>
  {:else}
    <p class="card muted">{t("This day has no payouts.", "В этот день выплат не было.")}</p>
  {/each}
  <h2>{t("Who was not paid", "Кому не выплачено")}</h2>
  <Unpaid {...day} />
  <h2>{t("The day's totals", "Итоги дня")}</h2>
  {@render totals(day.totals.filter((total) => !isOfClearing(total)))}
  {#if day.totals.some(isOfClearing)}
    <h2>{t("Settlement with banks and providers", "Расчёты с банками и поставщиками")}</h2>
    {@render totals(day.totals.filter(isOfClearing))}
  {/if}
{/snippet}

<Page title={date(id)} about={t("A closed banking day.", "Закрытый операционный день.")}>
  <Tabs
    tabs={Object.entries(titles).map(([name, title]) => ({
      ...{ title, isCurrent: tab === name },
      href: location.pathname + queryOf({ tab: name }),
    }))}
  />
  {#if tab === "files"}
    <p class="muted">
      {t(
        'Sluice does not send the payout batches: give the bank each batch once, in only one of its formats, and note that under "Payout batches".',
        "Пакеты выплат Sluice не отправляет: передайте каждый в банк один раз и только в одном из форматов, а затем отметьте это в разделе «Пакеты выплат».",
      )}
    </p>
    <PagedTable
      path={files}
      empty={t("No files.", "Файлов нет.")}
      columns={[
        {
          title: t("File", "Файл"),
          text: (name: string) => fileTitle(name),
          href: (name) => `${API}${files}/${encodeURIComponent(name)}`,
          note: (name) => name,
        },
      ]}
    />
  {:else}
    <Load path="/days/{id}">
      {#snippet children(day: DayPage)}
        {#if tab === "books"}
          <TrialBalance lines={day.trialBalance} />
        {:else}
          {@render summary(day)}
        {/if}
      {/snippet}
    </Load>
  {/if}
</Page>
