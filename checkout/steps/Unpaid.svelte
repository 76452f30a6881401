<script lang="ts">
import Alert from "../parts/Alert.svelte";
import Offer from "../parts/Offer.svelte";
import SourceChoice from "../parts/SourceChoice.svelte";
import Title from "../parts/Title.svelte";
import type { Payment } from "../payment.svelte.ts";
import { locale } from "../text/locale.svelte.ts";
import BankPageForm from "./BankPageForm.svelte";
import CardForm from "./CardForm.svelte";
import PayoutForm from "./PayoutForm.svelte";
import SourceForm from "./SourceForm.svelte";

/** `isBack`: it follows another step, and is not what the page opened on. */
const { payment, isBack }: { payment: Payment; isBack: boolean } = $props();
const text = $derived(locale.text);
const intent = $derived(payment.view.intent);
const source = $derived(payment.source.name);
const title = $derived.by(() => {
  if (payment.sources.length > 1) return text.howToPay;
  if (source !== "card") return locale.sourceName(source);
  return intent === "verification" ? text.verifyTitle : text.payByCard;
});
</script>

<Title text={title} takesFocus={isBack} />
{#if payment.sources.length > 1}
  <SourceChoice {payment} />
{/if}
{#if payment.failure}
  <Alert message={locale.failure(payment.failure, source)} />
{:else if payment.notice && !payment.offline}
  <Alert message={text[payment.notice]} />
{/if}
{#if payment.sources.length === 0}
  <Alert message={text.failures["merchant-unavailable"]} />
{:else if intent === "payout"}
  <PayoutForm {payment} />
{:else if source === "card" && payment.source.isRedirect}
  <BankPageForm {payment} />
{:else if source === "card"}
  <CardForm {payment} />
{:else}
  {#key source}
    <SourceForm {payment} />
  {/key}
{/if}
<Offer url={payment.brand.offerUrl} />
<button type="button" class="quiet" onclick={() => payment.cancel()}>
  {payment.view.hasShop ? text.cancel : text.cancelOnly}
</button>
