// The demo services, as the lists of a parties file.

export const PROVIDER = "demo";

const recipient = (name: string, inn: string, account: string) => ({
  ...{ name, inn, kpp: `${inn.slice(0, 4)}01001`, account, support: "8 800 000-00-00" },
  ...{ bank: "АО «Демо Банк», г. Москва", bik: "044500000", correspondentAccount: "30101810000000000000" },
});

const mobile = {
  id: 1,
  code: "mobile",
  name: "Мобильная связь",
  names: { en: "Mobile phone" },
  folder: 1,
  category: 1,
  hotkey: 1,
  ...{ minAmount: "1.00", maxAmount: "15000.00", image: "mobile.png", capabilities: ["templates", "autopayments"] },
  fields: [{ code: "account", name: "Номер телефона", pattern: "[0-9]{10}", maxLength: 10, example: "9131234567" }],
  smsReceipt: "{service}: {amount} руб. зачислено на {account}. Чек {number}.",
  recipient: recipient("ООО «Демо Связь»", "7700000016", "40702810900000000001"),
  paylogic: { handler: "Mobile" },
};

const utilities = {
  ...{ id: 2, code: "utilities", name: "Квартплата", names: { en: "Utilities" }, folder: 3, category: 2 },
  paymentOrders: true,
  maxAmount: "100000.00",
  capabilities: ["templates", "subscriptions"],
  commission: { percent: "1.00", minimum: "10.00" },
  fields: [
    { code: "account", name: "Лицевой счёт", pattern: "[0-9]{5,12}", maxLength: 12, example: "12345678" },
    { code: "electricity_day", name: "Электричество, день", pattern: "[0-9]{1,8}", required: false },
    { code: "electricity_night", name: "Электричество, ночь", pattern: "[0-9]{1,8}", required: false },
    { code: "upkeep_amount", name: "Содержание жилья", isAmount: true },
    { code: "repair_amount", name: "Капитальный ремонт", isAmount: true },
  ],
  regions: [{ id: 22, name: "Алтайский край", kladr: "2200000000000" }],
  cities: [{ id: 1, name: "Барнаул", kladr: "2200000100000", timeZone: "Asia/Barnaul" }],
  properties: [{ code: "district", name: "Район", value: "Центральный" }],
  recipient: recipient("ООО «Демо Управляющая компания»", "2200000019", "40702810200000000002"),
  paylogic: {
    scenario: '<scenario begin="account"><screen id="account" title="Лицевой счёт"/></scenario>',
    scenarios: { en: '<scenario begin="account"><screen id="account" title="Account"/></scenario>' },
  },
};

const internet = {
  ...{ id: 3, code: "internet", name: "Интернет", names: { en: "Internet" }, folder: 1, category: 1, order: 1 },
  fields: [
    { code: "account", name: "Номер договора", pattern: "[0-9A-Za-z-]{3,20}", maxLength: 20, example: "D-1001" },
  ],
  commission: {
    ...{ percent: "10.00", minimum: "1.35", maximum: "50.00" },
    steps: [
      { from: "100.00", percent: "8.00", fixed: "1.00", maximum: "50.00" },
      { from: "1000.00", percent: "5.00" },
      { from: "2000.00", percent: "3.00" },
      { source: "BANKCARD", from: "0.01", percent: "3.00", fixed: "1.00", maximum: "50.00" },
      { source: "BANKCARD", from: "1000.00", percent: "1.00" },
    ],
  },
  recipient: recipient("ООО «Демо Сеть»", "7700000023", "40702810500000000003"),
};

const fines = {
  ...{ id: 4, code: "gibdd", name: "Штрафы ГИБДД", names: { en: "Traffic fines" }, category: 3, cancellations: false },
  type: "budget",
  stateCharges: true,
  paymentOrders: true,
  maxAmount: "60000.00",
  capabilities: ["subscriptions"],
  fields: [
    { code: "penalty_uin", name: "УИН", pattern: "[0-9]{20}|[0-9]{25}", maxLength: 25 },
    ...[
      { code: "purpose", name: "Назначение платежа", maxLength: 210 },
      { code: "payer_fio", name: "ФИО плательщика", maxLength: 100 },
      { code: "payer_status", name: "Статус плательщика", pattern: "[0-9]{2}" },
      { code: "recipient_name", name: "Получатель", maxLength: 160 },
      { code: "recipient_inn", name: "ИНН получателя", format: "inn" },
      { code: "recipient_kpp", name: "КПП", format: "kpp" },
      { code: "recipient_bank_name", name: "Банк получателя", maxLength: 160 },
      { code: "recipient_bank_bik", name: "БИК", format: "bik" },
      { code: "recipient_bank_account", name: "Счёт получателя", format: "account" },
      { code: "recipient_kbk", name: "КБК", format: "kbk" },
      { code: "recipient_oktmo", name: "ОКТМО", format: "oktmo" },
    ].map((field) => ({ ...field, required: false })),
  ],
  recipient: recipient("Демо Казначейство", "7700000030", "03100643000000000004"),
};

const transfer = {
  ...{ id: 5, code: "transfer", name: "Денежный перевод", names: { en: "Money transfer" }, category: 4 },
  info: "После оплаты провайдер запросит карту получателя.",
  commission: { mode: "reverse", percent: "2.00" },
  fields: [
    { code: "account", name: "Код перевода", pattern: "[0-9]{5,12}", maxLength: 12 },
    { code: "card", name: "Карта получателя", required: false },
  ],
};

const loan = {
  id: 6,
  code: "loan",
  name: "Погашение кредита",
  names: { en: "Loan repayment" },
  category: 4,
  providerFee: true,
  fields: [{ code: "account", name: "Номер договора", pattern: "[0-9]{5,20}", maxLength: 20 }],
};

export const DEMO_CATALOGUE = {
  folders: [
    { id: 1, name: "Связь", names: { en: "Telecoms" }, image: "telecoms.png" },
    { id: 2, name: "Дом", names: { en: "Home" }, order: 1 },
    { id: 3, name: "Коммунальные услуги", names: { en: "Utilities" }, parent: 2 },
  ],
  categories: ["Связь", "ЖКХ", "Госпошлины, штрафы", "Финансы"].map((name, order) => ({ id: order + 1, name, order })),
  services: [mobile, utilities, internet, fines, transfer, loan].map((service) => ({ ...service, provider: PROVIDER })),
};
