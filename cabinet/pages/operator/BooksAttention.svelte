<script lang="ts">
import type { Attention } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Load from "../../parts/Load.svelte";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import BankLines from "./BankLines.svelte";
import { batchColumns, handingOver } from "./batches.ts";
import CorrectionList from "./CorrectionList.svelte";

const { money, date } = getScope();
</script>

<Load path="/attention">
  {#snippet children({ counts, lateBatches, overdueDemands }: Attention)}
    {#if counts["unwritten-day"]}
      <p class="notice">
        <a href="{ROOT}/days"
          >{t(
            "A closed day's files could not be written to disk. The log says why.",
            "Файлы закрытого дня не удалось записать на диск. Причина — в журнале.",
          )}</a
        >
      </p>
    {/if}
    {#if counts["no-paying-account"]}
      <p class="notice">
        <a href="{ROOT}/settings/institutions"
          >{t(
            "No seller can be paid out until you enter the head office's bank account, which payouts are made from.",
            "Выплат продавцам не будет, пока вы не укажете счёт головного офиса, с которого они идут.",
          )}</a
        >
      </p>
    {/if}
    {#if counts["pending-correction"]}
      <h2>{t("Corrections that wait for approval", "Исправления, которые ждут утверждения")}</h2>
      <CorrectionList query="?state=pending" />
    {/if}
    {#if lateBatches.length > 0}
      <h2>{t("Payout batches that are late", "Задержанные пакеты выплат")}</h2>
      <Table rows={lateBatches} empty="" columns={batchColumns()} actions={(row) => [handingOver(row)]} />
    {/if}
    {#if counts["unmatched-line"]}
      <h2>
        {t("Lines of bank statements that did not match", "Неразнесённые строки выписок")}: {counts["unmatched-line"]}
      </h2>
      <BankLines query="?state=unmatched" />
    {/if}
    {#if overdueDemands.length > 0}
      <h2>{t("Demands that are overdue", "Просроченные требования")}</h2>
      <Table
        rows={overdueDemands}
        empty=""
        columns={[
          {
            title: t("Demand", "Требование"),
            text: (row) => row.name,
            href: ({ party }) => `${ROOT}/parties/${party.id}${party.kind === "agent" ? "" : "/balance"}`,
          },
          { title: t("Party", "Участник"), text: (row) => row.party.name },
          { title: t("Was due", "Срок"), text: (row) => date(row.dueOn), look: "short" },
          { title: t("Amount", "Сумма"), text: (row) => money(row.amount, row.currency), look: "amount" },
        ]}
      />
    {/if}
    {#if counts["unmatched-line"] || counts["pending-correction"] || lateBatches.length + overdueDemands.length > 0}
      <h2>{t("Payments and messages", "Платежи и сообщения")}</h2>
    {/if}
  {/snippet}
</Load>

<style>
a {
  color: inherit;
}
</style>
