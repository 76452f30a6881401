<script lang="ts">
// One seller, as its platform and the operator see it.
import type { SellerPage } from "../../../server/routes/cabinet/contract.ts";
import { parameter, queryOf } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import type { Change } from "../../forms/ask.svelte.ts";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import Events from "../developers/Events.svelte";
import Statement from "../money/Statement.svelte";
import { decisionsOn } from "./decisions.ts";
import { payoutsTo, transferring } from "./money.ts";
import SellerBalance from "./SellerBalance.svelte";
import SellerDetails from "./SellerDetails.svelte";
import SellerLogins from "./SellerLogins.svelte";
import SellerPayouts from "./SellerPayouts.svelte";
import SellerShares from "./SellerShares.svelte";
import SellerTransactions from "./SellerTransactions.svelte";
import SellerTransfers from "./SellerTransfers.svelte";
import { statusOf } from "./words.ts";

let { id }: { id: string } = $props();

const scope = getScope();
const { api, party, isTest, may } = scope;
const path = $derived(`${api}/sellers/${id}`);
const mayMove = may("money") && party?.state === "active";

const titles: Record<string, string> = $derived({
  "": t("Transactions", "Операции"),
  shares: t("Shares", "Доли"),
  payouts: t("Payouts", "Выплаты"),
  transfers: t("Transfers", "Переводы"),
  details: t("Details", "Реквизиты"),
  ...(may("manage") && { events: t("Events", "События") }),
  ...(may("manage") && !isTest && { logins: t("Logins", "Доступ") }),
});
const tab = $derived(Object.hasOwn(titles, parameter("tab")) ? parameter("tab") : "");

const changesTo = (seller: SellerPage): Change[] => [
  ...(mayMove && seller.status !== "suspended" ? [...payoutsTo(scope, seller), transferring(scope, seller)] : []),
  ...(may("operator") && seller.payee ? decisionsOn(api, seller, seller.payee) : []),
];
</script>

<Load {path}>
  {#snippet children(seller: SellerPage)}
    <Page title={seller.name} status={statusOf(seller)} about={seller.legalName ?? undefined}>
      {#snippet actions()}
        {#each changesTo(seller) as change (change.path)}
          <Action {...change} />
        {/each}
      {/snippet}
      <SellerBalance {seller} />
      <Tabs
        tabs={Object.entries(titles).map(([name, title]) => ({
          ...{ title, isCurrent: tab === name },
          href: location.pathname + queryOf({ tab: name }),
        }))}
      />
      {#if tab === "shares"}
        <SellerShares {path} name={seller.name} />
      {:else if tab === "payouts"}
        <SellerPayouts {path} />
      {:else if tab === "transfers"}
        <SellerTransfers {path} name={seller.name} mayReverse={mayMove && seller.status !== "suspended"} />
      {:else if tab === "details"}
        <SellerDetails {seller} />
      {:else if tab === "events"}
        <Events sellerId={id} />
      {:else if tab === "logins"}
        <SellerLogins {path} {seller} />
      {:else}
        {#if !isTest}
          <Statement owner={path} />
        {/if}
        <SellerTransactions {path} />
      {/if}
    </Page>
  {/snippet}
</Load>
