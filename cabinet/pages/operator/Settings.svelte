<script lang="ts">
import type { Choices, Entry, Schema, SettingsList } from "../../../server/routes/cabinet/contract.ts";
import { ROOT } from "../../address.svelte.ts";
import Action from "../../forms/Action.svelte";
import { spell, spellInstant } from "../../forms/spelling.ts";
import Load from "../../parts/Load.svelte";
import Page from "../../parts/Page.svelte";
import Table from "../../parts/Table.svelte";
import Tabs from "../../parts/Tabs.svelte";
import { labelOf } from "../../text/labels.ts";
import { type Pair, t } from "../../text/locale.svelte.ts";
import { word } from "../../text/words.ts";
import { adding, editing, withdrawing } from "./entries.ts";
import { withPickers } from "./terms.ts";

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

const group = $derived(GROUPS.find((each) => Object.hasOwn(each, list)) ?? {});
const path = $derived(`/settings/${list}`);

function cellOf({ properties = {} }: Schema, entry: Entry, name: string): string {
  if (name === "effectiveFrom") return entry[name] ? spellInstant(String(entry[name])) : t("In force", "Действует");
  if (name === "scheme") return word(String(entry[name] ?? ""));
  const text = spell(properties[name] ?? {}, name, entry[name] ?? properties[name]?.default);
  return properties[name]?.enum ? word(text) : text;
}
</script>

<Load path="/choices">
  {#snippet children(choices: Choices)}
    <Load {path}>
      {#snippet children({ schema, entries, versions }: SettingsList)}
        {@const form = withPickers(schema, choices)}
        <Page title={t(...(group[list]?.title ?? [list, list]))}>
          {#snippet actions()}
            <Action look="primary" {...adding(list, form, entries)} />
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
              return [editing(list, form, entry, version), !!entry.effectiveFrom && withdrawing(entry, version)];
            }}
            columns={(group[list]?.shown ?? []).map((name) => ({
              title: labelOf(name),
              text: (entry: Entry) => cellOf(schema, entry, name),
              look: name === "code" || name === "links" ? ("code" as const) : undefined,
              href: ({ code }: Entry) => list === "tariffs" && name === "code" && `${ROOT}/tariffs/${code}`,
            }))}
          />
        </Page>
      {/snippet}
    </Load>
  {/snippet}
</Load>
