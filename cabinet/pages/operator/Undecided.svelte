<script lang="ts">
import type { Entry, List, UndecidedRow } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { form, TEXT } from "../../forms/schemas.ts";
import Load from "../../parts/Load.svelte";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

const DOUBTS: Record<UndecidedRow["doubt"], Pair> = {
  "no-answer": ["The bank has not answered", "Банк не ответил"],
  "reversal-refused": ["The bank refused the reversal", "Банк отказал в отмене"],
  "answer-changed": ["The bank changed its answer", "Банк изменил ответ"],
};

const { money, time } = getScope();

const idsOf = ({ rrn, bankId, bankCode }: UndecidedRow): string =>
  [
    rrn && `RRN ${rrn}`,
    bankId && `${t("the bank's id", "номер в банке")} ${bankId}`,
    bankCode && `${t("the bank's code", "код банка")} ${bankCode}`,
  ]
    .filter(Boolean)
    .join(", ");

function nameOf(row: UndecidedRow): string {
  const { kind, number, amount, currency, cardMask, party } = row;
  const facts = [money(amount, currency), party.name, cardMask, idsOf(row)];
  return `${word(kind)} ${number}: ${facts.filter(Boolean).join(", ")}.`;
}

function changesTo(row: UndecidedRow): (Change | false)[] {
  const decision = (outcome: string, label: Pair, explain: Pair): Change => ({
    label: t(...label),
    explain: `${nameOf(row)} ${t(...explain)}`,
    path: `/parties/${row.party.id}/undecided/${row.id}`,
    schema: form({ reason: TEXT }),
    value: { outcome },
    isDangerous: true,
    done: ({ state }: Entry) => `${word(row.kind)} ${row.number}: ${word(String(state))}`,
  });
  return [
    decision(
      "approved",
      ["It went through", "Операция прошла"],
      [
        "Only if the bank has confirmed that it carried this out. It is then posted, and the merchant is told.",
        "Только если банк подтвердил, что выполнил её. Она будет проведена, а продавец получит уведомление.",
      ],
    ),
    row.state !== "approved" &&
      decision(
        "declined",
        ["It did not", "Не прошла"],
        [
          "Only if the bank has confirmed that it never will. Any reserve is then freed, and money owed to the payer is sent to their card.",
          "Только если банк подтвердил, что не выполнит её. Резерв будет снят, а долг плательщику уйдёт на его карту.",
        ],
      ),
  ];
}
</script>

<Load path="/undecided">
  {#snippet children({ data }: List<UndecidedRow>)}
    {#if data.length > 0}
      <h2>{t("Ask the bank about these", "Уточните у банка")}</h2>
      <Table
        rows={data}
        empty=""
        actions={changesTo}
        columns={[
          {
            title: t("Transaction", "Операция"),
            text: (row) => `${word(row.kind)} ${row.number}`,
            href: (row) => row.paymentId && `${ROOT}/parties/${row.party.id}/payments/${row.paymentId}`,
            note: (row) => t(...DOUBTS[row.doubt]),
          },
          { title: t("Party", "Участник"), text: (row) => row.party.name, note: (row) => row.cardMask },
          { title: t("Link", "Канал"), text: (row) => row.link, note: idsOf },
          { title: t("Amount", "Сумма"), text: (row) => money(row.amount, row.currency), look: "amount" },
          { title: t("Sent", "Отправлена"), text: (row) => time(row.at), look: "short" },
        ]}
      />
      <h2>{t("Other work that is stuck", "Прочее зависшее")}</h2>
    {/if}
  {/snippet}
</Load>
