import { html } from "hono/html";
import { CHALLENGE_CODE } from "../../test-cards.ts";
import { type Markup, page } from "../../web/page.ts";
import type { Payment } from "./book.ts";

const TEXT = {
  ru: {
    ...{ card: "Оплата картой", number: "Номер карты", expiry: "Срок действия, ММ/ГГ", pay: "Оплатить" },
    ...{ confirm: "Подтвердить", code: "Код из СМС", hint: "Это тестовый банк. Код:", wrongCode: "Неверный код." },
    ...{ badCard: "Проверьте данные карты.", failed: "Оплата не прошла. Попробуйте другую карту." },
    ...{ back: "Вернуться в магазин", refuse: "Отказаться", paid: "Оплачено", closed: "Этот платёж закрыт" },
  },
  en: {
    ...{ card: "Pay by card", number: "Card number", expiry: "Expiry, MM/YY", pay: "Pay" },
    ...{ confirm: "Confirm", code: "Code from the text message", hint: "This is a test bank. The code is" },
    ...{ wrongCode: "Wrong code.", badCard: "Check the card's details.", failed: "That failed. Try another card." },
    ...{ back: "Back to the shop", refuse: "Refuse", paid: "Paid", closed: "This payment is closed" },
  },
};

const textOf = ({ language }: Payment) => TEXT[language === "en" ? "en" : "ru"];
const alert = (text: string): Markup => html`<p class="bad" role="alert">${text}</p>`;

function bankPage({ language, amount, description }: Payment, title: string, body: Markup): Markup {
  const sum = new Intl.NumberFormat(language, { style: "currency", currency: "RUB", currencyDisplay: "narrowSymbol" });
  const main = html`<main class="bank">
  <p class="brand">Sandbox acquirer T</p>
  <h1>${title}</h1>
  <p>${description}<br><b>${sum.format(amount / 100)}</b></p>
  ${body}
</main>`;
  return page("Sandbox acquirer T", main, language);
}

const backLink = (payment: Payment, url?: string): Markup =>
  html`${url && html`<a href="${url}">${textOf(payment).back}</a>`}`;

export function cardPage(payment: Payment, isMistyped = false): Markup {
  const text = textOf(payment);
  const form = html`<form method="post" action="/tbank/pay/${payment.code}">
    <label>${text.number}<input name="number" autocomplete="cc-number" inputmode="numeric" required></label>
    <label>${text.expiry}<input name="expiry" autocomplete="cc-exp" inputmode="numeric" required></label>
    <label>CVC<input name="cvc" autocomplete="cc-csc" inputmode="numeric" maxlength="4" required></label>
    ${isMistyped ? alert(text.badCard) : payment.status === "AUTH_FAIL" && alert(text.failed)}
    <button type="submit">${text.pay}</button>
  </form>
  ${backLink(payment, payment.urls.fail)}`;
  return bankPage(payment, text.card, form);
}

export function codePage(payment: Payment): Markup {
  const text = textOf(payment);
  const form = html`<form method="post" action="/tbank/acs/code/${payment.code}">
    <label>${text.code}<input name="code" autocomplete="one-time-code" required></label>
    ${payment.challenge?.wrongCodes ? alert(text.wrongCode) : html`<p class="muted">${text.hint} ${CHALLENGE_CODE}</p>`}
    <button type="submit">${text.confirm}</button>
  </form>`;
  return bankPage(payment, text.confirm, form);
}

export function appPage(payment: Payment, wallet: string): Markup {
  const text = textOf(payment);
  const form = html`<form method="post">
    <button type="submit">${text.pay}</button>
    <button name="refuse" value="yes">${text.refuse}</button>
  </form>`;
  return bankPage(payment, wallet, form);
}

export function endPage(payment: Payment): Markup {
  const [text, { rrn, urls }] = [textOf(payment), payment];
  return bankPage(payment, rrn ? text.paid : text.closed, backLink(payment, rrn ? urls.success : urls.fail));
}
