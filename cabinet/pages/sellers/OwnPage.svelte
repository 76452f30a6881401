<script lang="ts">
// Each page of a seller's own login.
import type { SellerPage } from "../../../server/routes/cabinet/contract.ts";
import { address, parameter, ROOT } from "../../address.svelte.ts";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import Statement from "../money/Statement.svelte";
import SellerBalance from "./SellerBalance.svelte";
import SellerDetails from "./SellerDetails.svelte";
import SellerPayouts from "./SellerPayouts.svelte";
import SellerShares from "./SellerShares.svelte";
import SellerTransactions from "./SellerTransactions.svelte";

const path = "/seller";
const platform = getScope().party?.name;
const [paymentId, payoutId] = $derived([parameter("paymentId"), parameter("payoutId")]);
</script>

<Load {path}>
  {#snippet children(seller: SellerPage)}
    {#if address.path === "/shares"}
      <Page title={t("Shares", "Доли")} about={t("Your part of each order.", "Ваша часть каждого заказа.")}>
        <SellerShares {path} name={seller.name} />
      </Page>
    {:else if address.path === "/payouts"}
      <Page title={t("Payouts", "Выплаты")}><SellerPayouts {path} /></Page>
    {:else if address.path === "/details"}
      <Page
        title={t("Details", "Реквизиты")}
        about={t(`To change them, ask ${platform}.`, `Чтобы изменить их, обратитесь к площадке «${platform}».`)}
      >
        <SellerDetails {seller} />
      </Page>
    {:else if paymentId || payoutId}
      <Page
        title={paymentId
          ? t("The order's transactions", "Операции по заказу")
          : t("What the payout is made of", "Из чего складывается выплата")}
      >
        <SellerTransactions {path} {paymentId} {payoutId} />
        <p><a href={ROOT}>{t("All transactions", "Все операции")}</a></p>
      </Page>
    {:else}
      <Page
        title={t("Balance", "Баланс")}
        about={t(`Your sales through ${platform}.`, `Ваши продажи на площадке «${platform}».`)}
      >
        <SellerBalance {seller} />
        <Statement owner={path} />
        <h2>{t("Movements", "Движение средств")}</h2>
        <SellerTransactions {path} />
      </Page>
    {/if}
  {/snippet}
</Load>
