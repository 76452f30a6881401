// The steps of the operator's long forms, and the lines of help under their fields.
import type { Party, Schema } from "../../../server/routes/cabinet/contract.ts";
import type { Change, Step } from "../../forms/ask.svelte.ts";
import { login } from "../../login.svelte.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";

type Guide = Pick<Change, "schema" | "steps">;

const step = (title: Pair, help: Pair, fields: string[], group?: string): Step => ({
  ...{ title: t(...title), help: t(...help) },
  ...{ fields, group },
});

function helped(schema: Schema, help: Record<string, Pair>): Schema {
  const fields = Object.entries(schema.properties ?? {}).map(([name, field]) => {
    const line = help[name];
    return [name, line ? { ...field, help: t(...line) } : field];
  });
  return { ...schema, properties: Object.fromEntries(fields) };
}

const PARTY_HELP: Record<string, Pair> = {
  number: ["Digits only. It cannot be changed later.", "Только цифры. Изменить его потом нельзя."],
  code: [
    "Latin letters and digits. It cannot be changed later.",
    "Латинские буквы и цифры. Изменить его потом нельзя.",
  ],
  mcc: [
    "Four digits for its trade, such as 5411 for groceries",
    "Четыре цифры вида деятельности, например 5411 — продукты",
  ],
  overdraft: ["How far below zero the deposit may go", "На сколько депозит может уйти в минус"],
  billingDay: ["From 1 to 31. Left empty, it is the product's.", "От 1 до 31. Если пусто — как в продукте."],
};

const merchantSteps = (): Step[] => [
  step(
    ["The company", "Организация"],
    ["Payers see its name on the payment page.", "Название увидят плательщики на странице оплаты."],
    ["name", "number", "mcc", "currency", "website", "state"],
  ),
  step(
    ["What it pays us", "Условия обслуживания"],
    [
      "Choose a product or a tariff. A product brings a tariff, limits and a payout schedule; a tariff chosen here replaces the product's.",
      "Выберите продукт или тариф. Продукт задаёт тариф, лимиты и график выплат; выбранный здесь тариф заменит тариф продукта.",
    ],
    ["product", "tariff", "institution"],
  ),
  step(
    ["Where its money goes", "Куда перечислять деньги"],
    [
      "It is paid once it has an account and a payout schedule, its own or its product's. Both can be added later.",
      "Для выплат нужны счёт и график — свой или из продукта. Их можно добавить позже.",
    ],
    ["standingOrders"],
    "bankAccount",
  ),
  step(
    ["Marketplace", "Маркетплейс"],
    [
      "A platform adds its own sellers, and splits its payments among them. With approval, none is paid until you have checked its bank details.",
      "Площадка сама добавляет продавцов и делит между ними платежи. Если нужно одобрение, продавец не получит выплат, пока вы не проверите его реквизиты.",
    ],
    ["platform", "sellerApproval"],
  ),
];

const agentSteps = (): Step[] => [
  step(
    ["The agent", "Агент"],
    [
      "A company that takes payments for providers' services.",
      "Организация, которая принимает платежи за услуги поставщиков.",
    ],
    ["name", "code", "currency", "emails", "state"],
  ),
  step(
    ["What it sells and earns", "Услуги и вознаграждение"],
    [
      "It earns a percent of each payment, plus a fixed part. It can pay only for the services picked here.",
      "Агент получает процент от платежа и фиксированную часть. Ему доступны только выбранные услуги.",
    ],
    ["services"],
    "reward",
  ),
  step(
    ["What it pays from", "Расчёты"],
    [
      "Its deposit pays for bills. It needs a tariff only if its payers pay through us, by card or SBP.",
      "Платежи списываются с депозита. Тариф нужен, только если плательщики платят через нас картой или по СБП.",
    ],
    ["funding", "tariff", "overdraft", "lowBalance"],
  ),
];

