// The Russian of the refusals about sellers, their shares, transfers and payouts.
export const SELLER_MESSAGES: [RegExp, string][] = [
  [/^The merchant is not a platform; .*/, "мерчант не является площадкой. Это включает оператор"],
  [
    /^Splits need money that the operator receives, .*/,
    "деньги поступают на ваш собственный счёт в банке, поэтому разделить их нельзя",
  ],
  [/^is not one of your sellers$/, "это не ваш продавец"],
  [/^(is a seller that|[Tt]he seller) is suspended$|^The seller's status is suspended$/, "продавец приостановлен"],
  [/^the operator has yet to approve the seller$|^The seller's status is .*/, "оператор ещё не одобрил продавца"],
  [/^is a seller with no inn or no phone, .*/, "у продавца нет ИНН или телефона, а они нужны для чека"],
  [/^must each name their seller by sellerId: .*/, "в чеке не у всех позиций продавцов указан поставщик"],
  [/^is more than the (\d+) that is left of the seller's share$/, "от доли продавца осталось $1 коп."],
  [
    /^leave (\d+) of the amount to the platform, whose own part has (\d+) left$/,
    "на вашу часть приходится $1 коп., а осталось $2 коп.",
  ],
  [/^The seller has stored no card; .*/, "у продавца нет карты. Отправьте ему ссылку для карты"],
  [/^The terminal's bank cannot check a card .*/, "банк терминала не проверяет карты без списания"],
  [/^Whoever gives the money must have it available$/, "у того, кто отдаёт деньги, доступно меньше"],
  [/^The amount is more than what has not been reversed$/, "часть перевода уже отменена"],
  [/^The terminal or merchant is suspended$/, "терминал или мерчант приостановлен"],
  [/^payouts is off, or .*/, "выплаты выключены либо терминал или мерчант приостановлен"],
  [/^Test mode has no banking days, .*/, "в тестовом режиме нет выплат на счёт"],
  [/^must have account, bik and inn, or else iban$/, "нужны счёт, БИК и ИНН либо IBAN"],
  [/^must be 1 to 7$/, "нужно число от 1 до 7"],
  [/^must not be blank$/, "нужно заполнить"],
  [/^cannot be changed for a seller's login$/, "у входа продавца роль не меняется"],
];
