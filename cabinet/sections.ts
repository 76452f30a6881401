import type { Component } from "svelte";
import Account from "./pages/access/Account.svelte";
import Changes from "./pages/access/Changes.svelte";
import Users from "./pages/access/Users.svelte";
import BillPayment from "./pages/agent/BillPayment.svelte";
import BillPayments from "./pages/agent/BillPayments.svelte";
import Reconciliation from "./pages/agent/Reconciliation.svelte";
import Endpoint from "./pages/developers/Endpoint.svelte";
import Keys from "./pages/developers/Keys.svelte";
import Requests from "./pages/developers/Requests.svelte";
import TestKeys from "./pages/developers/TestKeys.svelte";
import Webhooks from "./pages/developers/Webhooks.svelte";
import OwnAccounts from "./pages/integration/OwnAccounts.svelte";
import Points from "./pages/integration/Points.svelte";
import Terminal from "./pages/integration/Terminal.svelte";
import Terminals from "./pages/integration/Terminals.svelte";
import Customer from "./pages/merchant/Customer.svelte";
import Customers from "./pages/merchant/Customers.svelte";
import Dispute from "./pages/merchant/Dispute.svelte";
import Disputes from "./pages/merchant/Disputes.svelte";
import InstalmentPlans from "./pages/merchant/InstalmentPlans.svelte";
import Mandates from "./pages/merchant/Mandates.svelte";
import Overview from "./pages/merchant/Overview.svelte";
import Payment from "./pages/merchant/Payment.svelte";
import PaymentLink from "./pages/merchant/PaymentLink.svelte";
import PaymentLinks from "./pages/merchant/PaymentLinks.svelte";
import Payments from "./pages/merchant/Payments.svelte";
import Refunds from "./pages/merchant/Refunds.svelte";
import Subscription from "./pages/merchant/Subscription.svelte";
import Subscriptions from "./pages/merchant/Subscriptions.svelte";
import Balance from "./pages/money/Balance.svelte";
import BankPayout from "./pages/money/BankPayout.svelte";
import BankPayouts from "./pages/money/BankPayouts.svelte";
import Registers from "./pages/money/Registers.svelte";
import ApplicationFile from "./pages/operator/ApplicationFile.svelte";
import Applications from "./pages/operator/Applications.svelte";
import BankStatements from "./pages/operator/BankStatements.svelte";
import Batch from "./pages/operator/Batch.svelte";
import Batches from "./pages/operator/Batches.svelte";
import Contract from "./pages/operator/Contract.svelte";
import Corrections from "./pages/operator/Corrections.svelte";
import Day from "./pages/operator/Day.svelte";
import Days from "./pages/operator/Days.svelte";
import GatewayOverview from "./pages/operator/GatewayOverview.svelte";
import Links from "./pages/operator/Links.svelte";
import Mismatches from "./pages/operator/Mismatches.svelte";
import Parties from "./pages/operator/Parties.svelte";
import Rates from "./pages/operator/Rates.svelte";
import Settings from "./pages/operator/Settings.svelte";
import StopList from "./pages/operator/StopList.svelte";
import Stuck from "./pages/operator/Stuck.svelte";
import Tariff from "./pages/operator/Tariff.svelte";
import Transfers from "./pages/operator/Transfers.svelte";
import FiscalReceipts from "./pages/receipts/FiscalReceipts.svelte";
import Reviews from "./pages/risk/Reviews.svelte";
import RiskRules from "./pages/risk/RiskRules.svelte";
import GatewayRouting from "./pages/routing/GatewayRouting.svelte";
import PartyRouting from "./pages/routing/PartyRouting.svelte";
import OwnPage from "./pages/sellers/OwnPage.svelte";
import Seller from "./pages/sellers/Seller.svelte";
import Sellers from "./pages/sellers/Sellers.svelte";
import CardUpdate from "./pages/updater/CardUpdate.svelte";
import CardUpdates from "./pages/updater/CardUpdates.svelte";
import type { Access } from "./scope.ts";
import type { Pair } from "./text/locale.svelte.ts";

export interface Section {
  path: string;
  /** Without one, it is not in the menu. */
  title?: Pair;
  page?: Component;
  /** Shown for an address that goes on with an id. */
  item?: Component<{ id: string }>;
  access?: Access;
  /** It is only in a platform's menu. A merchant that has stopped being one can still open it. */
  isForPlatforms?: true;
}

const ACCOUNT: Section = { path: "account", page: Account };
const PAYOUTS: Section = { path: "bank-payouts", title: ["Bank payouts", "Выплаты на счёт"], page: BankPayouts };
const REQUESTS: Section = { path: "requests", title: ["Request log", "Журнал запросов"], page: Requests };
const REVIEWS: Section = { path: "reviews", title: ["Review queue", "На проверке"], page: Reviews };
const RISK_RULES: Section = {
  path: "risk-rules",
  title: ["Risk rules", "Правила риска"],
  page: RiskRules,
  access: "money",
};

const ACCESS: Section[] = [
  { path: "users", title: ["Users", "Пользователи"], page: Users, access: "manage" },
  { path: "changes", title: ["Audit log", "Журнал изменений"], page: Changes, access: "manage" },
  ACCOUNT,
];
const CONTRACT: Section = { path: "contract", title: ["Contract", "Договор"], page: Contract, access: "operator" };
const ROUTING: Section = {
  path: "routing",
  title: ["Routing", "Маршрутизация"],
  page: PartyRouting,
  access: "operator",
};

