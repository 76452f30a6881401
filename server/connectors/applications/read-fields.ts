import { childrenOf, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { type Edit, type Given, refuse } from "../../core/admin/index.ts";
import { CLEAR, type Elements, holdsNumberOrDate } from "./elements.ts";
import { noteEdit } from "./tags.ts";

export const elementsAt = (parent: XmlElement | undefined, path: string): XmlElement[] =>
  path.split("/").reduce((found, name) => found.flatMap((each) => childrenOf(each, name)), parent ? [parent] : []);

/** An empty element says nothing. */
export function textAt(parent: XmlElement | undefined, path: string): string | undefined {
  const [first, second] = elementsAt(parent, path);
  if (second) refuse("invalid", `${path} is given twice`);
  return first?.text || undefined;
}

/** The path and the text of each element that has text. */
export const textsIn = ({ children }: XmlElement, above = ""): [path: string, text: string][] =>
  children.flatMap((child) => [
    ...(child.text ? [[above + child.name, child.text] as [string, string]] : []),
    ...textsIn(child, `${above}${child.name}/`),
  ]);

/** A parameter's text may be a JSON string, which can keep its outer spaces. */
function unquoted(text: string): string {
  try {
    return text.startsWith('"') ? String(JSON.parse(text)) : text;
  } catch {
    return text;
  }
}

export const parametersOf = (application: XmlElement): Edit[] =>
  elementsAt(application, "AddData/Parm").flatMap((parameter) => {
    const field = textAt(parameter, "ParmCode") ?? refuse("missing", "AddData/Parm/ParmCode is required");
    const text = textAt(parameter, "Value");
    return text === undefined ? [] : { field, text: text === CLEAR ? null : unquoted(text) };
  });

export interface Reading {
  elements: Elements;
  /** Paths that the caller reads itself. */
  apart?: readonly string[];
  /** Where a misspelt element would change what is paid, one that is not known declines the application. */
  isStrict?: boolean;
}

export function givenIn(
  data: XmlElement,
  parameters: readonly Edit[],
  { elements, apart = [], isStrict }: Reading,
): Given {
  const [edits, ignored, seen]: [Edit[], string[], Set<string>] = [[], [], new Set()];
  for (const [path, text] of textsIn(data)) {
    const [field, place] = [Object.hasOwn(elements, path) ? elements[path] : undefined, `${data.name}/${path}`];
    if (apart.includes(path)) continue;
    if (!field && isStrict) refuse("invalid", `${place} is not a known element`);
    if (field && seen.has(path)) refuse("invalid", `${place} is given twice`);
    if (field && text === CLEAR && holdsNumberOrDate(path))
      refuse("invalid", `${place} is no text, and cannot be cleared`);
    seen.add(path);
    if (!field) ignored.push(place);
    else
      edits.push({ field, text: text === CLEAR ? null : path.startsWith("AddInfo/") ? noteEdit(place, text) : text });
  }
  function placeOf(field: string): string {
    const pairs = parameters.some((each) => each.field === field) ? [] : Object.entries(elements);
    const exact = pairs.find(([, name]) => name === field)?.[0];
    const path = exact ?? pairs.find(([, name]) => name.startsWith(`${field}.`))?.[0].split("/")[0];
    return path ? `${data.name}/${path}` : `Parm ${field}`;
  }
  return { edits: [...edits, ...parameters], ignored, placeOf };
}
