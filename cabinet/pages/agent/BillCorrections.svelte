<script lang="ts">
import type { BillPaymentPage } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import type { Change } from "../../forms/ask.svelte.ts";
import { form, TEXT } from "../../forms/schemas.ts";
import Facts from "../../parts/Facts.svelte";
import { getScope } from "../../scope.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

let { payment }: { payment: BillPaymentPage } = $props();

const CORRECTIONS: Record<string, { label: Pair; done: Pair; explain: Pair }> = {
  credited: {
    label: ["Correct to credited", "Исправить на «зачислен»"],
    done: ["Corrected to credited", "Исправлен на «зачислен»"],
    explain: [
      "The agent pays for it, whatever its balance. A payer who has been paid back is not charged again.",
      "Агент оплатит его независимо от остатка. С плательщика, которому уже вернули деньги, они повторно не списываются.",
    ],
  },
  failed: {
    label: ["Correct to not credited", "Исправить на «не зачислен»"],
    done: ["Corrected to not credited", "Исправлен на «не зачислен»"],
    explain: [
      "The money goes back to the deposit or to the payer, and the agent's reward is taken back.",
      "Деньги вернутся на депозит или плательщику, вознаграждение агента будет удержано.",
    ],
  },
  cancelled: {
    label: ["Correct to cancelled", "Исправить на «отменён»"],
    done: ["Corrected to cancelled", "Исправлен на «отменён»"],
    explain: [
      "The sum that the agent asked to cancel goes back, or all of it if the agent named none.",
      "Вернётся сумма, которую агент просил отменить, а если он не просил — вся сумма.",
    ],
  },
};

const { api, money, time } = getScope();
const { review, corrections } = $derived(payment);
const isContradicted = $derived(review?.contradictions.some(({ isOpen }) => isOpen));

const named = $derived(`${payment.number} (${money(payment.amount)}, ${payment.account})`);
const changeTo = (outcome: string, label: Pair, explain: Pair, done: Pair): Change => ({
  label: t(...label),
  explain: `${t("Payment", "Платёж")} ${named}. ${t(...explain)}`,
  path: `${api}/bill-payments/${payment.id}/correct`,
  schema: form({ reason: TEXT }),
  value: { outcome },
  done: () => t(...done),
});

const whereHeard = (heardIn: string): string =>
  heardIn === "answer" ? t("in an answer", "в ответе") : t("in its settlement file", "в файле расчётов");
</script>

{#if corrections.length > 0 || review?.correctable.length || review?.contradictions.length}
  <section class="card stack">
    <h2>{t("Corrections", "Исправления")}</h2>
    {#each review?.contradictions ?? [] as { said, heardIn, at, isOpen }}
      <p class={isOpen ? "alert" : "muted"}>{word(`said-${said}`)} ({whereHeard(heardIn)}, {time(at)})</p>
    {/each}
    {#each corrections as { outcome, reason, at }}
      <Facts facts={[[`${time(at)}`, `${t(...(CORRECTIONS[outcome]?.done ?? [outcome, outcome]))}: ${reason}`]]} />
    {/each}
    {#if review}
      <div class="row">
        {#each Object.entries(CORRECTIONS) as [outcome, { label, explain, done }]}
          {#if review.correctable.some((each) => each === outcome)}
            <Action {...changeTo(outcome, label, explain, done)} isDangerous />
          {/if}
        {/each}
        {#if isContradicted}
          <Action
            {...changeTo(
              review.outcome,
              ["Leave it as it is", "Оставить как есть"],
              [
                "Only if the provider has confirmed its mistake. No money moves.",
                "Только если поставщик признал ошибку. Движения денег не будет.",
              ],
              ["The payment stays as it was", "Платёж оставлен без изменений"],
            )}
          />
        {/if}
      </div>
    {/if}
  </section>
{/if}
