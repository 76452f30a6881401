// Compiles a gettext catalogue, so that the build needs no `msgfmt`.

const MAGIC = 0x950412de;
const HEADER_BYTES = 28;

/**
 * Each text with its translation. Plural forms and contexts are refused, so that none is lost in silence.
 * @param {string} po
 * @returns {[string, string][]}
 */
export function readPo(po) {
  const joined = po.replace(/^#.*/gm, "").replace(/"\s*\n\s*"/g, "");
  return joined
    .split(/^(?=msgid )/m)
    .filter((entry) => entry.trim())
    .map((entry) => {
      const [, text, translation] = /^msgid (".*")\s+msgstr (".*")\s*$/.exec(entry) ?? [];
      if (!text || !translation) throw new Error(`Only a msgid and its msgstr can be compiled, not:\n${entry}`);
      return [JSON.parse(text), JSON.parse(translation)];
    });
}

/**
 * An .mo file: a header, the length and place of each text and then of each translation, and the strings themselves.
 * @param {string} po
 * @returns {Buffer}
 */
export function compilePo(po) {
  const entries = readPo(po).sort(([a], [b]) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
  const strings = [0, 1].flatMap((side) => entries.map((entry) => Buffer.from(`${entry[side]}\0`)));
  let place = HEADER_BYTES + 8 * strings.length;
  const numbers = [MAGIC, 0, entries.length, HEADER_BYTES, HEADER_BYTES + 8 * entries.length, 0, place];
  for (const { length } of strings) {
    numbers.push(length - 1, place);
    place += length;
  }
  // A reader tells the byte order from the first number.
  return Buffer.concat([Buffer.from(Uint32Array.from(numbers).buffer), ...strings]);
}
