// A seller's state, schedule and details, in words.
import type { Payee, Seller, SellerFunds } from "../../../server/routes/cabinet/contract.ts";
import { formatMoney } from "../../text/format.ts";
import { labelOf } from "../../text/labels.ts";
import { t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

export type Fact = [title: string, value: string | null | undefined];

export const statusOf = ({ status }: Seller): string => (status === "awaiting_approval" ? "seller-unapproved" : status);

/** 1 January 2024 was a Monday. */
const weekdayOf = (day: number): string =>
  new Date(Date.UTC(2024, 0, day)).toLocaleDateString(t("en-GB", "ru-RU"), { weekday: "long", timeZone: "UTC" });

export function scheduleOf({ payoutSchedule: { interval, day, minimum } }: Seller, currency: string): string {
  const when = day && (interval === "weekly" ? weekdayOf(day) : t(`on day ${day}`, `${day}-го числа`));
  const least = minimum > 0 && `${t("from", "от")} ${formatMoney(minimum, currency)}`;
  return [word(interval), when, least].filter(Boolean).join(", ");
}

export const figuresOf = (funds: SellerFunds): [string, number][] => [
  [t("Available", "Доступно"), funds.available],
  [t("Held until released", "Удержано площадкой"), funds.held],
  [word("awaiting-enrolment"), funds.awaitingEnrolment],
  [word("rolling-reserve"), funds.rollingReserve],
  [t("Debt", "Долг"), funds.debt],
];

export const legalFactsOf = (seller: Seller): Fact[] =>
  (["legalName", "inn", "kpp", "ogrn", "address", "email", "phone"] as const).map((name) => [
    labelOf(name),
    seller[name],
  ]);

const OF_ACCOUNT = ["inn", "kpp", "account", "iban", "bank", "bankCity", "bik", "bic", "correspondentAccount"] as const;

/** All that a bank is told. */
export const payeeFactsOf = ({ name, legalName }: Seller, { bankAccount, card }: Payee): Fact[] => [
  [t("Payee", "Получатель"), bankAccount && (bankAccount.name ?? legalName ?? name)],
  ...OF_ACCOUNT.map((field): Fact => [labelOf(field), bankAccount?.[field]]),
  [word("card"), card],
];

/** As much as the platform is shown. */
export const maskedFactsOf = ({ name, legalName, bankAccount, payoutCard }: Seller): Fact[] => [
  [t("Payee", "Получатель"), bankAccount && (bankAccount.name ?? legalName ?? name)],
  [labelOf("account"), bankAccount && `…${bankAccount.account}`],
  ...(["bank", "bik", "bic"] as const).map((field): Fact => [labelOf(field), bankAccount?.[field]]),
  [word("card"), payoutCard?.mask],
];
