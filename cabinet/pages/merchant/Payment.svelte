<script lang="ts">
import type { PaymentPage } from "../../../server/routes/cabinet/contract.ts";
import { queryOf } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import Facts from "../../parts/Facts.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import { getScope } from "../../scope.ts";
import { formatCountry } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { bookingsOn } from "../operator/booking.ts";
import PaymentReceipts from "../receipts/PaymentReceipts.svelte";
import { matchInWords } from "../risk/words.ts";
import PaymentShares from "../sellers/PaymentShares.svelte";
import Happening from "./Happening.svelte";
import { changesTo, shownAmount } from "./payment.ts";
import Story from "./Story.svelte";

let { id }: { id: string } = $props();

const { api, base, party, may, money, time } = getScope();
const mayAct = may("money") && party?.kind === "merchant" && party.state !== "closed";

const open = (): string => t("Open", "Открыть");

const isMoving = ({ timeline, fiscal }: PaymentPage): boolean =>
  timeline.some((each) => "state" in each && each.state === "pending") ||
  (fiscal?.receipts ?? []).some(({ status }) => status === "pending");
</script>

<Load path="{api}/payments/{id}" {isMoving}>
  {#snippet children({ payment, timeline, isBookable, isReversible, isCardErased, fiscal, division }: PaymentPage)}
    {@const some = (minor: number) => minor > 0 && money(minor, payment.currency)}
    {@const { conversion } = payment}
    <Page
      title={money(shownAmount(payment), payment.currency)}
      status={payment.outcome}
      about={payment.description ?? word(payment.isPayout ? "payout" : "")}
    >
      {#snippet actions()}
        {#each mayAct
          ? changesTo({ payment, fiscal, isReversible, isCardErased, division }, api, party?.isPlatform)
          : [] as change (change.path)}
          <Action {...change} />
        {/each}
      {/snippet}
      {#if isCardErased && payment.amountRefundable > 0 && !payment.isPayout}
        <p class="notice">
          {t(
            "The card's number has been erased, so this payment can no longer be refunded here. Pay the payer in another way.",
            "Номер карты стёрт, поэтому сделать возврат здесь уже нельзя. Заплатите плательщику другим способом.",
          )}
        </p>
      {/if}
      {#if !payment.isPayout}
        <Story {payment} {timeline} {division} />
      {/if}
      <PaymentShares {payment} {division} {mayAct} />
      {#if fiscal}
        <PaymentReceipts {payment} {fiscal} {mayAct} />
      {/if}
      <div class="columns">
        <section class="stack">
          <h2>{t("Timeline", "История")}</h2>
          <ol>
            {#each timeline as happening}
              <Happening {happening} paymentId={payment.id} currency={payment.currency} {fiscal} {mayAct} />
            {/each}
          </ol>
        </section>
        <section class="card stack">
          <h2>{t("Details", "Подробности")}</h2>
          <Facts
            facts={[
              [t("Held", "Заблокировано"), some(payment.amountCapturable)],
              [t("Charged", "Списано"), some(payment.amountCaptured)],
              [t("Refunded", "Возвращено"), some(payment.amountRefunded)],
              [t("Charged back", "Оспорено"), some(payment.amountDisputed)],
              [t("Payer's fee", "Комиссия плательщика"), some(payment.payerFee)],
              [
                t("Converted", "Конвертация"),
                conversion && `${money(conversion.amount, conversion.currency)} (${conversion.rate})`,
              ],
              [
                t("Paid with", "Способ"),
                payment.card ? `${payment.card.mask} ${word(payment.card.scheme)}` : word(payment.source),
              ],
              [t("Issuer", "Эмитент"), payment.card?.issuer],
              [t("Card's country", "Страна карты"), payment.card?.country && formatCountry(payment.card.country)],
              [t("Card type", "Тип карты"), payment.card?.type && word(`card-type-${payment.card.type}`)],
              [t("Risk rules", "Правила риска"), payment.riskRules.map(matchInWords).join("; ")],
              [
                t("Reviewed", "Проверен"),
                payment.review?.decidedBy && `${word(payment.review.decidedBy)}, ${time(payment.review.decidedAt)}`,
              ],
              [t("Card tried last", "Последняя введённая карта"), payment.cardTried],
              [t("Order", "Заказ"), payment.reference !== payment.id && payment.reference],
              [t("Terminal", "Терминал"), payment.terminal],
              [t("Customer", "Покупатель"), payment.userId, `${base}/customers/${payment.customerId}`],
              [t("Email", "Почта"), payment.email],
              [t("Phone", "Телефон"), payment.phone],
              [
                t("Mandate", "Согласие"),
                payment.mandateId && open(),
                `${base}/mandates${queryOf({ userId: payment.userId ?? "" })}`,
              ],
              [word("instalment"), payment.instalmentPlanId && open(), `${base}/instalment-plans`],
              [
                t("Subscription", "Подписка"),
                may("money") && payment.subscriptionId && open(),
                `${base}/subscriptions/${payment.subscriptionId}`,
              ],
              [
                t("Payment link", "Платёжная ссылка"),
                payment.paymentLinkId && open(),
                `${base}/payment-links/${payment.paymentLinkId}`,
              ],
              [t("Expires", "Истекает"), time(payment.expiresAt)],
              [t("Id", "Идентификатор"), payment.id],
              ...Object.entries(payment.metadata),
            ]}
          />
          {#if isBookable && may("operator")}
            <p class="row">
              {#each bookingsOn(`${api}/payments/${id}`, payment.currency) as change (change.path)}
                <Action look="small" {...change} />
              {/each}
            </p>
          {/if}
        </section>
      </div>
    </Page>
  {/snippet}
</Load>

<style>
@media (min-width: 1100px) {
  .columns {
    grid-template-columns: 3fr 2fr;
    gap: 36px;
  }
}
</style>
