import { z } from "zod";
import {
  type Field,
  ibanFault,
  inSepaLetters,
  inWindows1251,
  losesLetters,
  readWith,
} from "../../../platform/readers/index.ts";
import { plainText } from "../../../platform/text.ts";
import { currencyCode, isCurrency } from "../../money/index.ts";
import { type Fault, numberText, requisiteFaults, requisites } from "./requisites.ts";

function isIban(text: string): boolean {
  if (!/^[A-Z]{2}\d{2}[A-Z\d]{11,30}$/.test(text)) return false;
  const digits = (text.slice(4) + text.slice(0, 4)).replace(/[A-Z]/g, (letter) => String(Number.parseInt(letter, 36)));
  return BigInt(digits) % 97n === 1n;
}

/** A Russian account with its bank's BIK, or an IBAN. The name is by default its owner's. */
const details = () =>
  z
    .strictObject({
      name: plainText(160),
      inn: requisites.inn,
      kpp: requisites.kpp,
      account: requisites.account,
      bik: requisites.bik,
      bank: plainText(160),
      bankCity: plainText(100),
      correspondentAccount: requisites.account,
      iban: numberText.refine(isIban, "must be an IBAN with the right check digits"),
      bic: numberText.regex(/^[A-Z]{6}[A-Z2-9][A-NP-Z\d]([A-Z\d]{3})?$/, "must be a BIC of 8 or 11 characters"),
    })
    .partial()
    .refine(({ account, bik, inn, iban }) => (iban ? !account : account && bik && inn), {
      error: "must have account, bik and inn, or else iban",
    });
export type BankAccountSettings = z.output<ReturnType<typeof details>>;

/** Its bank reads Latin letters only. */
export const isAbroad = ({ iban }: BankAccountSettings): boolean => iban !== undefined && !iban.startsWith("RU");

/** `bankCity`, or else the town that follows the name, as in `АО «Банк», г. Москва`. */
export const bankCityOf = ({ bank = "", bankCity }: BankAccountSettings): string | undefined =>
  bankCity ?? /(?<=[\s,])г(\. ?| )\p{Lu}[\p{L} -]*$/iu.exec(bank)?.[0];

/** Why a bank would refuse a transfer by these details, or send it astray. */
export function bankAccountFaults(account: BankAccountSettings, currency: string | undefined): Fault[] {
  const { name, iban } = account;
  const isNameLost = name !== undefined && losesLetters(name, isAbroad(account) ? inSepaLetters : inWindows1251);
  const others = {
    iban: iban && ibanFault(iban),
    name: isNameLost && "cannot be spelled in the letters that its bank reads",
  };
  return [
    ...requisiteFaults(account, currency),
    ...Object.entries(others).flatMap(([field, message]): Fault[] => (message ? [[field, message]] : [])),
  ];
}

const STRICT = details();

function check(given: unknown, currency: string | undefined, { refuse, warn }: Pick<Field, "refuse" | "warn">): void {
  const account = STRICT.safeParse(given).data;
  if (!account) return;
  for (const [field, message] of bankAccountFaults(account, currency && isCurrency(currency) ? currency : undefined))
    refuse(message, field);
  if (account.iban) return;
  const lacking = {
    bank: account.bank,
    bankCity: bankCityOf(account),
    correspondentAccount: account.correspondentAccount,
  };
  const names = Object.entries(lacking).flatMap(([field, value]) => (value ? [] : field));
  if (names.length > 0) warn(`has no ${names.join(", ")}; some banks refuse a payment order without them`);
  if (account.inn?.length === 12 && (account.kpp ?? "0") !== "0")
    warn("is given, but a person's INN has no KPP", "kpp");
}

export const bankAccountSchema = readWith(details(), (given, field) => {
  check(given, field.currency, field);
  return given;
});

/** By currency. */
export const payoutAccountsSchema = readWith(z.record(currencyCode, STRICT), (given, { refuse, warn }) => {
  for (const [currency, account] of Object.entries(given ?? {})) {
    const within = (note: Field["warn"]) => (message: string, inner?: string) =>
      note(message, inner ? `${currency}.${inner}` : currency);
    check(account, currency, { refuse: within(refuse), warn: within(warn) });
  }
  return given;
});
