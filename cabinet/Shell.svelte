<script lang="ts">
import { untrack } from "svelte";
import type { Party } from "../server/routes/cabinet/contract.ts";
import { address, ROOT } from "./address.svelte.ts";
import { login } from "./login.svelte.ts";
import Menu from "./parts/Menu.svelte";
import Page from "./parts/Page.svelte";
import SearchBox from "./parts/SearchBox.svelte";
import { liveBaseOf, openScope } from "./scope.ts";
import { SECTIONS, TEST_SECTIONS } from "./sections.ts";
import { t } from "./text/locale.svelte.ts";

let { party, isTest }: { party: Party | null; isTest: boolean } = $props();

const { base, may, isSeller } = untrack(() => openScope(() => party, isTest));
const groups = $derived(
  (isTest ? TEST_SECTIONS : SECTIONS[isSeller ? "seller" : (party?.kind ?? "operator")]).map((group) =>
    group
      .filter(({ access = "read" }) => may(access))
      .map((each) => (each.isForPlatforms && !party?.isPlatform ? { ...each, title: undefined } : each)),
  ),
);
const here = $derived((ROOT + address.path).slice(base.length + 1));
const [first, id, ...rest] = $derived(here.split("/"));
const section = $derived(rest.length > 0 ? undefined : groups.flat().find(({ path }) => path === first));
</script>

<div class="shell">
  <Menu {groups} {here} name={login.me?.sellerName ?? party?.name} />
  <main>
    {#if isTest}
      <p class="test-mode row spread">
        <span>
          <strong>{t("Test mode.", "Тестовый режим.")}</strong>
          {t("No money moves, and nothing here is real.", "Деньги не движутся, все данные здесь тестовые.")}
        </span>
        <a href={liveBaseOf(party)}>{t("Back to live", "В рабочий режим")}</a>
      </p>
    {/if}
    {#if party?.state === "closed" && !isSeller}
      <p class="notice">
        {t(
          "This contract is closed, so it takes no payments and makes no refunds or payouts. Its history stays here.",
          "Договор закрыт: платежи, возвраты и выплаты недоступны. История операций сохранена.",
        )}
      </p>
    {/if}
    {#if party?.state === "suspended" && !isSeller}
      <p class="notice">
        {t(
          "The operator has suspended this contract, so it takes no payments.",
          "Оператор приостановил договор, поэтому платежи не принимаются.",
        )}
        {#if login.me?.role !== "operator"}
          {t("Ask the operator why.", "Уточните причину у оператора.")}
        {/if}
      </p>
    {/if}
    {#if party?.kind === "merchant" && !isSeller}
      <SearchBox />
    {/if}
    {#key here}
      {#if id && section?.item}
        <section.item {id} />
      {:else if !id && section?.page}
        <section.page />
      {:else}
        <Page title={t("There is no such page", "Такой страницы нет")}>
          <p><a href={base}>{t("Go to the first page", "На главную")}</a></p>
        </Page>
      {/if}
    {/key}
  </main>
</div>

<style>
.shell {
  display: grid;
  grid-template-columns: 224px minmax(0, 1fr);
  min-height: 100dvh;
}

main {
  display: flex;
  flex-direction: column;
  gap: 20px;
  max-width: 1240px;
  padding: 28px 36px 56px;
}

.test-mode {
  position: sticky;
  z-index: 1;
  top: 0;
  padding: 8px 14px;
  border-radius: var(--radius);
  background: #ffd54a;
  color: #2b2100;
}

.test-mode a {
  color: inherit;
  text-decoration: underline;
}

@media (max-width: 860px) {
  .shell {
    display: block;
  }

  main {
    padding: 18px 16px 40px;
  }
}
</style>
