// A note such as `VAT=Y;SINCE=2018;` is a list of tags. A new text that starts with `TAG=Y;` changes only those that it names.
import { type Edit, refuse } from "../../core/admin/index.ts";

const MERGE = "TAG=Y;";
const REMOVE = "TAGS_TO_REMOVE";

type Tag = [name: string, value: string | undefined];

/** Spaces round a tag and a missing last semicolon are forgiven, since taking the text for prose would wipe the other tags. */
function tagsIn(text: string): Tag[] | undefined {
  const parts = text
    .split(";")
    .map((part) => part.trim())
    .filter(Boolean);
  const found = parts.map((part) => /^([^\s=]+)(?:=(.*))?$/s.exec(part));
  return found.every((tag) => tag !== null) ? found.map(([, name = "", value]) => [name, value]) : undefined;
}

function merged(old: readonly Tag[], given: readonly Tag[]): string | null {
  const tags = new Map(old);
  let isRemoving = false;
  for (const [name, value] of given) {
    // The names to remove run on until the next tag that has a value.
    isRemoving = name === REMOVE || (isRemoving && value === undefined);
    if (isRemoving) tags.delete(name === REMOVE ? (value ?? "") : name);
    else tags.set(name, value);
  }
  return [...tags].map(([name, value]) => (value === undefined ? `${name};` : `${name}=${value};`)).join("") || null;
}

export const asksToMerge = (text: string): boolean => text.startsWith(MERGE);

export function noteEdit(place: string, text: string): Edit["text"] {
  const given = asksToMerge(text) ? tagsIn(text.slice(MERGE.length)) : undefined;
  if (!given) return text;
  return (old) =>
    merged(
      (old === "" || /[=;]/.test(old) ? tagsIn(old) : undefined) ??
        refuse("invalid", `${place} holds plain text, which tags cannot join; replace it, or clear it first`),
      given,
    );
}
