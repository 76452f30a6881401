<script lang="ts">
import type { Days } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { closeWarningOf } from "../../text/problems.ts";

const { time, date } = getScope();
</script>

<Page title={t("Banking day", "Операционный день")}>
  <Load path="/days">
    {#snippet children({ open, data }: Days)}
      <section class="card row spread">
        <div>
          <h2>{t("Open day", "Открытый день")}: {date(open.day)}</h2>
          <p class="muted">{t("Cut-off", "Окончание")}: {time(open.endsAt)}</p>
        </div>
        {#if open.mayClose}
          <Action
            look="primary"
            label={t("Close the day", "Закрыть день")}
            path="/days/{open.day}/close"
            explain={t(
              "This makes the day's registers, presentments and payouts. Payments go on meanwhile.",
              "Будут сформированы реестры, клиринговые файлы и выплаты. Приём платежей не прерывается.",
            )}
          />
        {/if}
      </section>
      {#each data.filter(({ warnings }) => warnings.length > 0).slice(0, 1) as { day, warnings }}
        <h2>{t("Payouts not made at the close of", "Выплаты, не сделанные при закрытии дня")} {date(day)}</h2>
        {#each warnings as warning}
          <p class="notice">{closeWarningOf(warning)}</p>
        {/each}
      {/each}
    {/snippet}
  </Load>
  <PagedTable
    path="/days"
    empty={t("No day has closed yet.", "Закрытых дней пока нет.")}
    columns={[
      {
        title: t("Day", "День"),
        text: (row: Days["data"][number]) => date(row.day),
        href: (row) => row.isClosed && `${ROOT}/days/${row.day}`,
      },
      { title: t("State", "Состояние"), status: (row) => (row.isClosed ? "closed" : "unfinished") },
      { title: t("Payouts not made", "Не сделано выплат"), text: (row) => String(row.warnings.length || "") },
      { title: t("Presentments not sent", "Не отправлен клиринг"), text: (row) => row.unsent.join(", ") },
    ]}
  />
</Page>
