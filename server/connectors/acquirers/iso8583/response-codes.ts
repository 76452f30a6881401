// What a response code says of the money. Two characters are ISO 8583:1987's codes, with those that Visa and Mastercard add.
// Three digits are the action codes of ISO 8583:1993, for a dialect whose field 39 is that long.

export type Meaning = "approved" | "declined" | "undecided" | "unlisted";

const range = (from: number, to: number): string[] =>
  Array.from({ length: to - from + 1 }, (_, index) => String(from + index).padStart(2, "0"));

/** Plainly, with identification, for a VIP, and with an update of track 3 or of the chip. */
const APPROVED = ["00", "08", "11", "16", "000", "001", "003", "004", "005", "007"];

/** Money may have moved, but not as we asked. */
const UNDECIDED = [
  ...["10", "32", "87", "002", "006"], // approved in part, which we never ask for
  ...["09", "923"], // still in progress
  ...["68", "911"], // the issuer's answer came too late, or not at all
  ...["94", "913"], // a duplicate, whose first copy may have been approved
  ...["20", "22"], // the issuer's answer was unreadable, or a malfunction is suspected
  ...["85", "Y1", "Y3"], // no reason to decline; approved offline
];

const DECLINED = [
  ...[...range(1, 7), ...range(12, 15), ...range(17, 19), "21", ...range(23, 31), ...range(33, 44), "46"],
  ...[...range(51, 67), "70", "71", ...range(74, 84), "86", ...range(88, 93), "95", "96"],
  ...["1A", "5C", "6P", "9G", "B1", "N0", "N3", "N4", "N5", "N7", "N8", "P2", "P5", "P6", "Q1"],
  ...["R0", "R1", "R2", "R3", "XA", "XD", "Z1", "Z3", "Z5"],
  ...[...range(902, 910), "912", ...range(914, 922)],
];

/** The host or the network could not deal with the message just now. That is no answer to an advice, which goes again. */
const TRY_LATER = [
  "06",
  "19",
  "28",
  "80",
  "90",
  "91",
  "92",
  "96",
  "N0",
  "903",
  ...range(905, 910),
  "912",
  ...range(916, 922),
];

export function meaningOf(code: string): Meaning {
  if (APPROVED.includes(code)) return "approved";
  if (UNDECIDED.includes(code)) return "undecided";
  // In the later edition, the whole of the 100s and 200s are denials.
  return DECLINED.includes(code) || /^[12]\d\d$/.test(code) ? "declined" : "unlisted";
}

export const meansTryLater = (code: string): boolean => TRY_LATER.includes(code);
