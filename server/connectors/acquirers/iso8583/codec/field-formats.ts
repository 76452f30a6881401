/**
 * The data elements of ISO 8583:1987. `n6` is six digits; `n..19` has a two-digit length first, `ans...999` a
 * three-digit one. `b` is binary, counted in bytes and handled as hex.
 */
const RANGES: readonly [fields: string, format: string][] = [
  ["2", "n..19"],
  ["3 11 12 73", "n6"],
  ["4-6 82-85", "n12"],
  ["7 74-81", "n10"],
  ["8-10", "n8"],
  ["13-18 71 72", "n4"],
  ["19-24 49-51 68-70", "n3"],
  ["25 26 67", "n2"],
  ["27 66", "n1"],
  ["28-31", "an9"],
  ["32 33 99 100", "n..11"],
  ["34", "ans..28"],
  ["35", "ans..37"],
  ["36", "ans...104"],
  ["37", "an12"],
  ["38", "an6"],
  ["39 92", "an2"],
  ["40", "an3"],
  ["41", "ans8"],
  ["42", "ans15"],
  ["43", "ans40"],
  ["44", "ans..25"],
  ["45", "ans..76"],
  ["46-48 56-63 105-127", "ans...999"],
  ["52 64 96 128", "b8"],
  ["53 86-89", "n16"],
  ["54", "an...120"],
  ["55", "b...999"],
  ["65", "b1"],
  ["90", "n42"],
  ["91", "an1"],
  ["93", "an5"],
  ["94", "an7"],
  ["95", "an42"],
  ["97", "an17"],
  ["98", "ans25"],
  ["101", "ans..17"],
  ["102 103", "ans..28"],
  ["104", "ans...100"],
];

export const STANDARD_FORMATS: Readonly<Record<string, string>> = Object.fromEntries(
  RANGES.flatMap(([fields, format]) =>
    fields.split(" ").flatMap((range) => {
      const [first = 0, last = first] = range.split("-").map(Number);
      return Array.from({ length: last - first + 1 }, (_, offset) => [first + offset, format]);
    }),
  ),
);

export interface FieldFormat {
  type: "n" | "an" | "ans" | "b";
  /** How many digits of length come first. Zero for a fixed field. */
  lengthDigits: number;
  maxLength: number;
}

export const FORMAT_PATTERN = /^(n|an|ans|b)(\.{2,3})?([1-9]\d{0,2})$/;

export function parseFormat(notation: string): FieldFormat {
  const [, type, dots = "", maxLength] = FORMAT_PATTERN.exec(notation) ?? [];
  return { type: type as FieldFormat["type"], lengthDigits: dots.length, maxLength: Number(maxLength) };
}
