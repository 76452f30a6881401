<script lang="ts">
import type { Entry, StuckItem, StuckOutcome } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import Page from "../../parts/Page.svelte";
import PagedTable from "../../parts/PagedTable.svelte";
import { getScope } from "../../scope.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import ReviewsWaiting from "../risk/ReviewsWaiting.svelte";
import AwaitingSellers from "../sellers/AwaitingSellers.svelte";
import BooksAttention from "./BooksAttention.svelte";
import DayWarnings from "./DayWarnings.svelte";
import Undecided from "./Undecided.svelte";

const ACTIONS: Record<StuckItem["actions"][number], { label: Pair; explain: Pair; isDangerous?: true }> = {
  retry: {
    label: ["Try now", "Повторить сейчас"],
    explain: [
      "It is repeated under its own id, so it cannot happen twice.",
      "Запрос повторяется с тем же идентификатором и не выполнится дважды.",
    ],
  },
  resend: {
    label: ["Send again", "Отправить снова"],
    explain: ["It goes to the terminal's present address.", "Уведомление уйдёт на нынешний адрес терминала."],
  },
  credited: {
    label: ["It was credited", "Зачислен"],
    explain: [
      "Only if the provider has confirmed that it credited the account. The agent's money is then spent.",
      "Только если поставщик подтвердил зачисление. Деньги агента будут списаны.",
    ],
    isDangerous: true,
  },
  failed: {
    label: ["It was not credited", "Не зачислен"],
    explain: [
      "Only if the provider has confirmed that it never will. The money then goes back.",
      "Только если поставщик подтвердил, что зачисления не будет. Деньги вернутся.",
    ],
    isDangerous: true,
  },
  cancelled: {
    label: ["It was cancelled", "Отменён"],
    explain: [
      "Only if the provider has confirmed that it took the money back from the account. The money then goes back.",
      "Только если поставщик подтвердил, что списал деньги со счёта абонента. Деньги вернутся.",
    ],
    isDangerous: true,
  },
  "not-cancelled": {
    label: ["It was not cancelled", "Не отменён"],
    explain: [
      "The payment stands, and the agent is told that its cancellation was refused.",
      "Платёж останется в силе, агент получит отказ в отмене.",
    ],
    isDangerous: true,
  },
  repaid: {
    label: ["The agent repaid it", "Агент вернул деньги сам"],
    explain: [
      "Only if the payer has had the money in another way. No more refunds are sent, and it stays in the agent's balance.",
      "Только если плательщик получил деньги иным способом. Возвраты прекратятся, сумма останется на балансе агента.",
    ],
    isDangerous: true,
  },
};

const { money, time } = getScope();

const subjectOf = ({ reference, account }: StuckItem): string =>
  [reference && `${t("No.", "№")} ${reference}`, account && `${t("account", "счёт")} ${account}`]
    .filter(Boolean)
    .join(", ");

const titleOf = (row: StuckItem): string => `${word(row.kind)} ${subjectOf(row)}`.trim();

function nameOf(row: StuckItem): string {
  const amount = row.amount !== null && money(row.amount, row.currency ?? undefined);
  return [titleOf(row), amount, row.party.name].filter(Boolean).join(", ");
}

function outcomeText({ kind }: StuckItem, { isStuck, state, lastResult }: StuckOutcome): string {
  if (lastResult) return `${t("Not delivered again", "Снова не доставлено")} (${lastResult})`;
  if (kind === "notification" && state === "pending")
    return t("Queued, with no answer yet", "В очереди, ответа пока нет");
  if (isStuck && state !== "returning")
    return t("No answer yet, so it stays in the list", "Ответа пока нет, запись остаётся в списке");
  return word(state);
}

const pageOf = ({ party, page }: StuckItem): string => `${ROOT}/parties/${party.id}${page ? `/${page}` : ""}`;

const changesTo = (row: StuckItem): Change[] =>
  row.actions.map((action) => ({
    label: t(...ACTIONS[action].label),
    subject: { name: nameOf(row), href: pageOf(row) },
    explain: t(...ACTIONS[action].explain),
    isDangerous: ACTIONS[action].isDangerous,
    path: `/parties/${row.party.id}/stuck/${row.id}`,
    value: { kind: row.kind, action },
    done: (outcome) => `${titleOf(row)}: ${outcomeText(row, outcome as Entry & StuckOutcome)}`,
  }));
</script>

<Page
  title={t("Needs attention", "Требует внимания")}
  about={t(
    "What has had no answer for too long, or could not be delivered. Oldest first.",
    "То, что слишком долго остаётся без ответа или не доставлено. Сначала самое давнее.",
  )}
>
  <DayWarnings />
  <ReviewsWaiting />
  <AwaitingSellers />
  <BooksAttention />
  <Undecided />
  <PagedTable
    path="/stuck"
    empty={t("Nothing is stuck.", "Ничего не зависло.")}
    actions={changesTo}
    columns={[
      {
        title: t("What", "Что"),
        text: titleOf,
        href: pageOf,
        note: (row) => word(row.what),
      },
      {
        title: t("Party", "Участник"),
        text: (row) => row.party.name,
        href: (row) => `${ROOT}/parties/${row.party.id}`,
      },
      { title: t("Waits for", "Кого ждём"), text: (row) => word(row.link) },
      {
        title: t("Amount", "Сумма"),
        text: (row) => row.amount !== null && money(row.amount, row.currency ?? undefined),
        look: "amount",
      },
      { title: t("Since", "С какого времени"), text: (row) => time(row.since), look: "short" },
    ]}
  />
  <p>
    <a href="{ROOT}/parties">
      {t(
        "For payments and receipts, choose a shop under Parties",
        "Платежи и чеки: выберите магазин в разделе «Участники»",
      )}
    </a>
  </p>
</Page>
