<script lang="ts">
// What happened to a payment, in a sentence or two, and what it came to.
import type { Division, Happening, PaymentRow, PayoutOfPayment } from "../../../server/routes/cabinet/contract.ts";
import Figures from "../../parts/Figures.svelte";
import Load from "../../parts/Load.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { mayApprove } from "../risk/review.ts";
import { riskCauseOf } from "../risk/words.ts";
import { adviceFor, causeOf } from "./declines.ts";

let { payment, timeline, division }: { payment: PaymentRow; timeline: Happening[]; division: Division } = $props();

const { api, base, party, isTest, money, time, date } = getScope();
const sum = (minor: number): string => money(minor, payment.currency);
const toSellers = $derived(division.shares.reduce((total, { amount, commission }) => total + amount - commission, 0));

/** A try that 3-D Secure stopped never reached the bank, so it is only in the timeline. */
const decline = $derived.by(() => {
  const last = timeline.findLast(({ type }) => type === "attempt");
  const failure = last?.type === "attempt" && last.failure;
  if (riskCauseOf(payment)) return payment.decline;
  return payment.amountAuthorised > 0 ? null : failure ? { code: "", reason: failure } : payment.decline;
});

function beginningOf({ status, amount, amountCaptured, amountCapturable, paidAt, expiresAt }: PaymentRow): string {
  if (amountCaptured > 0 && amountCaptured !== amount)
    return t(
      `${sum(amountCaptured)} of ${sum(amount)} was charged.`,
      `Списано ${sum(amountCaptured)} из ${sum(amount)}.`,
    );
  if (payment.review?.status === "pending") {
    const who = mayApprove(payment)
      ? t("it is approved", "платёж не одобрить")
      : t("the operator approves it", "оператор не одобрит платёж");
    return t(
      `A risk rule has only held the money. It goes back on ${time(expiresAt)}, unless ${who}.`,
      `Правило риска только заблокировало деньги. Они вернутся плательщику ${time(expiresAt)}, если ${who}.`,
    );
  }
  if (amountCapturable > 0)
    return t(
      `The money is held on the card. Capture it by ${time(expiresAt)}, or it goes back.`,
      `Деньги заблокированы на карте. Спишите их до ${time(expiresAt)}, иначе они вернутся плательщику.`,
    );
  return {
    succeeded:
      amount === 0
        ? t("The card was checked. Nothing was charged.", "Карта проверена, деньги не списывались.")
        : t(`Paid on ${time(paidAt)}.`, `Оплачен ${time(paidAt)}.`),
    pending: t("It has not been paid yet.", "Ещё не оплачен."),
    processing: t(
      "The bank has not answered yet. Do not ask the payer to pay again.",
      "Банк ещё не ответил. Не просите плательщика платить повторно.",
    ),
    authorised: t("The money is held on the card.", "Деньги заблокированы на карте."),
    failed: t("It was declined. Nothing was charged.", "Отклонён, деньги не списаны."),
    expired: t("Its time ran out. Nothing was charged.", "Срок истёк, деньги не списаны."),
    cancelled: t("It was cancelled. The payer keeps the money.", "Отменён, деньги остались у плательщика."),
  }[status];
}

const sentences = $derived([
  beginningOf(payment),
  payment.amountRefunded > 0 &&
    t(`${sum(payment.amountRefunded)} was refunded.`, `Возвращено ${sum(payment.amountRefunded)}.`),
  payment.amountDisputed > 0 &&
    t(
      `The payer's bank took back ${sum(payment.amountDisputed)} in a dispute.`,
      `Банк плательщика отозвал ${sum(payment.amountDisputed)} по спору.`,
    ),
]);
</script>

<p class="lead">{sentences.filter(Boolean).join(" ")}</p>
{#each timeline as each}
  {#if each.type === "dispute" && each.status === "needs-response" && party?.kind === "merchant"}
    <p class="notice">
      <a href="{base}/disputes/{each.id}">{t("The dispute needs your answer", "Спор ждёт вашего ответа")}</a>
    </p>
  {/if}
{/each}
{#if decline}
  <div class="notice">
    <p>
      <b>{t("Why the last try failed:", "Почему не прошла последняя попытка:")}</b>
      {riskCauseOf(payment) ?? causeOf(decline)}
    </p>
    <p><b>{t("What to tell the payer:", "Что сказать плательщику:")}</b> {adviceFor(decline)}</p>
  </div>
{/if}
{#if payment.amountCaptured > 0 && party?.kind === "agent"}
  <Figures
    figures={[
      [t("Charged", "Списано"), money(payment.net + payment.fee)],
      [t("Our fee", "Комиссия"), money(payment.fee)],
    ]}
  />
{:else if payment.amountCaptured > 0}
  <Figures
    figures={[
      [t("Charged", "Списано"), money(payment.net + payment.fee)],
      [t("Our fee", "Комиссия"), money(payment.fee)],
      ...(toSellers > 0 ? [[t("To sellers", "Продавцам"), money(toSellers)] satisfies [string, string]] : []),
      [t("Yours, before refunds and disputes", "Вам, без учёта возвратов и споров"), money(payment.net - toSellers)],
    ]}
  />
  {#if !isTest}
    <div class="payout">
      <Load path="{api}/payments/{payment.id}/payout">
        {#snippet children({ payout, isPaidDirect }: PayoutOfPayment)}
          {#if payout}
            <a href="{base}/bank-payouts/{payout.id}">
              {t(
                `In payout ${payout.number}, of ${date(payout.payOn)}`,
                `Вошёл в выплату ${payout.number} от ${date(payout.payOn)}`,
              )}
            </a>
          {:else if isPaidDirect}
            <span class="muted">
              {t("The bank pays this straight to the shop.", "Эти деньги банк перечисляет магазину напрямую.")}
            </span>
          {:else}
            <span class="muted">{t("It is in no payout of ours so far.", "В наши выплаты пока не вошёл.")}</span>
          {/if}
        {/snippet}
      </Load>
    </div>
  {/if}
{/if}

<style>
.lead {
  font-size: 16px;
}

/* The line keeps its height while it loads, so that nothing below it moves. */
.payout {
  min-height: 22px;
}

.payout :global(.loading) {
  padding: 0;
  text-align: left;
}
</style>
