<script lang="ts">
// Finds one of a platform's sellers inside a form. There may be thousands, so they are searched and not listed.
import type { List, Seller } from "../../../server/routes/cabinet/contract.ts";
import { queryOf } from "../../address.svelte.ts";
import Load from "../../parts/Load.svelte";
import { t } from "../../text/locale.svelte.ts";

let { api, taken, pick }: { api: string; taken: string[]; pick(seller: Seller): void } = $props();

const SHOWN = 6;

let search = $state("");

/** Enter would otherwise send the form. */
function onkeydown(event: KeyboardEvent): void {
  if (event.key === "Enter") event.preventDefault();
}
</script>

<label>
  {t("Add a seller", "Добавить продавца")}
  <input
    type="search"
    maxlength="100"
    placeholder={t("Name, INN or your id", "Название, ИНН или ваш код")}
    bind:value={search}
    {onkeydown}
  >
</label>
{#if search.trim()}
  <Load path="{api}/sellers{queryOf({ search: search.trim() })}">
    {#snippet children({ data }: List<Seller>)}
      <p class="row">
        {#each data
          .filter(({ id, status }) => status !== "suspended" && !taken.includes(id))
          .slice(0, SHOWN) as seller (seller.id)}
          <button
            type="button"
            class="small"
            onclick={() => {
              pick(seller);
              search = "";
            }}
          >
            {seller.name}
          </button>
        {:else}
          <span class="muted">{t("Nothing was found.", "Ничего не найдено.")}</span>
        {/each}
      </p>
    {/snippet}
  </Load>
{/if}
