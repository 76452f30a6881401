<script lang="ts">
import type { Entry, Schema, SettingsList } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import type { Change } from "../../forms/ask.svelte.ts";
import { textOf } from "../../forms/values.ts";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { getScope } from "../../scope.ts";
import { labelOf } from "../../text/labels.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";

/** The lists of a parties file, as they are grouped in tabs, with the fields that make their columns. */
const GROUPS: Record<string, { title: Pair; shown: string[] }>[] = [
  {
    tariffs: {
      title: ["Tariffs", "Тарифы"],
      shown: ["code", "effectiveFrom", "percent", "fixed", "minimum", "paidBy"],
    },
    products: { title: ["Products", "Продукты"], shown: ["code", "tariff", "approval", "enrolmentDays", "state"] },
    institutions: {
      title: ["Institutions", "Подразделения"],
      shown: ["code", "name", "currency", "timeZone", "cutOff"],
    },
  },
  {
    services: { title: ["Services", "Услуги"], shown: ["id", "name", "provider", "maxAmount", "state"] },
    folders: { title: ["Folders", "Папки"], shown: ["id", "name", "parent"] },
    categories: { title: ["Categories", "Категории"], shown: ["id", "name"] },
    tools: { title: ["Payment tools", "Инструменты оплаты"], shown: ["id", "code", "name"] },
  },
  {
    binGroups: { title: ["BIN groups", "Группы BIN"], shown: ["code", "scheme", "ranges", "links"] },
    counterparties: {
      title: ["Counterparties", "Контрагенты"],
      shown: ["code", "settlementCurrencies", "settlementDays"],
    },
  },
];

let { id: list }: { id: string } = $props();

const { time } = getScope();
const group = $derived(GROUPS.find((each) => Object.hasOwn(each, list)) ?? {});
const path = $derived(`/settings/${list}`);

/** An entry that was given another's key would take that one's place. */
function withoutKey({ properties = {}, ...schema }: Schema): Schema {
  const key = "id" in properties ? "id" : "code";
  return { ...schema, properties: Object.fromEntries(Object.entries(properties).filter(([name]) => name !== key)) };
}

function effectOf({ effectiveFrom }: Entry): string {
  if (list !== "tariffs") return "";
  return effectiveFrom
    ? t("This takes the place of the scheduled version.", "Запланированная версия будет заменена.")
    : t(
        "This makes a new version. Earlier payments keep theirs.",
        "Появится новая версия. Прежние платежи сохранят свою.",
      );
}

const editing = (schema: Schema, value?: Entry, version?: string): Change => ({
  label: value ? t("Edit", "Изменить") : t("Add", "Добавить"),
  explain: value && `${value.id ?? value.code}. ${effectOf(value)}`,
  ...{ path, value, version, schema: value ? withoutKey(schema) : schema },
  body: (given) => ({ isNew: !value, value: given }),
  done: ({ changes }) =>
    Array.isArray(changes) && changes.length === 0 && t("Nothing has changed", "Ничего не изменилось"),
});

const withdrawing = ({ code, effectiveFrom }: Entry, version?: string): Change => ({
  label: t("Withdraw", "Отозвать"),
  explain: t(
    `The version of ${code} that is set for ${time(String(effectiveFrom))} will not begin.`,
    `Версия тарифа ${code}, назначенная на ${time(String(effectiveFrom))}, не вступит в силу.`,
  ),
  ...{ path, version, isDangerous: true },
  body: () => ({ isNew: false, value: { code, effectiveFrom, withdrawn: true } }),
});

function cellOf({ properties = {} }: Schema, entry: Entry, name: string): string {
  if (name === "effectiveFrom") return entry[name] ? time(String(entry[name])) : t("In force", "Действует");
  const text = textOf(entry[name] ?? properties[name]?.default);
  return properties[name]?.enum ? word(text) : text;
}
</script>

<Load {path}>
  {#snippet children({ schema, entries, versions }: SettingsList)}
    <Page title={t(...(group[list]?.title ?? [list, list]))}>
      {#snippet actions()}
        <Action look="primary" {...editing(schema)} />
      {/snippet}
      <Tabs
        tabs={Object.entries(group).map(([name, { title }]) => ({
          title: t(...title),
          href: `${ROOT}/settings/${name}`,
          isCurrent: name === list,
        }))}
      />
      <Table
        rows={entries}
        empty={t("Nothing here yet.", "Здесь пока пусто.")}
        actions={(entry) => {
          const version = versions[entries.indexOf(entry)];
          return [editing(schema, entry, version), !!entry.effectiveFrom && withdrawing(entry, version)];
        }}
        columns={(group[list]?.shown ?? []).map((name) => ({
          title: labelOf(name),
          text: (entry: Entry) => cellOf(schema, entry, name),
        }))}
      />
    </Page>
  {/snippet}
</Load>
