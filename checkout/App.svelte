<script lang="ts">
import Alert from "./parts/Alert.svelte";
import BankFrame from "./parts/BankFrame.svelte";
import Footer from "./parts/Footer.svelte";
import ShopMessages from "./parts/ShopMessages.svelte";
import Summary from "./parts/Summary.svelte";
import type { Payment } from "./payment.svelte.ts";
import Challenge from "./steps/Challenge.svelte";
import Closed from "./steps/Closed.svelte";
import CvcForm from "./steps/CvcForm.svelte";
import Processing from "./steps/Processing.svelte";
import Receipt from "./steps/Receipt.svelte";
import Unpaid from "./steps/Unpaid.svelte";
import { locale } from "./text/locale.svelte.ts";

const { payment }: { payment: Payment } = $props();
const step = $derived(payment.view.step);
const isAtForm = $derived(step.name === "card" || step.name === "method");
let hasLeftForm = $state(false);

$effect(() => {
  if (!isAtForm) hasLeftForm = true;
});
</script>

<svelte:document onvisibilitychange={() => document.hidden || payment.refresh(true)} />

{#if payment.shop}
  <ShopMessages {payment} shop={payment.shop} />
{/if}

<main class={payment.shop?.mode ?? "alone"}>
  <div class="summary"><Summary {payment} /></div>
  <div class="action">
    <div class="stack">
      {#if payment.offline}
        <Alert message={locale.text.offline} />
      {/if}
      {#if payment.view.bankMessage}
        <Alert message={`${locale.text.bankSays} ${payment.view.bankMessage}`} />
      {/if}
      {#if isAtForm}
        <Unpaid {payment} isBack={hasLeftForm} />
        {#if step.name === "method"}
          <BankFrame post={step.post} visible={false} onreturn={() => payment.onBankReturned()} />
        {/if}
      {:else if step.name === "challenge" && !payment.bankReturned}
        <Challenge {payment} post={step.post} />
      {:else if step.name === "cvc"}
        <CvcForm {payment} cardMask={step.cardMask} />
      {:else if step.name === "paid"}
        <Receipt {payment} receipt={step.receipt} />
      {:else if step.name === "expired" || step.name === "cancelled" || step.name === "failed"}
        <Closed {payment} title={locale.text[step.name]} />
      {:else}
        <Processing reversing={step.name === "processing" && step.reversing} />
      {/if}
      <Footer />
    </div>
  </div>
</main>

<style>
main {
  --margin: max(clamp(16px, 5vw, 24px), calc(50% - 210px));
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  grid-template-rows: auto 1fr;
}

.alone {
  min-height: 100dvh;
}

.summary,
.action {
  padding: 20px var(--margin);
}

.summary {
  border-bottom: 1px solid var(--line);
  background: var(--panel);
}

/* The loader's close button lies over this bar, so it never covers a field. */
.modal :global(.merchant) {
  position: fixed;
  inset: 0 0 auto;
  z-index: 1;
  height: 64px;
  padding: 0 56px 0 var(--margin);
  overflow: hidden;
  background: var(--panel);
}

.modal .summary {
  padding-top: 56px;
}

:global(html:has(.modal)) {
  scroll-padding-top: 96px;
}

@media (min-width: 920px) {
  .alone {
    grid-template-columns: repeat(2, minmax(0, 1fr));
    grid-template-rows: 1fr;
  }

  .alone .summary {
    padding: 12vh 64px 32px max(32px, calc(50vw - 444px));
    border-right: 1px solid var(--line);
    border-bottom: 0;
  }

  .alone .action {
    padding: 12vh max(16px, calc(50vw - 464px)) 32px 64px;
  }
}
</style>
