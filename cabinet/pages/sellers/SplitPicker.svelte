<script lang="ts">
// How much is refunded or captured, and whose money it is.
import type { EditorProps } from "../../forms/ask.svelte.ts";
import { formatMoney } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { draftsIn, totalOf } from "../receipts/drafts.ts";
import LinePicker from "../receipts/LinePicker.svelte";
import SellerFinder from "./SellerFinder.svelte";
import { minorIn, ownMostOf, type Part, type Splitting, splittingIn } from "./splits.ts";

let { value, errors, change }: EditorProps = $props();

const id = $props.id();
const splitting = $derived(splittingIn(value));
const { api, currency, isNamed, parts, own } = $derived(splitting);
const ofSellers = $derived(parts.reduce((sum, { amount }) => sum + (minorIn(amount, currency) ?? 0), 0));

const set = (fields: Partial<Splitting>): void => change({ ...value, splitting: { ...splitting, ...fields } });

const edit = (part: Part, fields: Partial<Part>): void =>
  set({ parts: parts.map((each) => (each.sellerId === part.sellerId ? { ...each, ...fields } : each)) });

function usualWay(): string {
  if (api)
    return parts.length > 0
      ? t("As the payment was split, in proportion", "Как указано в платеже, пропорционально")
      : t("All of it is yours", "Вся сумма ваша");
  return value.lines
    ? t("That of the sellers of these lines", "Продавцов этих позиций")
    : t("Everyone's, in proportion to their shares", "Всех, пропорционально долям");
}

const atMost = (minor: number): string => `${t("at most", "не больше")} ${formatMoney(minor, currency)}`;
</script>

{#snippet box(label: string, text: string | undefined, type: (text: string) => void)}
  <label
    >{label} <input inputmode="decimal" value={text ?? ""} oninput={(event) => type(event.currentTarget.value)}></label
  >
{/snippet}

{#if value.lines}
  <LinePicker {value} {errors} {change} />
{/if}
<div>
  <label for={id}>{t("Whose money", "Чьи деньги")}</label>
  <select {id} value={isNamed ? "named" : ""} onchange={(event) => set({ isNamed: event.currentTarget.value !== "" })}>
    <option value="">{usualWay()}</option>
    <option value="named">{t("I will give each seller's part", "Укажу часть каждого продавца")}</option>
  </select>
</div>
{#if isNamed}
  {#each parts as part (part.sellerId)}
    <fieldset aria-label={part.name}>
      <p>{part.name} <span class="muted">{part.most === undefined ? "" : atMost(part.most)}</span></p>
      {@render box(t("Amount", "Сумма"), part.amount, (amount) => edit(part, { amount }))}
      {#if api}
        {@render box(t("Your commission", "Ваша комиссия"), part.commission, (commission) =>
          edit(part, { commission }),
        )}
      {/if}
      <label class="flag">
        <input
          type="checkbox"
          checked={part.hold || part.keepCommission}
          onchange={({ currentTarget: { checked } }) =>
            edit(part, api ? { hold: checked } : { keepCommission: checked })}
        >
        {api ? t("Hold until released", "Удержать до передачи") : t("Keep the commission", "Не возвращать комиссию")}
      </label>
    </fieldset>
  {/each}
  {#if api}
    <SellerFinder
      {api}
      taken={parts.map(({ sellerId }) => sellerId)}
      pick={({ id: sellerId, name }) => set({ parts: [...parts, { sellerId, name, amount: "" }] })}
    />
  {/if}
  {#if value.lines}
    <p class="row spread total">
      <span>{t("Your own part", "Ваша часть")}</span>
      <output>{formatMoney(totalOf(draftsIn(value)) - ofSellers, currency)}</output>
    </p>
  {:else}
    {#if ownMostOf(splitting) > 0}
      <fieldset aria-label={t("Your own part", "Ваша часть")}>
        <p>{t("Your own part", "Ваша часть")} <span class="muted">{api ? "" : atMost(ownMostOf(splitting))}</span></p>
        {@render box(t("Amount", "Сумма"), own, (text) => set({ own: text }))}
      </fieldset>
    {/if}
    <p class="row spread total">
      <span>{t("Total", "Итого")}</span>
      <output>{formatMoney(ofSellers + (minorIn(own, currency) ?? 0), currency)}</output>
    </p>
  {/if}
{:else if !value.lines}
  {@render box(t("Amount", "Сумма"), String(value.amount), (amount) => change({ ...value, amount }))}
{/if}

<style>
fieldset {
  display: flex;
  flex-wrap: wrap;
  align-items: end;
  gap: 6px 12px;
  min-width: 0;
  margin: 0;
  padding: 10px 0 0;
  border: 0;
  border-top: 1px solid var(--line);
}

fieldset p {
  flex: 1 1 220px;
  align-self: center;
}

fieldset label {
  flex: 0 1 130px;
}

.muted {
  display: block;
  font-size: 12.5px;
}

fieldset .flag {
  display: flex;
  flex-basis: 210px;
  align-items: center;
  min-height: 34px;
}

.total {
  padding-top: 10px;
  border-top: 1px solid var(--line);
  font-weight: 600;
}
</style>
