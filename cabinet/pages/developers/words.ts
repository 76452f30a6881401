// The scopes of keys and the kinds of event, in words.
import type { EventSubject, KeyScope, Schema } from "../../../server/routes/cabinet/contract.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";

const SCOPES: Record<KeyScope | "*", Pair> = {
  "*": ["Everything", "Всё"],
  "payments:read": ["See payments", "Видеть платежи"],
  "payments:write": ["Take payments", "Принимать платежи"],
  "refunds:write": ["Refund", "Делать возвраты"],
  "balance:read": ["See the balance", "Видеть баланс"],
  "payouts:read": ["See payouts to cards", "Видеть выплаты на карты"],
  "payouts:write": ["Pay out to cards and bank accounts", "Делать выплаты на карты и счета"],
  "payment-links:read": ["See payment links", "Видеть платёжные ссылки"],
  "payment-links:write": ["Manage payment links", "Управлять платёжными ссылками"],
  "customers:read": ["See customers", "Видеть покупателей"],
  "customers:write": ["Manage customers", "Управлять покупателями"],
  "erasures:write": ["Erase payers' data", "Стирать данные плательщиков"],
  "mandates:read": ["See mandates", "Видеть согласия"],
  "mandates:write": ["Charge and cancel mandates", "Списывать по согласиям и отменять их"],
  "subscriptions:read": ["See subscriptions", "Видеть подписки"],
  "subscriptions:write": ["Manage subscriptions", "Управлять подписками"],
  "instalments:read": ["See instalment plans", "Видеть рассрочки"],
  "instalments:write": ["Manage instalment plans", "Управлять рассрочками"],
  "saved-cards:read": ["See saved cards", "Видеть сохранённые карты"],
  "saved-cards:write": ["Delete saved cards", "Удалять сохранённые карты"],
  "account-updater:read": ["See card updates", "Видеть обновления карт"],
  "account-updater:write": ["Ask for card updates", "Запрашивать обновления карт"],
  "receipts:read": ["See fiscal receipts", "Видеть кассовые чеки"],
  "receipts:write": ["Make fiscal receipts", "Пробивать кассовые чеки"],
  "disputes:read": ["See disputes", "Видеть споры"],
  "disputes:write": ["Answer disputes", "Отвечать по спорам"],
  "sellers:read": ["See sellers and their money", "Видеть продавцов и их деньги"],
  "sellers:write": ["Manage sellers and their bank details", "Управлять продавцами и их реквизитами"],
  "transfers:read": ["See transfers", "Видеть переводы продавцам"],
  "transfers:write": ["Transfer, and release shares", "Делать переводы и передавать доли"],
  "events:read": ["See events", "Видеть события"],
  "events:write": ["Resend events", "Повторять события"],
  "webhooks:read": ["See webhook endpoints", "Видеть адреса вебхуков"],
  "webhooks:write": ["Manage webhook endpoints", "Управлять адресами вебхуков"],
  "keys:read": ["See keys", "Видеть ключи"],
  "keys:write": ["Manage keys", "Управлять ключами"],
};

const EVENTS: Record<`${EventSubject}.*` | "*", Pair> = {
  "*": ["Everything", "Все события"],
  "payment.*": ["Payments and declines", "Платежи и отказы"],
  "refund.*": ["Refunds", "Возвраты"],
  "subscription.*": ["Subscriptions", "Подписки"],
  "mandate.*": ["Mandates", "Согласия"],
  "instalment-plan.*": ["Instalment plans", "Рассрочки"],
  "dispute.*": ["Disputes", "Споры"],
  "fiscal-receipt.*": ["Fiscal receipts", "Кассовые чеки"],
  "payout.*": ["Payouts to cards", "Выплаты на карты"],
  "bank-payout.*": ["Bank payouts", "Выплаты на счёт"],
  "seller.*": ["Sellers", "Продавцы"],
  "transfer.*": ["Shares and transfers", "Доли и переводы"],
  "saved-card.*": ["Saved cards", "Сохранённые карты"],
  "account-update.*": ["Card updates", "Обновления карт"],
  "updater-registration.*": ["Registrations for card updates", "Подключения к обновлению карт"],
};

const titlesOf = (table: Record<string, Pair>): Record<string, string> =>
  Object.fromEntries(Object.entries(table).map(([code, pair]) => [code, t(...pair)]));

/** A single type of event has no words: a developer chose it by its name. */
const listIn = (table: Record<string, Pair>) => (codes: string[]) =>
  codes.map((code) => titlesOf(table)[code] ?? code).join(", ");

export const scopesField = (): Schema => ({ type: "array", titles: titlesOf(SCOPES) });
export const eventsField = (): Schema => ({ type: "array", titles: titlesOf(EVENTS) });
export const scopesInWords = listIn(SCOPES);
export const eventsInWords = listIn(EVENTS);
