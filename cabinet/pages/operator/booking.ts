// Money that moved outside the gateway, which the operator enters once for each reference.
import type { Entry } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { FLAG, form, formatted, TEXT, withMinorAmount } from "../../forms/schemas.ts";
import { t } from "../../text/locale.svelte.ts";

interface Booking extends Pick<Change, "label" | "path" | "explain" | "value"> {
  currency: string;
  /** A mistake in it can be booked back. */
  isReversible?: boolean;
}

export const booking = ({ currency, isReversible, ...change }: Booking): Change => ({
  ...change,
  schema: form({ amount: formatted("amount"), reference: TEXT }, isReversible ? { isReverse: FLAG } : {}),
  body: (value) => withMinorAmount(value, currency),
  done: ({ outcome }: Entry) =>
    outcome === "repeated"
      ? t("It had been booked already, so nothing changed", "Это уже было проведено, ничего не изменилось")
      : t("Booked", "Проведено"),
});

export const bookingsOn = (path: string, currency: string): Change[] => [
  booking({
    label: t("Book a refund made at the bank", "Учесть возврат из кабинета банка"),
    path: `${path}/book-refund`,
    explain: t(
      "Only for a refund that has been made in the bank's own cabinet. Nothing is sent to the bank, and the merchant is told. This cannot be undone.",
      "Только для возврата, уже сделанного в кабинете банка. В банк ничего не отправляется, продавец получит уведомление. Это необратимо.",
    ),
    currency,
  }),
  booking({
    label: t("Book a chargeback", "Учесть чарджбэк"),
    path: `${path}/book-chargeback`,
    explain: t(
      "Only once the bank has taken the money for good. It is entered as a lost dispute, with the chargeback fee. This cannot be undone.",
      "Только если банк окончательно списал деньги. Будет записан проигранный спор и комиссия за чарджбэк. Это необратимо.",
    ),
    currency,
  }),
];
