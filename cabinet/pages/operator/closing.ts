// Closing and reopening a contract, each as a form.
import type { ClosingPage } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { FLAG, form, TEXT } from "../../forms/schemas.ts";
import { formatMoney } from "../../text/format.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";

type Unfinished = ClosingPage["unfinished"][number];

/** Each with the party's page on which it can be seen and ended. */
const UNFINISHED: Record<string, [title: Pair, page?: string]> = {
  "open-payments": [["Payments or payouts that are still open", "Незавершённые платежи и выплаты"], "payments"],
  holds: [["Holds", "Блокировки"], "payments"],
  "undecided-transactions": [["Transactions with no final result", "Операции без итога"]],
  "open-disputes": [["Open disputes", "Открытые споры"], "disputes"],
  "live-plans": [["Instalment plans with a debt", "Непогашенные рассрочки"], "instalment-plans"],
  "live-subscriptions": [["Subscriptions", "Подписки"], "subscriptions"],
  "live-mandates": [["Active mandates", "Действующие согласия"], "mandates"],
  "open-bills": [["Bill payments that have not ended", "Незавершённые платежи поставщикам"], "bill-payments"],
  "bill-subscriptions": [["Subscriptions to bills", "Подписки на счета"]],
  "unsettled-sellers": [
    ["Sellers with a balance or a held share", "Продавцы с остатком или удержанной долей"],
    "sellers",
  ],
  "open-bank-payouts": [
    ["Bank payouts that the bank has not confirmed", "Выплаты на счёт, не подтверждённые банком"],
    "balance",
  ],
  "merchant-receivable": [["Balance", "Остаток"], "balance"],
  "awaiting-enrolment": [["Awaiting enrolment", "Ожидает зачисления"], "balance"],
  "rolling-reserve": [["Rolling reserve", "Резерв"], "balance"],
  "refunds-in-flight": [["Refunds in flight", "Возвраты в пути"], "balance"],
  "payouts-in-flight": [["Payouts in flight", "Выплаты в пути"], "balance"],
  "fees-owed": [["Fees that it owes", "Неоплаченные комиссии"], "balance"],
  "agent-deposit": [["Deposit", "Депозит"]],
};

export function inWords({ kind, value, currency }: Unfinished): { text: string; page?: string } {
  const [[en, ru], page] = UNFINISHED[kind] ?? [[kind, kind]];
  return { text: `${t(en, ru)}: ${currency ? formatMoney(value, currency) : value}`, page };
}

/** Closing can end these itself. */
export const isConsent = ({ kind }: Unfinished): boolean =>
  ["live-mandates", "live-subscriptions", "bill-subscriptions"].includes(kind);

/** With no `store` or `terminal`, it is the party's own contract. */
interface Subject {
  api: string;
  name: string;
  store?: string;
  terminal?: string;
}

export function closingOf({ api, name, store }: Subject, unfinished: readonly Unfinished[]): Change {
  const left = unfinished.map((each) => inWords(each).text).join("; ");
  return {
    label: store ? t("Close the store", "Закрыть магазин") : t("Close the contract", "Закрыть договор"),
    path: `${api}/close`,
    explain: [
      t(`${name} will take no more payments.`, `${name}: приём платежей прекратится.`),
      left && `${t("Still unfinished", "Не завершено")}: ${left}.`,
    ].join(" "),
    schema: form({ reason: TEXT }, unfinished.some(isConsent) ? { cancelMandates: FLAG } : {}),
    body: (value) => ({ ...value, store }),
    done: () => t(`${name} is closed`, `${name}: договор закрыт`),
    isDangerous: true,
  };
}

export const reopeningOf = ({ api, name, store, terminal }: Subject): Change => ({
  label: t("Reopen", "Возобновить"),
  path: `${api}/reopen`,
  explain: t(
    `${name} comes back suspended. Set its state to active when it may take payments.`,
    `${name}: договор станет приостановленным. Чтобы разрешить платежи, измените его состояние.`,
  ),
  schema: form({ reason: TEXT }),
  body: (value) => ({ ...value, store, terminal }),
  done: () => t(`${name} is reopened, and suspended`, `${name}: договор возобновлён и приостановлен`),
});
