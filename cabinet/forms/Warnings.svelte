<script lang="ts">
import Modal from "../parts/Modal.svelte";
import { t } from "../text/locale.svelte.ts";
import { findingOf } from "../text/problems.ts";
import { dialog } from "./ask.svelte.ts";

function close(): void {
  dialog.warnings = [];
}
</script>

<Modal title={t("Saved, with warnings", "Сохранено с предупреждениями")} {close}>
  {#each dialog.warnings as warning}
    <p class="notice" role="alert">{findingOf(warning)}</p>
  {/each}
  <p><button type="button" class="primary" onclick={close}>{t("Close", "Закрыть")}</button></p>
</Modal>
