import type { BalanceTransaction } from "../../../server/routes/cabinet/contract.ts";
import type { Column } from "../../parts/columns.ts";
import type { Scope } from "../../scope.ts";
import { lookUp, type Pair, t } from "../../text/locale.svelte.ts";
import { MONEY_WORDS } from "../../text/money-words.ts";

const TYPES: Record<BalanceTransaction["type"], Pair> = {
  payment: ["Payment", "Оплата"],
  cancellation: ["Cancellation", "Отмена"],
  refund: ["Refund", "Возврат"],
  refund_cancellation: ["A refund taken back", "Отмена возврата"],
  chargeback: ["Chargeback", "Списание по спору"],
  chargeback_reversal: ["A chargeback given back", "Возмещение по спору"],
  dispute_fee: ["Dispute fee", "Сбор за спор"],
  bank_refusal: ["Refused by the bank", "Отказ банка"],
  card_payout: ["Payout to a card", "Выплата на карту"],
  bank_payout: ["Bank payout", "Выплата на счёт"],
  bank_payout_return: ["A payout that came back", "Возврат выплаты"],
  payout_fee: ["Payout fee", "Комиссия за выплату"],
  monthly_fee: ["Monthly fee", "Абонентская плата"],
  minimum_fee: ["Top-up to the minimum fee", "Доплата до минимальной комиссии"],
  top_up: ["Paid in by you", "Пополнение"],
  correction: ["Correction", "Исправление"],
  share: MONEY_WORDS.share,
  share_release: MONEY_WORDS["share-release"],
  share_cancellation: MONEY_WORDS["share-cancellation"],
  share_refund: MONEY_WORDS["share-refund"],
  share_refund_return: MONEY_WORDS["share-refund-return"],
  share_chargeback: MONEY_WORDS["share-chargeback"],
  share_chargeback_return: MONEY_WORDS["share-chargeback-return"],
  transfer: MONEY_WORDS.transfer,
  transfer_reversal: MONEY_WORDS["transfer-reversal"],
  seller_payout: MONEY_WORDS["seller-payout"],
  seller_payout_return: MONEY_WORDS["seller-payout-return"],
  other: ["Other", "Прочее"],
  reserve_kept: ["Kept in the reserve", "Удержано в резерв"],
  reserve_released: ["Released from the reserve", "Возвращено из резерва"],
  brought_forward: ["Left from the payout before", "Остаток после прошлой выплаты"],
  carried_forward: ["Left for the next payout", "Остаток до следующей выплаты"],
};

export const typeInWords = ({ type }: { type: string }): string => lookUp(TYPES, type);

export const sumColumns = <Row extends BalanceTransaction>(
  { money }: Scope,
  feeTitle = t("Fee", "Комиссия"),
): Column<Row>[] => [
  { title: t("Amount", "Сумма"), text: (row) => money(row.amount), look: "amount" },
  { title: feeTitle, text: (row) => row.fee !== 0 && money(row.fee), look: "amount" },
  { title: t("Net", "Итого"), text: (row) => money(row.net), look: "amount" },
];
