<script lang="ts">
import { queryOf } from "../../address.svelte.ts";
import { spellDate } from "../../forms/spelling.ts";
import { type DayFault, dayHint, readDays } from "../../parts/days.ts";
import { getScope } from "../../scope.ts";
import { API } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";

/** The path of whose it is, if not the party's. */
let { owner }: { owner?: string } = $props();

const { api, today } = getScope();

let from = $state(spellDate(`${today().slice(0, -2)}01`));
let to = $state(spellDate(today()));
let fault: DayFault | undefined = $state();

const read = $derived(readDays({ from, to }));

/** A fault is told at the click, so that nothing moves while a date is half typed. */
function check(event: Event): void {
  const blank = !from.trim() ? "from" : !to.trim() && "to";
  const message = t("Give the period's first and last days.", "Укажите начало и конец периода.");
  fault = "fault" in read ? read.fault : blank ? { name: blank, message } : undefined;
  if (fault) event.preventDefault();
}
</script>

<section class="card row">
  <h2>{t("Statement", "Выписка")}</h2>
  <label
    >{t("From", "С")} <input placeholder={dayHint()} aria-invalid={fault?.name === "from"} bind:value={from}></label
  >
  <label>{t("To", "По")} <input placeholder={dayHint()} aria-invalid={fault?.name === "to"} bind:value={to}></label>
  <a
    class="button"
    href="{API}{owner ?? api}/statement.csv{queryOf("days" in read ? read.days : {})}"
    download
    onclick={check}
  >
    {t("Download the statement", "Скачать выписку")}
  </a>
  {#if fault}
    <p class="alert" role="alert">{fault.message}</p>
  {/if}
</section>

<style>
section {
  gap: 10px 14px;
}

h2 {
  flex: 1 0 auto;
}

input {
  width: 124px;
  margin-left: 4px;
}

.alert {
  flex-basis: 100%;
}

@media (max-width: 640px) {
  h2 {
    flex-basis: 100%;
  }

  input {
    width: 118px;
    margin-left: 0;
  }
}
</style>
