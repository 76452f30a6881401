<script lang="ts">
import type { SellerPage } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import Facts from "../../parts/Facts.svelte";
import { getScope } from "../../scope.ts";
import { labelOf } from "../../text/labels.ts";
import { t } from "../../text/locale.svelte.ts";
import { askingForCard, changingAccount, editing } from "./details.ts";
import { legalFactsOf, maskedFactsOf, payeeFactsOf, scheduleOf } from "./words.ts";

let { seller }: { seller: SellerPage } = $props();

const scope = getScope();
const mayEdit = scope.may("manage") && scope.party?.state !== "closed";
</script>

<div class="columns">
  <section class="card stack">
    <h2>{t("The seller", "Продавец")}</h2>
    <Facts
      facts={[
        ...legalFactsOf(seller),
        [t("Payout schedule", "График выплат"), scheduleOf(seller, scope.currency)],
        [labelOf("sellerReference"), !scope.isSeller && seller.reference],
        [t("Added", "Добавлен"), scope.time(seller.createdAt)],
        [t("Id", "Идентификатор"), seller.id],
        ...Object.entries(seller.metadata),
      ]}
    />
    {#if mayEdit}
      <p><Action {...editing(scope, seller)} /></p>
    {/if}
  </section>
  <section class="card stack">
    <h2>{t("Where it is paid", "Куда платить")}</h2>
    {#if seller.bankAccount || seller.payoutCard}
      <Facts facts={seller.payee ? payeeFactsOf(seller, seller.payee) : maskedFactsOf(seller)} />
    {:else}
      <p class="muted">{t("No account or card", "Нет счёта и карты")}</p>
    {/if}
    {#if mayEdit}
      <p class="row">
        <Action {...changingAccount(scope, seller)} />
        <Action {...askingForCard(scope, seller)} />
      </p>
    {/if}
  </section>
</div>
