// The names by which one setting refers to another: a tariff's code, a source, a scheme, a link.

/** Letter case, outer spaces and the way in which a letter is composed make no difference. */
const folded = (name: string): string => name.trim().normalize("NFC").toLowerCase();

export const isSameName = (a: string, b: string | undefined): boolean =>
  a === b || (b !== undefined && folded(a) === folded(b));

/** The exact spelling wins, since stored names may differ in nothing but letter case. */
export function findNamed<Item>(
  items: readonly Item[],
  name: string,
  nameOf: (item: Item) => string,
): Item | undefined {
  return items.find((item) => nameOf(item) === name) ?? items.find((item) => isSameName(nameOf(item), name));
}

export const spellingAmong = (known: readonly string[], name: string): string | undefined =>
  findNamed(known, name, (each) => each);
