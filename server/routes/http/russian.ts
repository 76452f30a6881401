// Causes are worded and stored in English, for logs, headers and the operator. A Russian protocol translates them on
// the way out, so that a cause which was stored long ago is Russian too.
import { RUSSIAN_CAUSES } from "./russian-causes.ts";

const PHRASES = Object.entries(RUSSIAN_CAUSES).map(([english, russian]) => {
  const parts = english.split("{}").map((part) => part.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
  return { pattern: new RegExp(`^${parts.join("(.*)")}$`, "s"), russian };
});

function phraseFor(english: string): string | undefined {
  for (const { pattern, russian } of PHRASES) {
    const values = pattern.exec(english)?.slice(1);
    if (values) return russian.replaceAll("{}", () => values.shift() ?? "");
  }
  return undefined;
}

/** A phrase, or a field's name and then a phrase. */
function translate(english: string): string {
  const [, field, complaint = ""] = /^(\S+) (.+)$/s.exec(english) ?? [];
  const [whole, aboutField] = [phraseFor(english), field && phraseFor(complaint)];
  return whole ?? (aboutField ? `${field}: ${aboutField}` : english);
}

/** One that has no translation is left as it is: a cause in English is more use than none. */
export function inRussian(cause: string): string;
export function inRussian(cause: string | undefined): string | undefined;
export function inRussian(cause: string | undefined): string | undefined {
  const [, line, column, fault = ""] = /^(\d+):(\d+): (.*?)\.?$/s.exec(cause ?? "") ?? [];
  if (line) return `строка ${line}, позиция ${column}: ${phraseFor(fault) ?? "ошибка синтаксиса XML"}`;
  return cause?.split("; ").map(translate).join("; ");
}
