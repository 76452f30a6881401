<script lang="ts">
import type { BatchPage } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import Figures from "../../parts/Figures.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { API } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";
import { returning, stageWord } from "../money/payouts.ts";
import { confirming, handingOver, latenessOf, payeeColumn } from "./batches.ts";

let { id }: { id: string } = $props();

const { money, date } = getScope();
</script>

<Load path="/batches/{id}">
  {#snippet children(batch: BatchPage)}
    {@const [path, next] = [`/batches/${batch.id}`, handingOver(batch) || confirming(batch)]}
    <Page title="{t("Batch", "Пакет")} {batch.id}" status={stageWord(batch.stage)}>
      {#snippet actions()}
        {#if next}
          <Action look={batch.stage === "prepared" ? "primary" : undefined} {...next} />
        {/if}
      {/snippet}
      {#if batch.isLate}
        <p class="notice">{latenessOf(batch)}.</p>
      {/if}
      <Figures
        figures={[
          [t("Amount", "Сумма"), money(batch.amount, batch.currency)],
          [t("Payouts", "Выплат"), String(batch.payouts.length)],
          [t("Pay date", "Дата выплаты"), date(batch.payOn)],
        ]}
      />
      <section class="card row spread">
        <p class="muted">
          {#if batch.stage !== "prepared"}
            {t(
              "Do not give the bank this batch again: it may pay twice.",
              "Не передавайте этот пакет в банк повторно: он может заплатить дважды.",
            )}
          {:else if batch.counts.returned > 0}
            {t(
              "The files still hold the payouts marked as returned. Delete those at the bank.",
              "В файлах остаются выплаты, отмеченные как возвращённые. Удалите их в банке.",
            )}
          {:else}
            {t(
              "Give the bank one file only: each holds all the payouts.",
              "Передайте в банк только один файл: в каждом все выплаты.",
            )}
          {/if}
        </p>
        <p class="row">
          {#each batch.files as name (name)}
            <a class="button" href="{API}{path}/files/{name}" download>
              {name.endsWith(".xml")
                ? t("Download pain.001", "Скачать pain.001")
                : t("Download for 1C", "Скачать в формате 1С")}
            </a>
          {/each}
        </p>
      </section>
      <Table
        rows={batch.payouts}
        empty=""
        actions={(row) => [
          row.status === "sent" && { ...returning(row, `${path}/return`), value: { number: row.number } },
        ]}
        columns={[
          { title: t("Number", "Номер"), text: (row) => row.number },
          payeeColumn(),
          {
            title: t("Stage", "Этап"),
            status: (row) => stageWord(row.stage),
            note: (row) => row.returnReason ?? (row.paidOn && date(row.paidOn)),
          },
          { title: t("Amount", "Сумма"), text: (row) => money(row.amount, row.currency), look: "amount" },
        ]}
      />
    </Page>
  {/snippet}
</Load>
