// Only the library's table and its matching. The rest, which edits that table, would count towards the page's weight.
import { addMatchingCardsToResults } from "credit-card-type/dist/lib/add-matching-cards-to-results.js";
import cardTypes from "credit-card-type/dist/lib/card-types.js";
import { findBestMatch } from "credit-card-type/dist/lib/find-best-match.js";

export interface Brand {
  type?: string;
  gaps: number[];
  lengths: number[];
  cvcLength: number;
}

const UNKNOWN: Brand = { gaps: [4, 8, 12], lengths: [13, 14, 15, 16, 17, 18, 19], cvcLength: 3 };

/** Phone keyboards can type full-width digits. */
export const digitsOf = (text: string): string => text.normalize("NFKC").replace(/\D/g, "");

export function brandOf(digits: string): Brand {
  const matches: Parameters<typeof findBestMatch>[0] = [];
  if (digits) for (const type of Object.values(cardTypes)) addMatchingCardsToResults(digits, type, matches);
  const brand = matches.length === 1 ? matches[0] : findBestMatch(matches);
  if (!brand) return UNKNOWN;
  return { type: brand.type, gaps: brand.gaps, lengths: brand.lengths, cvcLength: brand.code.size };
}

function formatNumber(digits: string): string {
  const gaps = [...brandOf(digits).gaps, 16];
  return [...digits].map((digit, index) => (gaps.includes(index) ? ` ${digit}` : digit)).join("");
}

export function numberProblem(digits: string): "incomplete" | "invalid" | undefined {
  const { lengths } = brandOf(digits);
  if (digits.length < Math.min(...lengths)) return "incomplete";
  let sum = 0;
  for (const [place, digit] of [...digits].reverse().entries()) {
    sum += place % 2 === 0 ? Number(digit) : ((2 * Number(digit)) % 10) + (Number(digit) > 4 ? 1 : 0);
  }
  return lengths.includes(digits.length) && sum % 10 === 0 ? undefined : "invalid";
}

export interface Edit {
  text: string;
  caret: number;
}

/** Regroups the digits after an edit. The caret stays with its digit, and deleting a gap deletes the digit past it. */
export function regroup({ text, caret }: Edit, previous: string, inputType: string | undefined): Edit {
  let before = digitsOf(text.slice(0, caret));
  let after = digitsOf(text.slice(caret));
  if (before + after === digitsOf(previous)) {
    if (inputType === "deleteContentBackward") before = before.slice(0, -1);
    if (inputType === "deleteContentForward") after = after.slice(1);
  }
  const formatted = formatNumber(before + after);
  return { text: formatted, caret: new RegExp(`^( ?\\d){${before.length}}`).exec(formatted)?.[0].length ?? 0 };
}
