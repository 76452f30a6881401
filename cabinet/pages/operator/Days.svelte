<script lang="ts">
import type { DayPage, Days, Entry } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import Unpaid from "./Unpaid.svelte";

const { time, date } = getScope();

function done({ closed, warnings }: Entry): string {
  const [day, count] = [date(String(closed)), (warnings as string[]).length];
  const told = t(`${day} is closed`, `День ${day} закрыт`);
  return count > 0 ? `${told}. ${t("Warnings", "Предупреждений")}: ${count}` : told;
}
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
            title="{t("Close the day", "Закрыть день")} {date(open.day)}"
            path="/days/{open.day}/close"
            {done}
            explain={t(
              "This makes the day's registers, presentments and payouts, those to platforms' sellers too. Payments go on meanwhile.",
              "Будут сформированы реестры, клиринговые файлы и выплаты, в том числе продавцам площадок. Приём платежей не прерывается.",
            )}
          />
        {/if}
      </section>
      {@const last = data.find(({ isClosed }) => isClosed)}
      {#if last}
        <Load path="/days/{last.day}">
          {#snippet children(day: DayPage)}
            {#if day.unpaid.length > 0}
              <h2>{t("Not paid at the close of", "Не выплачено при закрытии дня")} {date(last.day)}</h2>
              <Unpaid {...day} />
              <h2>{t("Past days", "Прошедшие дни")}</h2>
            {/if}
          {/snippet}
        </Load>
      {/if}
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
      { title: t("Payouts held back", "Задержано выплат"), text: (row) => String(row.warnings.length || "") },
      { title: t("Presentments not sent", "Не отправлен клиринг"), text: (row) => row.unsent.map(word).join(", ") },
    ]}
  />
</Page>
