// The ledger's accounts in words.
import { lookUp, type Pair } from "./locale.svelte.ts";
import { word } from "./words.ts";

const ACCOUNTS: Record<string, Pair> = {
  "merchant-receivable": ["The party's balance", "Баланс участника"],
  "agent-deposit": ["The agent's deposit", "Депозит агента"],
  "fees-owed": ["Fees that the merchant owes", "Комиссия к оплате мерчантом"],
  "fee-income": ["Our fees", "Наша комиссия"],
  "write-offs": ["Write-offs", "Списания"],
  "settlement-differences": ["Settlement differences", "Разницы в расчётах"],
  "bank-fees": ["Our bank's fees", "Комиссии нашего банка"],
  "scheme-charges": ["Counterparties' charges", "Удержания контрагентов"],
  "interchange-expense": ["Interchange paid", "Уплаченный интерчейндж"],
  "interchange-income": ["Interchange received", "Полученный интерчейндж"],
  "fx-margin": ["Exchange margin", "Курсовая маржа"],
  "payout-bank": ["Bank account: payouts", "Счёт в банке: выплаты"],
  "receipts-bank": ["Bank account: receipts", "Счёт в банке: поступления"],
  "deposit-bank": ["Bank account: deposits", "Счёт в банке: депозиты"],
  "refunds-in-flight": ["Refunds under way", "Возвраты в пути"],
  "payouts-in-flight": ["Payouts to cards under way", "Выплаты на карты в пути"],
  "awaiting-enrolment": ["Awaiting enrolment", "Ожидает зачисления"],
  "rolling-reserve": ["Rolling reserve", "Резерв"],
  "seller-transit": ["On its way between platforms and sellers", "В пути между площадками и продавцами"],
  "held-shares": ["Sellers' shares that are held", "Удержанные доли продавцов"],
  "unclaimed-funds": ["To go back to payers", "К возврату плательщикам"],
  "paid-direct": ["Paid to merchants by their own banks", "Перечислено мерчантам их банками"],
  "unclaimed-direct": ["To go back from merchants' own banks", "К возврату из банков мерчантов"],
  "direct-bank": ["Merchants' own bank accounts", "Собственные счета мерчантов"],
  "bills-reserved": ["Set aside for bills, from deposits", "Резерв под платежи из депозитов"],
  "bills-prepaid": ["Set aside for bills, from payers", "Резерв под платежи из денег плательщиков"],
  "agent-rewards": ["Agents' rewards", "Вознаграждение агентов"],
  "provider-payable": ["Owed to provider", "Долг поставщику"],
  "pos-receivable": ["Due for POS payments from", "К получению по POS-терминалам от"],
  "outgoing-suspense": ["Not settled yet by", "Ожидает расчёта:"],
  "unmatched-suspense": ["Unmatched lines of", "Несопоставленные строки"],
  "fx-trade": ["Currency position", "Валютная позиция"],
  "fx-revaluation": ["Revaluation", "Переоценка"],
  branch: ["Settled with institution", "Расчёты с подразделением"],
  total: ["Total", "Итого"],
  nostro: ["Settled with", "Расчёты с"],
  "nostro-suspense": ["Difference in the totals of", "Разница в итогах"],
};

/** Such as "Settled with Visa" for `nostro/visa`. */
export function accountName(account: string): string {
  const [family = "", ...whose] = account.split("/");
  return [lookUp(ACCOUNTS, family), ...whose.map(word)].join(" ");
}
