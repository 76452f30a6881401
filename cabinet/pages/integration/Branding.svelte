<script lang="ts">
import { untrack } from "svelte";
import type { Entry } from "../../../server/routes/cabinet/contract.ts";
import Form from "../../forms/Form.svelte";
import { choice, form, formatted, TEXT } from "../../forms/schemas.ts";
import { login } from "../../login.svelte.ts";
import Copy from "../../parts/Copy.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import Preview from "./Preview.svelte";

let { path, stored, version }: { path: string; stored: Entry; version: string } = $props();

const { may } = getScope();
const colour = { ...TEXT, default: "#1d4fd8" };
const theme = { ...choice(["auto", "light", "dark"]), default: "auto" };
const schema = form({}, { name: TEXT, logo: formatted("image"), colour, darkColour: colour, theme });
const tag = "script";
const snippet = `<${tag} src="${login.me?.publicUrl}/widget.js"></${tag}>
<${tag}>
  Sluice.open({ url: checkoutUrl, onSuccess: () => location.reload() });
</${tag}>`;

let value = $state.raw(untrack(() => stored));

function removeLogo(): void {
  value = { ...value, logo: undefined };
}
</script>

<div class="columns">
  <Form
    bind:value
    change={{ label: t("Save", "Сохранить"), path: `${path}/branding`, schema, version }}
    isLocked={!may("manage")}
  >
    {#if value.logo}
      <button type="button" onclick={removeLogo}>{t("Remove the logo", "Убрать логотип")}</button>
    {/if}
  </Form>
  <div class="stack">
    {#each ["light", "dark"].filter((each) =>
      [each, "auto"].includes(String(value.theme ?? "auto")),
    ) as scheme (scheme)}
      <Preview branding={value} isDark={scheme === "dark"} />
    {/each}
  </div>
</div>
<section class="stack">
  <div class="row spread">
    <h2>{t("The widget on your site", "Виджет на вашем сайте")}</h2>
    <Copy text={snippet} />
  </div>
  <p class="muted">
    {t(
      "Add your site under Settings. Then paste this, with the checkoutUrl of a payment or the address of a payment link.",
      "Добавьте свой сайт в настройках. Затем вставьте этот код, указав checkoutUrl платежа или адрес платёжной ссылки.",
    )}
  </p>
  <pre>{snippet}</pre>
</section>
