<script lang="ts">
import { address, go, parameter, queryOf, ROOT } from "../address.svelte.ts";
import { getScope } from "../scope.ts";
import { t } from "../text/locale.svelte.ts";

/** An id opens its own page, by its prefix. */
const PAGES: Record<string, string | undefined> = {
  ...{ pay: "payments", po: "payments", cus: "customers", sub: "subscriptions", dsp: "disputes" },
  ...{ lnk: "payment-links", bpo: "bank-payouts", whe: "webhooks", sel: "sellers" },
};

const { base } = getScope();
const isOnPayments = $derived(ROOT + address.path === `${base}/payments`);

function search(event: SubmitEvent & { currentTarget: HTMLFormElement }): void {
  event.preventDefault();
  const text = String(new FormData(event.currentTarget).get("search")).trim();
  const page = PAGES[/^([a-z]{2,3})_[0-9a-f]{32}$/.exec(text)?.[1] ?? ""];
  const kept = isOnPayments ? { status: parameter("status"), from: parameter("from"), to: parameter("to") } : {};
  go(page ? `${base}/${page}/${text}` : `${base}/payments${queryOf({ search: text, ...kept })}`);
}
</script>

<search>
  <form class="row" onsubmit={search}>
    {#key address.path + address.search}
      <input
        type="search"
        name="search"
        maxlength="254"
        aria-label={t("Search", "Поиск")}
        placeholder={t(
          "Email, phone, order, amount, card's last four, RRN or id",
          "Почта, телефон, заказ, сумма, 4 цифры карты или RRN",
        )}
        value={isOnPayments ? parameter("search") : ""}
      >
    {/key}
    <button type="submit">{t("Find", "Найти")}</button>
  </form>
</search>

<style>
form {
  flex-wrap: nowrap;
  max-width: 620px;
}

input {
  flex: 1;
  min-width: 0;
}
</style>
