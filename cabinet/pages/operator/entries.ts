// Changes to an entry of the settings: a tariff, a product, a service and the like.
import type { Entry, Schema } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { spellInstant } from "../../forms/spelling.ts";
import { lookUp, type Pair, t } from "../../text/locale.svelte.ts";
import { institutionGuide, serviceGuide, tariffGuide } from "./guides.ts";

const NOUNS: Record<string, Pair> = {
  tariffs: ["Tariff", "Тариф"],
  products: ["Product", "Продукт"],
  institutions: ["Institution", "Подразделение"],
  services: ["Service", "Услуга"],
  folders: ["Folder", "Папка"],
  categories: ["Category", "Категория"],
  tools: ["Payment tool", "Инструмент оплаты"],
  binGroups: ["BIN group", "Группа BIN"],
  counterparties: ["Counterparty", "Контрагент"],
};

const nameOf = (list: string, { id, code = "" }: Entry): string => `${lookUp(NOUNS, list)} ${id ?? code}`.trim();

/** The audit log holds the list's name and then what was sent, which it may have cut short. */
export function entryNamedIn(detail: string): string | undefined {
  const [, list, name = ""] = /^(\w+) .*?"(?:id|code)":"?([^",}]+)/.exec(detail) ?? [];
  return list && Object.hasOwn(NOUNS, list) ? `${lookUp(NOUNS, list)} «${name}»` : undefined;
}

/** What the user is told once settings have been applied. */
export const savedText = (name: string, { changes }: Entry): string =>
  Array.isArray(changes) && changes.length === 0
    ? t("Nothing has changed", "Ничего не изменилось")
    : `${name}: ${t("saved", "сохранено")}`;

/** An entry that was given another's key would take that one's place. */
function withoutKey({ properties = {}, ...schema }: Schema): Schema {
  const key = "id" in properties ? "id" : "code";
  return { ...schema, properties: Object.fromEntries(Object.entries(properties).filter(([name]) => name !== key)) };
}

const effectOnTariff = ({ effectiveFrom }: Entry): string =>
  effectiveFrom
    ? t("This takes the place of the scheduled version.", "Запланированная версия будет заменена.")
    : t(
        "This makes a new version. Earlier payments keep theirs.",
        "Появится новая версия. Прежние платежи сохранят свою.",
      );

const GUIDES: Record<string, typeof tariffGuide> = {
  tariffs: tariffGuide,
  institutions: institutionGuide,
  services: serviceGuide,
};

export function editing(list: string, whole: Schema, value?: Entry, version?: string): Change {
  const [schema, isTariff] = [value ? withoutKey(whole) : whole, list === "tariffs"];
  return {
    label: value ? t("Edit", "Изменить") : t("Add", "Добавить"),
    title: nameOf(list, value ?? {}),
    explain: value && isTariff ? effectOnTariff(value) : undefined,
    ...{ path: `/settings/${list}`, value, version },
    ...(GUIDES[list]?.(schema) ?? { schema }),
    body: (given) => ({ isNew: !value, value: given }),
    done: (answer, sent) => savedText(nameOf(list, sent), answer),
  };
}

/** The head office has this code, unless another institution says that it is the head office. */
const HEAD_OFFICE = "0001";

/** A new gateway lists no head office, and nobody could guess its code. So that is the first institution to be added. */
export function adding(list: string, schema: Schema, entries: readonly Entry[]): Change {
  const isHeadNext =
    list === "institutions" && !entries.some(({ code, headOffice }) => headOffice || code === HEAD_OFFICE);
  if (!isHeadNext) return editing(list, schema);
  const label = t("Add the head office", "Добавить головной офис");
  return { ...editing(list, schema), label, title: label, value: { code: HEAD_OFFICE } };
}

export function withdrawing({ code, effectiveFrom }: Entry, version?: string): Change {
  const start = spellInstant(String(effectiveFrom));
  return {
    label: t("Withdraw", "Отозвать"),
    explain: t(
      `The version of ${code} that is set for ${start} will not begin.`,
      `Версия тарифа ${code}, назначенная на ${start}, не вступит в силу.`,
    ),
    ...{ path: "/settings/tariffs", version, isDangerous: true },
    body: () => ({ isNew: false, value: { code, effectiveFrom, withdrawn: true } }),
    done: () => t(`The version for ${start} is withdrawn`, `Версия на ${start} отозвана`),
  };
}
