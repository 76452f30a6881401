import type { BankPayout, Party } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { choice, form, formatted, TEXT, withMinorAmount } from "../../forms/schemas.ts";
import type { Column } from "../../parts/columns.ts";
import type { Scope } from "../../scope.ts";
import { formatMoney } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";

/** In Russian, a payout is not "paid" in the word that a bill is. */
export const stageWord = (stage: BankPayout["stage"]): string => (stage === "paid" ? "payout-paid" : stage);

export const returning = ({ number, amount, currency }: BankPayout, path: string): Change => ({
  label: t("Mark as returned", "Отметить возврат"),
  path,
  explain: `${t("Payout", "Выплата")} ${number}, ${formatMoney(amount, currency)}. ${t(
    "Do this only when the bank has refused it or sent the money back: it returns to the balance and is paid out again.",
    "Только если банк отклонил её или вернул деньги: они снова попадут на баланс и будут выплачены ещё раз.",
  )}`,
  schema: form({ reason: TEXT }),
  isDangerous: true,
});

export const payingNow = ({ id, kind, name, currency }: Party): Change => ({
  label: t("Pay out now", "Выплатить сейчас"),
  path: `/parties/${id}/pay-now`,
  explain: `${name}. ${t(
    "The money leaves the balance at once, in a batch of its own that you then give to the bank.",
    "Деньги сразу спишутся с баланса в отдельный пакет, который нужно передать в банк.",
  )}`,
  schema: form(
    { reference: { ...TEXT, title: "orderReference" } },
    {
      amount: { ...formatted("amount"), title: "partAmount" },
      ...(kind === "agent" && { source: { ...choice(["balance", "rewards"]), default: "balance" } }),
    },
  ),
  body: (value) => (value.amount === undefined ? value : withMinorAmount(value, currency)),
  done: ({ outcome, number, amount }) =>
    outcome === "repeated"
      ? t(`It was ordered before, as payout ${number}`, `Это уже было сделано: выплата ${number}`)
      : `${t(`Payout ${number} is prepared`, `Выплата ${number} подготовлена`)}: ${formatMoney(Number(amount), currency)}`,
});

/** A merchant's own, or with `sellerId` a seller's. `whose` says where the money goes, and how much there is. */
export const askingForPayout = ({ api, currency, money, date }: Scope, whose: string, sellerId?: string): Change => ({
  label: sellerId ? t("Pay out to the account", "Выплатить на счёт") : t("Ask for a payout", "Запросить выплату"),
  path: `${api}/bank-payouts`,
  explain: `${whose} ${t(
    "The money leaves the balance at once, with any fee, and goes to the bank in the batch of today's banking day.",
    "Деньги и комиссия, если она есть, сразу спишутся с баланса. В банк выплата уйдёт в пакете текущего операционного дня.",
  )}`,
  schema: form({}, { amount: { ...formatted("amount"), title: "partAmount" } }),
  body: (value) => ({ ...(value.amount === undefined ? value : withMinorAmount(value, currency)), sellerId }),
  done({ number, amount, payOn }) {
    const [sum, day] = [money(Number(amount)), date(String(payOn))];
    return t(`Payout ${number}, of ${sum}, is to be paid on ${day}`, `Выплата ${number} на ${sum} назначена на ${day}`);
  },
});

/** A standing order's has no note. */
export function originOf({ standingOrder }: BankPayout): string | false {
  if (standingOrder === "on-demand") return t("Ordered by the operator", "По распоряжению оператора");
  return standingOrder === "on-request" && t("On request", "По запросу");
}

export const payoutColumns = ({ may, money, date }: Scope, href: Column<BankPayout>["href"]): Column<BankPayout>[] => [
  {
    title: t("Amount", "Сумма"),
    text: (row) => money(row.amount, row.currency),
    href,
    note: (row) => row.fee > 0 && `${t("fee", "комиссия")} ${money(row.fee, row.currency)}`,
    look: "amount",
  },
  { title: t("Status", "Статус"), status: (row) => stageWord(row.stage), note: (row) => row.returnReason },
  { title: t("Pay date", "Дата выплаты"), text: (row) => date(row.paidOn ?? row.payOn), note: originOf, look: "short" },
  { title: t("Money up to", "За дни по"), text: (row) => date(row.bankingDay), look: "short" },
  { title: t("Account", "Счёт"), text: (row) => `…${row.account}` },
  {
    title: t("Number", "Номер"),
    text: (row) => row.number,
    href: (row) => may("operator") && `${ROOT}/batches/${row.number}`,
  },
];