/** The menus, in groups. */
export const SECTIONS: Record<"merchant" | "agent" | "operator" | "seller", Section[][]> = {
  merchant: [
    [
      { path: "", title: ["Overview", "Обзор"], page: Overview },
      { path: "payments", title: ["Payments", "Платежи"], page: Payments, item: Payment },
      REVIEWS,
      { path: "refunds", title: ["Refunds", "Возвраты"], page: Refunds },
      { path: "customers", title: ["Customers", "Покупатели"], page: Customers, item: Customer },
      { path: "sellers", title: ["Sellers", "Продавцы"], page: Sellers, item: Seller, isForPlatforms: true },
      { path: "payment-links", title: ["Payment links", "Платёжные ссылки"], page: PaymentLinks, item: PaymentLink },
      { path: "mandates", title: ["Mandates", "Согласия"], page: Mandates },
      {
        path: "subscriptions",
        title: ["Subscriptions", "Подписки"],
        page: Subscriptions,
        item: Subscription,
        access: "money",
      },
      { path: "instalment-plans", title: ["Instalments", "Рассрочки"], page: InstalmentPlans },
      { path: "fiscal-receipts", title: ["Fiscal receipts", "Кассовые чеки"], page: FiscalReceipts },
      { path: "disputes", title: ["Disputes", "Споры"], page: Disputes, item: Dispute },
    ],
    [
      { path: "balance", title: ["Balance", "Баланс"], page: Balance },
      { ...PAYOUTS, item: BankPayout },
      { path: "registers", title: ["Registers", "Реестры"], page: Registers },
    ],
    [
      { path: "terminals", title: ["Terminals", "Терминалы"], page: Terminals, item: Terminal },
      RISK_RULES,
      { path: "own-accounts", title: ["Own acquiring", "Свой эквайринг"], page: OwnAccounts, access: "manage" },
      { path: "card-updates", title: ["Card updates", "Обновление карт"], page: CardUpdates, item: CardUpdate },
    ],
    [
      { path: "api-keys", title: ["API keys", "Ключи API"], page: Keys, access: "manage" },
      { path: "webhooks", title: ["Webhooks", "Вебхуки"], page: Webhooks, item: Endpoint, access: "manage" },
      REQUESTS,
    ],
    [CONTRACT, ROUTING, ...ACCESS],
  ],
  agent: [
    [
      { path: "", title: ["Balance", "Баланс"], page: Balance },
      { path: "bill-payments", title: ["Payments", "Платежи"], page: BillPayments, item: BillPayment },
      { path: "reconciliation", title: ["Reconciliation", "Сверка"], page: Reconciliation },
      PAYOUTS,
      { path: "payments", item: Payment },
    ],
    [{ path: "points", title: ["Points and keys", "Точки и ключи"], page: Points }, REQUESTS],
    [CONTRACT, ROUTING, ...ACCESS],
  ],
  seller: [
    [
      { path: "", title: ["Balance", "Баланс"], page: OwnPage },
      { path: "shares", title: ["Shares", "Доли"], page: OwnPage },
      { path: "payouts", title: ["Payouts", "Выплаты"], page: OwnPage },
      { path: "details", title: ["Details", "Реквизиты"], page: OwnPage },
      ACCOUNT,
    ],
  ],
  operator: [
    [
      { path: "", title: ["Needs attention", "Требует внимания"], page: Stuck },
      REVIEWS,
      { path: "overview", title: ["Gateway overview", "Обзор шлюза"], page: GatewayOverview },
      { path: "parties", title: ["Parties", "Участники"], page: Parties },
      { path: "applications", title: ["Applications", "Заявления"], page: Applications, item: ApplicationFile },
      { path: "links", title: ["Links", "Каналы связи"], page: Links },
    ],
    [
      { path: "days", title: ["Banking day", "Операционный день"], page: Days, item: Day },
      { path: "batches", title: ["Payout batches", "Пакеты выплат"], page: Batches, item: Batch },
      { path: "bank-statements", title: ["Bank statements", "Выписки банка"], page: BankStatements },
      { path: "mismatches", title: ["Mismatches", "Расхождения"], page: Mismatches },
      { path: "transfers", title: ["Transfers from banks", "Поступления от банков"], page: Transfers },
      { path: "corrections", title: ["Corrections", "Исправления"], page: Corrections },
      { path: "rates", title: ["Exchange rates", "Курсы валют"], page: Rates },
    ],
    [
      { path: "settings/tariffs", title: ["Tariffs", "Тарифы"] },
      { path: "settings/services", title: ["Service catalogue", "Каталог услуг"] },
      { path: "routing", title: ["Routing", "Маршрутизация"], page: GatewayRouting },
      { path: "settings/binGroups", title: ["BIN groups", "Группы BIN"] },
      { path: "settings", item: Settings },
      { path: "tariffs", item: Tariff },
      RISK_RULES,
      { path: "stop-list", title: ["Stop list", "Стоп-лист"], page: StopList },
    ],
    ACCESS,
  ],
};

const IN_TEST_MODE = [
  ...[
    "",
    "payments",
    "refunds",
    "customers",
    "payment-links",
    "mandates",
    "subscriptions",
    "instalment-plans",
    "fiscal-receipts",
  ],
  ...["reviews", "sellers", "balance", "webhooks", "requests", "changes"],
];

/** Settings and users are shared with live, and are changed there. */
export const TEST_SECTIONS: Section[][] = [
  ...SECTIONS.merchant.map((group) => group.filter(({ path }) => IN_TEST_MODE.includes(path))),
  [{ path: "keys", title: ["Test keys", "Тестовые ключи"], page: TestKeys, access: "manage" }],
];
