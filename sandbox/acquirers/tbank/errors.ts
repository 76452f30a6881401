import type { z } from "zod";

const MESSAGES = {
  1: "Параметры не сопоставлены",
  2: "Отсутствуют обязательные параметры",
  8: "Неверный статус транзакции",
  10: "Метод Charge заблокирован для данного терминала",
  12: "Неверный параметр RedirectDueDate",
  20: "Ошибка повторного идентификатора заказа",
  99: "Попробуйте повторить попытку позже",
  101: "Не пройдена идентификация 3DS",
  104: "Ошибка выполения рекуррента",
  204: "Неверный токен. Проверьте пару TerminalKey/SecretKey",
  205: "Неверный токен. Проверьте пару TerminalKey/SecretKey",
  207: "Параметр DATA превышает максимально допустимый размер",
  208: "Наименование ключа из параметра DATA превышает максимально допустимый размер",
  209: "Значение ключа из параметра DATA превышает максимально допустимый размер",
  211: "Неверный формат IP",
  243: "Ошибка шифрования карточных данных",
  244: "Ошибка сопоставления карточных данных",
  251: "Неверная сумма. Сумма должна быть больше или равна 100 копеек",
  255: "Платеж не найден",
  309: "Поле Receipt не должно быть пустым",
  310: "Параметр Quantity имеет слишком много знаков",
  324: "Указанный тип отмены не может быть выполнен по операции",
  329: "email или Phone обязательны при передаче чека",
  330: "Сумма в запросе больше чем в оригинальной транзакции",
  334: "Суммы в чеке и в платеже не совпадают",
  335: "OrderId не найден для TerminalKey",
  386: "markQuantity заполняется только для дробного расчета за штучный маркированный товар",
  503: "CustomerKey не найден",
  642: "Проверьте номер карты",
  1005: "Платеж отклонен банком, выпустившим карту",
  1006: "Платеж не прошел",
  1012: "Банк, который выпустил карту, отклонил платеж",
  1043: "Банк, который выпустил карту, считает платеж подозрительным",
  1051: "Недостаточно средств на карте.",
  1054: "Истек срок действия карты",
  1096: "Системная ошибка",
  1057: "Покупатель запретил такие операции для своей карты",
  1125: "Некорректное значение OperationInitiatorType. Должно быть одно из списка",
  1126: "Несопоставимые значения rebillId или Recurrent с переданным значением OperationInitiatorType",
  3016: "Невозможно создать QR",
  9999: "Внутренняя ошибка системы",
} as const;

export type ErrorCode = keyof typeof MESSAGES;

export const outcomeOf = (code?: ErrorCode): { Success: boolean; ErrorCode: string; Message?: string } =>
  code ? { Success: false, ErrorCode: String(code), Message: MESSAGES[code] } : { Success: true, ErrorCode: "0" };

/** Ends a request with nothing changed. */
export class Refusal extends Error {
  readonly code: ErrorCode;
  constructor(code: ErrorCode, details = "") {
    super(details);
    this.code = code;
  }
}

export function refuse(code: ErrorCode, details?: string): never {
  throw new Refusal(code, details);
}

export function read<Schema extends z.ZodType>(schema: Schema, fields: unknown): z.output<Schema> {
  const { data, error } = schema.safeParse(fields);
  return error ? refuse(1, error.issues.map(({ path }) => path.join(".")).join(", ")) : data;
}
