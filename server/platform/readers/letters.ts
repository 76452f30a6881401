// People's and companies' names in the smaller alphabets of banks' formats. A letter is never written as `?`.
import transliterate from "@sindresorhus/transliterate";
import iconv from "iconv-lite";

/** The nearest Russian letter for those that Kazakh, Tatar, Bashkir, Uzbek and Tajik add. */
const [ADDED, NEAREST] = ["әғқңөұүһҗҙҡҫҳҷӣӯ", "агкноуухжзксхчиу"].map((letters) => letters + letters.toUpperCase());

const composed = (text: string): string =>
  text.normalize("NFC").replace(/[\u0490-\u04ff]/g, (letter) => NEAREST?.[ADDED?.indexOf(letter) ?? -1] ?? letter);

const latinOf = (text: string): string =>
  transliterate(composed(text).replace(/[’`]/g, "'")).normalize("NFKD").replace(/\p{M}/gu, "");

const keeping = (text: string, others: RegExp): string => text.replace(others, " ").replace(/ +/g, " ").trim();

/** For card networks. Empty if nothing of it has a Latin spelling. */
export const inLatin = (text: string): string => keeping(latinOf(text), /[^A-Za-z0-9 .,'/-]/g);

/** SEPA's basic Latin set. */
export const inSepaLetters = (text: string): string =>
  keeping(latinOf(text.replaceAll("&", "+").replaceAll("№", "No ")), /[^A-Za-z0-9 /?:().,'+-]/g);

const WINDOWS_1251 = new Set(
  iconv.decode(Buffer.from(Array.from({ length: 256 }, (_, byte) => byte)), "win1251").replace("\ufffd", ""),
);

/** What the encoding lacks is spelled in Latin letters, or else left out. */
export function inWindows1251(text: string): string {
  const spelled = [...composed(text).replaceAll("₽", "руб.")].map((char) =>
    WINDOWS_1251.has(char) ? char : latinOf(char),
  );
  return keeping([...spelled.join("")].filter((char) => WINDOWS_1251.has(char)).join(""), /\s/g);
}

/** Whether `spell` has nothing to write for one of its letters, as with Chinese, or for all of it. */
export const losesLetters = (text: string, spell: (text: string) => string): boolean =>
  !/[\p{L}\d]/u.test(spell(text)) || (text.match(/\p{Lo}/gu) ?? []).some((letter) => spell(letter) === "");
