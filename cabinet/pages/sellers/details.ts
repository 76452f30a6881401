// The forms in which a platform says who a seller is, and where and when it is paid.
import type { Entry, Schema, Seller } from "../../../server/routes/cabinet/contract.ts";
import { go } from "../../address.svelte.ts";
import type { Change, Step } from "../../forms/ask.svelte.ts";
import { amountText, choice, form, formatted, TEXT, withMinorAmount } from "../../forms/schemas.ts";
import type { Scope } from "../../scope.ts";
import { badField } from "../../server.svelte.ts";
import { t } from "../../text/locale.svelte.ts";

const LEGAL = ["legalName", "inn", "kpp", "ogrn", "address", "email", "phone"] as const;
const OF_ACCOUNT = ["account", "bik", "inn", "kpp", "bank", "bankCity", "correspondentAccount", "iban", "bic"];

const texts = (names: readonly string[]): Record<string, Schema> =>
  Object.fromEntries(names.map((name) => [name, TEXT]));

const BANK_ACCOUNT = form({}, { ...texts(OF_ACCOUNT), name: { ...TEXT, title: "payeeName" } });

const scheduleField = (): Schema =>
  form(
    { interval: choice(["daily", "weekly", "monthly", "manual"]) },
    {
      day: {
        type: "integer",
        help: t("Of the week, where Monday is 1, or of the month", "Недели (понедельник — 1) или месяца"),
      },
      minimum: { ...formatted("amount"), help: t("A smaller balance waits", "Меньшая сумма ждёт следующего раза") },
    },
  );

const whoStep = (): Step => ({
  title: t("The seller", "Продавец"),
  help: t(
    "A name is enough to give it shares. A fiscal receipt needs its INN and phone.",
    "Чтобы начислять доли, достаточно названия. Для кассовых чеков нужны ИНН и телефон.",
  ),
  fields: ["name", "reference", ...LEGAL],
});

const whereStep = (): Step => ({
  title: t("Where it is paid", "Куда платить"),
  help: t("An account, a BIK and an INN, or else an IBAN.", "Нужны счёт, БИК и ИНН либо IBAN."),
  ...{ fields: [], group: "bankAccount" },
});

const whenStep = (): Step => ({
  title: t("When it is paid", "Когда платить"),
  help: t(
    "What is available goes to its account as a banking day closes.",
    "Доступные деньги уходят на счёт при закрытии операционного дня.",
  ),
  ...{ fields: [], group: "payoutSchedule" },
});

/** A day that is left from another interval is dropped. It may throw a `Refusal`. */
function scheduleIn(value: Entry, currency: string): Entry {
  const { interval, day, minimum } = (value.payoutSchedule ?? {}) as Entry;
  const isSet = minimum !== undefined && !/^0([.,]0*)?$/.test(String(minimum).trim());
  return {
    interval,
    day: interval === "weekly" || interval === "monthly" ? day : undefined,
    minimum: isSet
      ? withMinorAmount({ amount: minimum }, currency, Infinity, "payoutSchedule.minimum").amount
      : undefined,
  };
}

export const adding = ({ api, base, currency }: Scope): Change => ({
  label: t("Add a seller", "Добавить продавца"),
  path: `${api}/sellers`,
  schema: form(
    { name: TEXT },
    {
      reference: { ...TEXT, title: "sellerReference" },
      ...texts(LEGAL),
      bankAccount: BANK_ACCOUNT,
      payoutSchedule: scheduleField(),
    },
  ),
  steps: [whoStep(), whereStep(), whenStep()],
  value: { payoutSchedule: { interval: "daily" } },
  body: (value) => ({ ...value, payoutSchedule: scheduleIn(value, currency) }),
  done({ id, name }, sent) {
    go(`${base}/sellers/${id}`);
    return name === sent.name
      ? t(`${name} is your seller`, `Продавец «${name}» добавлен`)
      : t(`Nobody was added: ${name} has that id already`, `Никто не добавлен: этот код уже у продавца «${name}»`);
  },
});

/** Only what the user has changed is sent, so it undoes nobody else's change. */
export function editing({ api, currency }: Scope, seller: Seller): Change {
  const { interval, day, minimum } = seller.payoutSchedule;
  const names = ["name", ...LEGAL] as const;
  const opened: Entry = {
    ...Object.fromEntries(names.map((name) => [name, seller[name] ?? undefined])),
    payoutSchedule: {
      interval,
      day: day ?? undefined,
      minimum: minimum > 0 ? amountText(minimum, currency) : undefined,
    },
  };
  return {
    label: t("Edit", "Изменить"),
    title: seller.name,
    path: `${api}/sellers/${seller.id}`,
    schema: form({ name: TEXT }, { ...texts(LEGAL), payoutSchedule: scheduleField() }),
    steps: [whoStep(), whenStep()],
    value: structuredClone(opened),
    body(value) {
      if (!value.name) throw badField("name", "is required");
      const changed = names.filter((name) => value[name] !== opened[name]).map((name) => [name, value[name] ?? null]);
      const [before, after] = [opened, value].map((each) => scheduleIn(each, currency));
      return {
        ...Object.fromEntries(changed),
        ...(JSON.stringify(before) !== JSON.stringify(after) && { payoutSchedule: after }),
      };
    },
    done: ({ name }) => `${name}: ${t("saved", "сохранено")}`,
  };
}

export const changingAccount = ({ api }: Scope, seller: Seller): Change => ({
  label: seller.bankAccount ? t("Change the account", "Изменить счёт") : t("Add an account", "Указать счёт"),
  path: `${api}/sellers/${seller.id}`,
  explain: `${seller.name}. ${t(
    "The seller is told by mail. If the operator approves your sellers, payouts wait until it has approved this account.",
    "Продавец получит письмо. Если ваших продавцов одобряет оператор, выплаты подождут, пока он не одобрит этот счёт.",
  )}`,
  schema: form({ bankAccount: BANK_ACCOUNT }),
  steps: [whereStep()],
  value: { bankAccount: { inn: seller.inn ?? undefined, kpp: seller.kpp ?? undefined } },
  body: ({ bankAccount = {} }) => ({ bankAccount }),
  done: ({ status }) =>
    status === "awaiting_approval"
      ? t("The account is saved, and awaits the operator's approval", "Счёт сохранён и ждёт одобрения оператора")
      : t("The account is saved", "Счёт сохранён"),
});

export const askingForCard = ({ api }: Scope, seller: Seller): Change => ({
  label: t("Make a card link", "Создать ссылку для карты"),
  path: `${api}/sellers/${seller.id}/card-links`,
  explain: t(
    `Give the link to ${seller.name} alone. The card that is entered there becomes its card for payouts. Nothing is charged.`,
    `Передайте ссылку только продавцу «${seller.name}». Карта, которую там введут, станет его картой для выплат. Деньги не списываются.`,
  ),
  done(answer) {
    answer.secrets = [{ name: "cardLink", value: answer.url }];
  },
});