/** Gives a field of a group another label, where the form has a field of the same name beside it. */
function retitled(schema: Schema, group: string, name: string, title: string): Schema {
  const inner = schema.properties?.[group];
  const properties = { ...inner?.properties, [name]: { ...inner?.properties?.[name], title } };
  return { ...schema, properties: { ...schema.properties, [group]: { ...inner, properties } } };
}

export const partyGuide = (kind: Party["kind"], schema: Schema): Guide => ({
  schema: helped(
    kind === "merchant"
      ? retitled(schema, "bankAccount", "name", "payeeName")
      : retitled(schema, "reward", "services", "serviceRewards"),
    PARTY_HELP,
  ),
  steps: kind === "merchant" ? merchantSteps() : agentSteps(),
});

export const tariffGuide = (schema: Schema): Guide => ({
  schema: helped(schema, {
    code: ["Latin letters and digits, such as retail-2", "Латинские буквы и цифры, например retail-2"],
    effectiveFrom: [
      `Left empty, at once. Time zone: ${login.me?.timeZone}.`,
      `Если пусто — сразу. Часовой пояс: ${login.me?.timeZone}.`,
    ],
    percent: ["Such as 2.5", "Например, 2,5"],
  }),
  steps: [
    step(
      ["When it applies", "Когда действует"],
      ["Payments made before then keep their fee.", "Комиссия по прежним платежам не изменится."],
      ["code", "effectiveFrom"],
    ),
    step(
      ["The fee on a payment", "Комиссия с платежа"],
      [
        "The percent plus the fixed part, kept between the minimum and the maximum. Sums are in the merchant's currency.",
        "Процент плюс фиксированная часть, в пределах от минимума до максимума. Суммы — в валюте мерчанта.",
      ],
      ["percent", "fixed", "paidBy", "minimum", "maximum"],
    ),
    step(
      ["Exceptions", "Исключения"],
      [
        "Another price for a scheme, a way to pay or a range of amounts. The first rule that fits applies.",
        "Другая цена для платёжной системы, способа оплаты или диапазона сумм. Действует первое подходящее правило.",
      ],
      ["rules"],
    ),
  ],
});

export const institutionGuide = (schema: Schema): Guide => ({
  schema,
  steps: [
    step(
      ["The company", "Организация"],
      [
        "The head office is the company that runs the gateway. Its name is the payer's on every payout.",
        "Головной офис — организация, которой принадлежит шлюз. Она указана плательщиком в каждой выплате.",
      ],
      ["name", "code"],
    ),
    step(
      ["Its bank account", "Банковский счёт"],
      [
        "Payouts are made from the head office's account, and its statements confirm them. Give at least the INN, the account and the BIK.",
        "Выплаты идут со счёта головного офиса, а его выписки их подтверждают. Укажите хотя бы ИНН, счёт и БИК.",
      ],
      [],
      "requisites",
    ),
  ],
});

export const serviceGuide = (schema: Schema): Guide => ({
  schema: helped(schema, {
    smsReceipt: [
      "Such as “Paid {amount} to {account}”. With no text, no receipt is sent.",
      "Например: «Зачислено {amount} на {account}». Без текста чек не отправляется.",
    ],
  }),
});

/** For a merchant's own account at a bank. */
export const accountGuide = (schema: Schema): Guide => ({
  schema,
  steps: [
    step(
      ["What the bank gave you", "Данные от банка"],
      [
        "They are in the bank's letter or its cabinet. They are checked with the bank once saved, and no money moves.",
        "Они есть в письме банка или в его кабинете. После сохранения мы проверим их в банке; деньги при этом не движутся.",
      ],
      ["url", "terminalKey", "userName", "shopId", "password", "secretKey", "callbackKey", "webhookSecret"],
    ),
    step(
      ["Ways to pay", "Способы оплаты"],
      [
        "Pick only those that your contract with the bank has.",
        "Выберите только те, что есть в вашем договоре с банком.",
      ],
      ["methods"],
    ),
  ],
});
