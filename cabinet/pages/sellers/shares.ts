import type { Division } from "../../../server/routes/cabinet/contract.ts";
import type { Column } from "../../parts/columns.ts";
import type { Scope } from "../../scope.ts";
import { t } from "../../text/locale.svelte.ts";

export const shareColumns = ({ money }: Scope): Column<Division["shares"][number]>[] => [
  { title: t("Share", "Доля"), text: (row) => money(row.amount), look: "amount" },
  { title: t("Commission", "Комиссия площадки"), text: (row) => money(row.commission), look: "amount" },
  {
    title: t("Gone back", "Возвращено"),
    text: (row) => row.amount > row.amountRefundable && money(row.amount - row.amountRefundable),
    look: "amount",
  },
  {
    title: t("The seller's", "Продавцу"),
    text: (row) => money(row.net),
    note: (row) => row.held > 0 && `${t("held", "удержано")} ${money(row.held)}`,
    look: "amount",
  },
];
