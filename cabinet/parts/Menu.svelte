<script lang="ts">
import { go, ROOT } from "../address.svelte.ts";
import { login } from "../login.svelte.ts";
import { getScope, liveBaseOf } from "../scope.ts";
import type { Section } from "../sections.ts";
import { t } from "../text/locale.svelte.ts";
import { word } from "../text/words.ts";
import Exits from "./Exits.svelte";

let { groups, here, name }: { groups: Section[][]; here: string; name?: string } = $props();

const { base, may, party, isTest, isSeller } = getScope();
/** On a phone, the menu stays open only on the page where it was opened. */
let openAt: string | undefined = $state();

function toggle(): void {
  openAt = openAt === here ? undefined : here;
}
</script>

<header class:open={openAt === here}>
  <div class="top">
    <p>
      <strong>{name ?? "Sluice"}</strong>
      {#if login.me?.isSandbox}
        <span>{t("Sandbox", "Песочница")}</span>
      {/if}
    </p>
    <button type="button" aria-expanded={openAt === here} onclick={toggle}>{t("Menu", "Меню")}</button>
  </div>
  <nav aria-label={t("Sections", "Разделы")}>
    {#if name && may("operator")}
      <a href="{ROOT}/parties">← {t("All parties", "Все участники")}</a>
    {/if}
    {#if party?.kind === "merchant" && !isSeller}
      <label>
        <input
          type="checkbox"
          role="switch"
          aria-checked={isTest}
          checked={isTest}
          onchange={() => go(isTest ? liveBaseOf(party) : `${base}/test`)}
        >
        {t("Test mode", "Тестовый режим")}
      </label>
    {/if}
    {#each groups as group}
      <div>
        {#each group as { path, title } (path)}
          {#if title}
            <a href="{base}/{path}" aria-current={here === path || here.startsWith(`${path}/`) ? "page" : undefined}>
              {t(...title)}
            </a>
          {/if}
        {/each}
      </div>
    {/each}
    <div class="me">
      <a href="{liveBaseOf(party)}/account">{login.me?.email}<br><small class="muted">{word(login.me?.role)}</small></a>
      <Exits />
      <a href={t("/manual", "/manual/ru")} target="_blank" rel="noopener">
        <small class="muted">Sluice {login.me?.version} · {t("Manual", "Руководство")}</small>
      </a>
    </div>
  </nav>
</header>

<style>
header {
  position: sticky;
  top: 0;
  display: flex;
  flex-direction: column;
  height: 100dvh;
  padding: 22px 12px 14px;
  overflow-y: auto;
  border-right: 1px solid var(--line);
  background: var(--panel);
}

.top {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 12px;
  padding-left: 10px;
  font-size: 16px;
}

span {
  display: inline-block;
  padding: 1px 7px;
  border-radius: 6px;
  background: var(--wait-wash);
  color: var(--wait);
  font-size: 12px;
}

button {
  display: none;
  font-size: 14px;
}

nav {
  display: flex;
  flex: 1;
  flex-direction: column;
  gap: 14px;
  margin-top: 16px;
}

a {
  display: block;
  padding: 6px 10px;
  border-radius: var(--radius);
  color: var(--ink);
  text-decoration: none;
}

label {
  display: flex;
  align-items: center;
  gap: 8px;
  padding: 0 10px;
  cursor: pointer;
}

a:hover,
a[aria-current] {
  background: var(--link-wash);
}

a[aria-current] {
  color: var(--link);
  font-weight: 600;
}

.me {
  margin-top: auto;
}

.me :global(p) {
  margin: 6px 10px;
}

@media (max-width: 860px) {
  header {
    position: static;
    height: auto;
    padding: 10px 16px 10px 6px;
    border-right: 0;
    border-bottom: 1px solid var(--line);
  }

  button {
    display: block;
  }

  header:not(.open) nav {
    display: none;
  }
}
</style>
