<script lang="ts">
import type { Days, List, MismatchRow } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Load from "../../parts/Load.svelte";
import { t } from "../../text/locale.svelte.ts";
</script>

<Load path="/days">
  {#snippet children({ open, data }: Days)}
    {#if new Date(open.endsAt) < new Date()}
      <p class="notice">
        <a href="{ROOT}/days"
          >{t(
            "A banking day is past its cut-off and has not closed.",
            "Операционный день закончился, но не закрыт.",
          )}</a
        >
      </p>
    {/if}
    {#if data[0]?.warnings.length}
      <p class="notice">
        <a href="{ROOT}/days"
          >{t("The last close held back some payouts.", "При последнем закрытии дня часть выплат задержана.")}</a
        >
      </p>
    {/if}
    {#if data.some(({ unsent }) => unsent.length > 0)}
      <p class="notice">
        <a href="{ROOT}/days"
          >{t("Some presentment files have not been sent.", "Есть неотправленные клиринговые файлы.")}</a
        >
      </p>
    {/if}
  {/snippet}
</Load>
<Load path="/mismatches">
  {#snippet children({ data }: List<MismatchRow>)}
    {#if data.length > 0}
      <p class="notice">
        <a href="{ROOT}/mismatches">{t("The settlement has mismatches.", "В расчётах есть расхождения.")}</a>
      </p>
    {/if}
  {/snippet}
</Load>

<style>
a {
  color: inherit;
}
</style>
