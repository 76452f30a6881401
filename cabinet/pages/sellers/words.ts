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

/** When a seller that nothing holds back gets its money. */
export function timingOf(seller: Seller, currency: string): string {
  if (!seller.bankAccount || seller.payoutSchedule.interval === "manual")
    return t("It is paid out only when the platform asks.", "Выплаты — только по запросу площадки.");
  const schedule = scheduleOf(seller, currency).toLowerCase();
  return t(
    `Payouts: ${schedule}. Each is made as a working day opens, so a weekend's money waits until then.`,
    `Выплаты: ${schedule}. Они формируются в начале рабочего дня, поэтому деньги за выходные ждут до него.`,
  );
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

/** Whom a transfer names: the account's holder if that was given, and else the seller by its official name. */
const payeeFactOf = ({ name, legalName }: Seller, account: { name?: string | null } | null): Fact => [
  t("Payee", "Получатель"),
  account && (account.name ?? legalName ?? name),
];

const OF_ACCOUNT = ["inn", "kpp", "account", "iban", "bank", "bankCity", "bik", "bic", "correspondentAccount"] as const;

/** All that a bank is told. */
export const payeeFactsOf = (seller: Seller, { bankAccount, card }: Payee): Fact[] => [
  payeeFactOf(seller, bankAccount),
  ...OF_ACCOUNT.map((field): Fact => [labelOf(field), bankAccount?.[field]]),
  [word("card"), card],
];

/** As much as the platform is shown. */
export function maskedFactsOf(seller: Seller): Fact[] {
  const { bankAccount, payoutCard } = seller;
  return [
    payeeFactOf(seller, bankAccount),
    [labelOf("account"), bankAccount && `…${bankAccount.account}`],
    ...(["bank", "bik", "bic"] as const).map((field): Fact => [labelOf(field), bankAccount?.[field]]),
    [word("card"), payoutCard?.mask],
  ];
}
