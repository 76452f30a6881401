import type { CheckResult, Failure } from "../../core/billpay/index.ts";

/** By the result of a check: the code of `verify`, the `service` of `advanced`, and a text where the provider gave none. */
// biome-ignore format: a table reads by its columns
const CHECK_CODES: Record<CheckResult["outcome"], [verify: number, advanced: number, text: string]> = {
  ok:                 [0,    0,   ""],
  "not-found":        [1000, 1,   "Абонент не найден"],
  "bad-fields":       [1000, 6,   "Неверный номер"],
  "bad-arguments":    [1000, 6,   "Отсутствует или неверен один из аргументов"],
  "too-many":         [1000, 7,   "Найдено слишком много записей"],
  "no-records":       [1000, 8,   "Записи не найдены"],
  unavailable:        [1001, 3,   "Сервер поставщика недоступен"],
  error:              [1001, 9,   "Ошибка поставщика"],
  forbidden:          [1002, 2,   "Прием платежей запрещен провайдером"],
  "not-offered":      [1003, 4,   "Проверка для этой услуги недоступна"],
  "unknown-function": [1003, 4,   "У поставщика нет такой функции"],
  "no-debt":          [1004, 5,   "Задолженности не найдены"],
  undecided:          [1006, 10,  "Поставщик не может выполнить проверку"],
  "no-personal-data": [1007, 11,  "У оператора нет персональных данных абонента"],
  stopped:            [1008, 2,   "Номер находится в стоп-листе"],
  blocked:            [1100, 100, "Недостаточно средств на балансе агента"],
  "repeated-field":   [-100, 6,   "Дублирующиеся атрибуты переданы"],
};

export function codesOf(result: CheckResult): { verify: number; advanced: number; text: string } {
  const [verify, advanced, text] = CHECK_CODES[result.outcome];
  if (result.outcome === "bad-fields")
    return { verify, advanced, text: `${text}: ${result.problems.map(({ field }) => field).join(", ")}` };
  return { verify, advanced, text: ("message" in result && result.message) || text };
}

const UNUSABLE_SERVICE: Partial<Record<Failure, number>> = {
  "agent-suspended": 5,
  "service-unavailable": 1002,
  "service-replaced": 1005,
  "identification-required": 1007,
};

export const serviceCodeOf = (failure: Failure): number => UNUSABLE_SERVICE[failure] ?? 33;
