<script lang="ts">
import type { Entry, MismatchRow } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import type { Change } from "../../forms/ask.svelte.ts";
import { form, formatted, TEXT, withFile } from "../../forms/schemas.ts";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { API } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

const { money, date } = getScope();
const shown = (minor: number | null, { currency }: MismatchRow): string | false =>
  minor !== null && !!currency && money(minor, currency);

const writingOff = ({ counterparty, reference }: MismatchRow): Change => ({
  label: t("Write off", "Списать"),
  path: "/mismatches/write-off",
  explain: t(
    `All that is open under ${reference} becomes our own loss or gain. This cannot be undone.`,
    `Всё несверенное по ${reference} станет нашим убытком или доходом. Это необратимо.`,
  ),
  schema: form({ reason: TEXT }),
  value: { counterparty, reference },
  isDangerous: true,
});

const SET_ASIDE = ["unreadable-notice", "refused-settlement-file", "refused-presentment", "damaged-account-update"];

const dismissing = (row: MismatchRow): Change => ({
  ...writingOff(row),
  label: t("Mark as dealt with", "Отметить как разобранное"),
  explain: t(
    `The messages under ${row.reference} leave this list. No money moves.`,
    `Сообщения по ${row.reference} исчезнут из списка. Проводок не будет.`,
  ),
  isDangerous: false,
});

const leaving = (row: MismatchRow): Change => ({
  ...dismissing(row),
  explain: t(
    `The bank is no longer asked about ${row.reference}, and no money moves. To book a refund or a chargeback, open the payment instead.`,
    `Банк больше не будут спрашивать о ${row.reference}, проводок не будет. Чтобы учесть возврат или чарджбэк, откройте платёж.`,
  ),
});

const changeTo = (row: MismatchRow): Change =>
  (row.partyId ? leaving : SET_ASIDE.includes(row.kind) ? dismissing : writingOff)(row);

const done = ({ outcome, lines }: Entry): string =>
  outcome === "repeated"
    ? t("It had been loaded already", "Файл уже был загружен")
    : `${t("Lines posted", "Проведено строк")}: ${lines}`;
</script>

{#snippet message({ kind, counterparty, reference }: MismatchRow)}
  {#if reference && SET_ASIDE.includes(kind)}
    <p>
      <a href="{API}/mismatches/message?{new URLSearchParams({ counterparty, reference })}" download>
        {t("Download the message", "Скачать сообщение")}
      </a>
    </p>
  {/if}
{/snippet}

<Page
  title={t("Mismatches", "Расхождения")}
  about={t(
    "Where a counterparty's settlement differs from our books, and messages that we could not act on. The first 200 are shown.",
    "Отличия расчётов контрагентов от нашего учёта и сообщения, которые не удалось обработать. Показаны первые 200.",
  )}
>
  {#snippet actions()}
    <a class="button" href="{API}/mismatches.csv" download>{t("Export to CSV", "Выгрузить в CSV")}</a>
    <Action
      label={t("Load a settlement file", "Загрузить файл расчётов")}
      path="/settlement-files"
      schema={form({ file: formatted("file") })}
      body={withFile}
      {done}
    />
  {/snippet}
  <PagedTable
    path="/mismatches"
    empty={t("Everything matches.", "Расхождений нет.")}
    actions={(row: MismatchRow) => [!!row.reference && changeTo(row)]}
    columns={[
      { title: t("What", "Что"), text: (row) => word(row.kind), note: (row) => row.place },
      { title: t("Counterparty", "Контрагент"), text: (row) => row.counterparty },
      {
        title: t("Item", "Операция"),
        text: (row) => word(row.type),
        href: (row) => !!row.partyId && `${ROOT}/parties/${row.partyId}/payments/${row.reference}`,
        note: (row) => row.reference,
        cell: message,
      },
      { title: t("Date", "Дата"), text: (row) => date(row.date), look: "short" },
      { title: t("Ours", "У нас"), text: (row) => shown(row.ours, row), look: "amount" },
      { title: t("Theirs", "У них"), text: (row) => shown(row.theirs, row), look: "amount" },
    ]}
  />
</Page>
