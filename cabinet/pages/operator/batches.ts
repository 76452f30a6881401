import type { BatchPage, BatchRow } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import type { Column } from "../../parts/columns.ts";
import { formatDate, formatMoney } from "../../text/format.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { stageWord } from "../money/payouts.ts";

const nameOf = ({ id, amount, currency }: BatchRow): string =>
  `${t("Batch", "Пакет")} ${id}, ${formatMoney(amount, currency)}.`;

export function latenessOf({ isLate, stage }: BatchRow): string | false {
  if (!isLate) return false;
  return stage === "prepared"
    ? t("Its day has passed, and it is not marked as given to the bank", "Срок прошёл, а передача в банк не отмечена")
    : t("No statement shows it paid yet", "В выписках выплаты до сих пор нет");
}

export const countsOf = ({ counts }: BatchRow): string =>
  Object.entries(counts)
    .flatMap(([stage, count]) =>
      count > 0 ? `${word(stageWord(stage as BatchRow["stage"])).toLowerCase()}: ${count}` : [],
    )
    .join(", ");

export const handingOver = (batch: BatchRow): Change | false =>
  batch.stage === "prepared" && {
    label: t("The bank has it", "Передан в банк"),
    path: `/batches/${batch.id}/hand-over`,
    explain: `${nameOf(batch)} ${t("Note this once you have uploaded its file to the bank.", "Отметьте это, когда загрузите его файл в банк.")}`,
    done: () => t("The batch is with the bank", "Пакет передан в банк"),
  };

export const confirming = (batch: BatchRow): Change | false =>
  batch.stage === "with_bank" && {
    label: t("The bank has paid it", "Банк выплатил"),
    path: `/batches/${batch.id}/confirm`,
    explain: `${nameOf(batch)} ${t(
      "Only if you have seen that at the bank, and cannot load its statement. This cannot be undone.",
      "Только если вы убедились в этом в банке, а загрузить выписку нельзя. Это необратимо.",
    )}`,
    done: ({ paid }) => `${t("Payouts that are now paid", "Отмечено выплат")}: ${paid}`,
  };

export const batchColumns = (): Column<BatchRow>[] => [
  { title: t("Batch", "Пакет"), text: (row) => row.id, href: (row) => `${ROOT}/batches/${row.id}`, look: "short" },
  { title: t("Stage", "Этап"), status: (row) => stageWord(row.stage), note: latenessOf },
  { title: t("Payouts", "Выплаты"), text: countsOf },
  { title: t("Pay date", "Дата выплаты"), text: (row) => formatDate(row.payOn), look: "short" },
  { title: t("Amount", "Сумма"), text: (row) => formatMoney(row.amount, row.currency), look: "amount" },
];

type Paid = BatchPage["payouts"][number];

export function payeeColumn(): Column<Paid> {
  const whoOf = ({ party, sellerName }: Paid): string | undefined =>
    sellerName && t(`${sellerName}, a seller of ${party?.name}`, `${sellerName}, продавец площадки «${party?.name}»`);
  return {
    title: t("Payee", "Получатель"),
    text: (row) => row.payee,
    href: ({ party, sellerId }) =>
      party && `${ROOT}/parties/${party.id}/${sellerId ? `sellers/${sellerId}?tab=payouts` : "bank-payouts"}`,
    note: (row) => [whoOf(row), `…${row.account}`].filter(Boolean).join(", "),
  };
}
