import MiniSearch from "minisearch";
import type { Passage } from "./contract.ts";

export interface Hit extends Omit<Passage, "text"> {
  /** A stretch of its text, in pieces. Every second piece is a word that matched. */
  excerpt: string[];
}

/** Anyone may search, and each word takes time. */
const MAX_WORDS = 8;
export const MAX_QUERY_LENGTH = 100;
const MAX_HITS = 20;
const [EXCERPT_BEFORE, EXCERPT_LENGTH] = [60, 240];

const folded = (text: string): string => text.toLowerCase().replaceAll("ё", "е");
const wordsIn = (text: string): string[] => text.match(/[\p{L}\p{N}]+/gu) ?? [];

function excerptOf(text: string, words: readonly string[]): string[] {
  const matches = [...text.matchAll(/[\p{L}\p{N}]+/gu)].filter(([word]) => words.includes(folded(word)));
  const start = text.lastIndexOf(" ", (matches[0]?.index ?? 0) - EXCERPT_BEFORE) + 1;
  const space = text.indexOf(" ", start + EXCERPT_LENGTH);
  const end = space < 0 ? text.length : space;
  const pieces: string[] = [];
  let from = start;
  for (const { 0: word, index } of matches.filter(({ index }) => index < end)) {
    pieces.push(text.slice(from, index), word);
    from = index + word.length;
  }
  pieces.push(text.slice(from, end) + (end < text.length ? "…" : ""));
  return start > 0 ? [`…${pieces[0]}`, ...pieces.slice(1)] : pieces;
}

/** The index is made a few passages at a time, so that payments go on meanwhile. */
export async function openSearch(passages: readonly Passage[]): Promise<(query: string) => Hit[]> {
  const index = new MiniSearch({ fields: ["heading", "pageTitle", "text"], tokenize: wordsIn, processTerm: folded });
  await index.addAllAsync(passages.map((passage, id) => ({ id, ...passage })));
  const options = {
    boost: { heading: 3, pageTitle: 2 },
    prefix: (word: string) => word.length > 2,
    // Enough for a slip of the finger, or another ending.
    fuzzy: (word: string) => (word.length > 4 ? 0.2 : false),
    maxFuzzy: 2,
  };
  return (query) => {
    const words = wordsIn(query.slice(0, MAX_QUERY_LENGTH)).slice(0, MAX_WORDS).join(" ");
    const withAll = index.search(words, { ...options, combineWith: "AND" });
    return (withAll.length > 0 ? withAll : index.search(words, options)).slice(0, MAX_HITS).map(({ id, terms }) => {
      const { text, ...place } = passages[id] as Passage;
      return { ...place, excerpt: excerptOf(text, terms) };
    });
  };
}
