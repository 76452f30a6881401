<script lang="ts">
import type { BankPayout, OfSeller, PayoutSums } from "../../../server/routes/cabinet/contract.ts";
import Facts from "../../parts/Facts.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { API } from "../../server.svelte.ts";
import { formatCount } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import SellerTransactions from "../sellers/SellerTransactions.svelte";
import { originOf, stageWord } from "./payouts.ts";
import Transactions from "./Transactions.svelte";
import { typeInWords } from "./transactions.ts";

let { id }: { id: string } = $props();

const { api, base, money, date } = getScope();
const path = $derived(`${api}/bank-payouts/${id}`);

function withTotal({ sums }: PayoutSums): PayoutSums["sums"] {
  const total = (field: "count" | "amount" | "fee" | "net"): number => sums.reduce((sum, each) => sum + each[field], 0);
  return [...sums, { type: "", count: total("count"), amount: total("amount"), fee: total("fee"), net: total("net") }];
}
</script>

<Load {path}>
  {#snippet children(payout: BankPayout & OfSeller)}
    <Page
      title={money(payout.amount, payout.currency)}
      status={stageWord(payout.stage)}
      about="{t("Payout", "Выплата")} {payout.number}"
    >
      {#snippet actions()}
        <a class="button" href="{API}{path}/lines.csv" download>{t("Export to CSV", "Выгрузить в CSV")}</a>
      {/snippet}
      <section class="card">
        <Facts
          facts={[
            [t("Seller", "Продавец"), payout.sellerName, `${base}/sellers/${payout.sellerId}`],
            [t("Made", "Основание"), originOf(payout)],
            [t("Pay date", "Дата выплаты"), date(payout.paidOn ?? payout.payOn)],
            [t("Money up to", "За дни по"), date(payout.bankingDay)],
            [t("Account", "Счёт"), `…${payout.account}`],
            [t("Why it came back", "Причина возврата"), payout.returnReason],
          ]}
        />
      </section>
      <Load path="{path}/sums">
        {#snippet children(sums: PayoutSums)}
          <h2>{t("What it is made of", "Из чего она складывается")}</h2>
          <Table
            rows={withTotal(sums)}
            empty=""
            columns={[
              { title: t("What", "Операция"), text: (row) => typeInWords(row) || t("Paid out", "Выплачено") },
              { title: t("Count", "Число"), text: (row) => row.type && formatCount(row.count), look: "amount" },
              { title: t("Amount", "Сумма"), text: (row) => money(row.amount), look: "amount" },
              { title: t("Fee", "Комиссия"), text: (row) => row.fee !== 0 && money(row.fee), look: "amount" },
              { title: t("Net", "Итого"), text: (row) => money(row.net), look: "amount" },
            ]}
          />
          {#if !payout.sellerId}
            <p class="muted">
              {t(
                "A register lists one terminal's payments of one day. A payout has all that became payable since the payout before it, with fees, disputes and the reserve, so the two may differ.",
                "В реестре — платежи одного терминала за один день. В выплату входит всё, что стало доступно после прошлой выплаты, с учётом комиссий, споров и резерва, поэтому суммы могут различаться.",
              )}
            </p>
          {/if}
          <h2>{t("Line by line", "Построчно")}</h2>
          {#if payout.sellerId}
            <SellerTransactions path="{api}/sellers/{payout.sellerId}" payoutId={id} />
          {:else}
            <Transactions payoutId={id} />
          {/if}
        {/snippet}
      </Load>
    </Page>
  {/snippet}
</Load>
