<script lang="ts">
import type { Funds } from "../../../server/routes/cabinet/contract.ts";
import Action from "../../forms/Action.svelte";
import Figures from "../../parts/Figures.svelte";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import { getScope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";
import { findingOf } from "../../text/problems.ts";
import { word } from "../../text/words.ts";
import AgentMovements from "../agent/AgentMovements.svelte";
import { booking } from "../operator/booking.ts";
import Correct from "../operator/Correct.svelte";
import AskForPayout from "./AskForPayout.svelte";
import Debt from "./Debt.svelte";
import { depositFor } from "./deposit.ts";
import Movements from "./Movements.svelte";
import Statement from "./Statement.svelte";
import Transactions from "./Transactions.svelte";

const { api, base, party, isTest, currency, may, money, date } = getScope();

const cardAccountOf = ({ available }: Funds): [string, number] => [
  t("From cards and SBP", "По картам и СБП"),
  available,
];

const sellersDebtOf = ({ sellersDebt = 0 }: Funds): [string, number] => [
  t("Sellers' debt", "Долг продавцов"),
  sellersDebt,
];

const figuresOf = ({ deposit, ...funds }: Funds): [string, number][] =>
  deposit
    ? [
        [t("Deposit", "Депозит"), deposit.available],
        [t("Reserved for payments", "Зарезервировано"), deposit.reserved],
        [t("Overdraft limit", "Лимит овердрафта"), deposit.overdraft],
        ...(funds.hasCardAccount ? [cardAccountOf(funds)] : []),
      ]
    : [
        [t("Available", "Доступно"), funds.available],
        [word("awaiting-enrolment"), funds.awaitingEnrolment],
        [word("rolling-reserve"), funds.rollingReserve],
        [t("On its way out", "Списания в пути"), funds.inFlight],
        ...(party?.isPlatform || funds.sellersDebt ? [sellersDebtOf(funds)] : []),
      ];
</script>

<Page title={t("Balance", "Баланс")}>
  {#snippet actions()}
    <AskForPayout />
    {#if may("operator")}
      <Correct />
    {/if}
    {#if party?.kind === "agent" && may("operator")}
      <Action look="primary" {...depositFor(party)} />
    {/if}
  {/snippet}
  <Load path="{api}/funds">
    {#snippet children(funds: Funds)}
      {#each funds.heldBackFor as fault}
        <p class="notice">
          {t(
            "Payouts are held back until the bank details are corrected.",
            "Выплаты задержаны до исправления банковских реквизитов.",
          )}
          {findingOf(fault)}
        </p>
      {/each}
      <Figures figures={figuresOf(funds).map(([title, minor]) => [title, money(minor)])} />
      {#if funds.sellersDebt}
        <p class="notice">
          {t(
            `You answer for your sellers' debt, so ${money(funds.sellersDebt)} of your balance can be neither paid out nor spent until they cover it.`,
            `Вы отвечаете за долг продавцов: пока он не погашен, ${money(funds.sellersDebt)} с вашего баланса нельзя ни вывести, ни потратить.`,
          )}
          <a href="{base}/sellers?status=in_debt">{t("Who owes it", "Кто должен")}</a>
        </p>
      {/if}
      {#if funds.paidDirect !== 0 || funds.feesOwed !== 0}
        <h2>{t("Own acquiring", "Свой эквайринг")}</h2>
        <Figures
          figures={[
            [
              t("Taken by your own bank, less refunds", "Принято вашим банком за вычетом возвратов"),
              money(funds.paidDirect),
            ],
            [t("Fees that you owe", "Комиссия к оплате"), money(funds.feesOwed)],
          ]}
        />
        {#if may("operator")}
          <p>
            <Action
              {...booking({
                label: t("Book a payment of fees", "Учесть оплату комиссии"),
                path: `${api}/fee-payments`,
                explain: `${party?.name}: ${t("owes", "к оплате")} ${money(funds.feesOwed)}`,
                currency,
                isReversible: true,
              })}
            />
          </p>
        {/if}
        <h3>{t("All entries, with these fees", "Все проводки, включая эту комиссию")}</h3>
        <Movements />
      {/if}
      {#if funds.releases.length > 0}
        <h2>{t("Next to become available", "Скоро станет доступно")}</h2>
        <Table
          rows={funds.releases}
          empty=""
          columns={[
            { title: t("Date", "Дата"), text: (row) => date(row.dueOn) },
            { title: t("From", "Откуда"), text: (row) => word(row.account) },
            { title: t("Amount", "Сумма"), text: (row) => money(row.amount), look: "amount" },
          ]}
        />
      {/if}
    {/snippet}
  </Load>
  {#if !isTest}
    <Debt />
    <Statement />
  {/if}
  <h2>{t("Movements", "Движение средств")}</h2>
  {#if party?.kind === "merchant"}
    <Transactions />
  {:else}
    <Load path="{api}/funds">
      {#snippet children({ hasCardAccount = false }: Funds)}
        <AgentMovements {hasCardAccount} />
      {/snippet}
    </Load>
  {/if}
</Page>
