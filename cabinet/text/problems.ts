// The server's refusals and warnings, in the page's language.
import type { Problem } from "../../server/routes/cabinet/contract.ts";
import { spellInstant } from "../forms/spelling.ts";
import { labelOf } from "./labels.ts";
import { t } from "./locale.svelte.ts";
import { inRussian, RUSSIAN_TITLES } from "./russian-refusals.ts";

const INSTANT = /\d{4}-\d\d-\d\dT[\d:.]+Z/g;

export const titleOf = ({ code, title }: Problem): string => t(title, RUSSIAN_TITLES[code] ?? title);

export function messageOf(message: string): string {
  return t(message, inRussian(message)).replace(INSTANT, spellInstant);
}

/** A field's name with what was found in it, such as "INN: has a wrong check digit". */
export function findingOf({ path, message }: { path: string; message: string }): string {
  const name = path
    .replace(/\[\d+\]/g, "")
    .split(".")
    .at(-1);
  return name ? `${labelOf(name)}: ${messageOf(message)}` : messageOf(message);
}

function obstacleOf(cause: string): string {
  const [, owner, path, message = ""] = /^the (payee|head office)'s (\w+) (.+)$/.exec(cause) ?? [];
  if (path) return `${owner === "payee" ? "получатель" : "головной офис"}, ${findingOf({ path, message })}`;
  return cause
    .replace("it has no bankAccount", "не задан банковский счёт")
    .replace("the head office has no account in", "у головного офиса нет счёта в");
}

/** Why a day's close did not pay a party. */
export function closeWarningOf(warning: string): string {
  const [, party = "", order, causes] =
    /^(.+) was not paid by standing order (\S+): (?:the payout is held back, because )?(.+)$/.exec(warning) ?? [];
  if (!causes) return warning;
  const who = party
    .replace(/^a seller of merchant /, "Продавец мерчанта ")
    .replace(/^merchant /, "Мерчант ")
    .replace(/^agent /, "Агент ");
  return t(warning, `${who}, поручение ${order}: выплата задержана — ${causes.split("; ").map(obstacleOf).join("; ")}`);
}
