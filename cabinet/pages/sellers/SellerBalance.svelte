<script lang="ts">
// A seller's money, and whatever keeps it from being paid.
import type { SellerRow } from "../../../server/routes/cabinet/contract.ts";
import Figures from "../../parts/Figures.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { figuresOf, timingOf } from "./words.ts";

let { seller }: { seller: SellerRow } = $props();

const { money, currency, isTest } = getScope();
</script>

{#if seller.status === "suspended"}
  <p class="notice">
    {t(
      "The operator has stopped new shares, transfers and payouts. Its reason:",
      "Оператор остановил новые доли, переводы и выплаты. Причина:",
    )}
    {seller.suspensionReason}
  </p>
{:else if !seller.bankAccount && !seller.payoutCard}
  <p class="notice">
    {t(
      "Nothing can be paid out until there is a bank account or a card.",
      "Пока не указаны счёт или карта, выплат не будет.",
    )}
  </p>
{:else if seller.status === "awaiting_approval"}
  <p class="notice">
    {t(
      "Payouts wait until the operator has approved the bank details. Shares come in meanwhile.",
      "Выплат не будет, пока оператор не одобрит реквизиты. Доли тем временем начисляются.",
    )}
  </p>
{:else if !isTest}
  <p class="muted">{timingOf(seller, currency)}</p>
{/if}
{#if seller.funds.debt > 0}
  <p class="notice">
    {t(
      "More has gone back to payers than the seller had. Its next shares cover the debt, and until then the platform answers for it.",
      "Плательщикам вернулось больше, чем было у продавца. Долг погасят следующие доли, а до тех пор за него отвечает площадка.",
    )}
  </p>
{/if}
<Figures figures={figuresOf(seller.funds).map(([title, minor]) => [title, money(minor)])} />
