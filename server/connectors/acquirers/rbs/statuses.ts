// The bank's codes, and what each means to us.
import { CODES, type Decline } from "../../../core/payments/index.ts";

/** `orderStatus`. */
export const STATUS = {
  unpaid: 0,
  held: 1,
  paid: 2,
  reversed: 3,
  refunded: 4,
  authenticating: 5,
  declined: 6,
  pending: 7,
  partlyCaptured: 8,
} as const;

/** `errorCode`. Each has more meanings than its name, which only the bank's prose tells apart. */
export const ERROR = {
  duplicate: 1,
  currency: 3,
  denied: 5,
  noSuchOrder: 6,
  system: 7,
  featureDenied: 13,
  featureUnknown: 14,
} as const;

export const APPROVED = "0";
export const NOT_TRIED = "-100";
/** The processing centre has not said what became of the request. 151019 was sent and never answered. */
export const UNDECIDED: readonly string[] = ["-30001", "151019", "90", "1120", "AE"];

/** The order ran out, or we closed it. */
const ENDED_UNPAID = ["-2007", "-2009", "-2014", NOT_TRIED, "2012", "4005"];
const FAILED_AUTHENTICATION = ["-2025", "-2024", "-2023", "-2022", "-2020", "-2018", "-2006", "4032"];

const DO_NOT_HONOUR = "05";

// Action codes look like ISO 8583's and are not: 119 is a security violation, 120 the issuer's 57, and 2002 no order to pick up a
// card. Some ISO codes end a mandate for good, so those are given only where the bank's code cannot mean anything milder.
const ACTION_CODES_BY_ISO: Record<string, readonly string[]> = {
  "03": ["3", "9", "109", "212", "941"],
  "04": ["4"],
  "13": ["13", "110", "968"],
  "14": ["14", "111", "125"],
  "30": ["30", "904", "913", "71015"],
  "41": ["41", "203", "204", "208"],
  "43": ["43", "823"],
  "51": ["20", "51", "116"],
  "54": ["33", "101", "906"],
  "57": ["57", "120"],
  "58": ["10", "181", "2002", "2003", "2016"],
  "59": ["151", "999"],
  "61": ["-20010", "61", "100", "121", "902", "903", "B1"],
  "62": ["36", "62"],
  "63": ["63", "119"],
  "65": ["65", "123", "814"],
  "68": ["68", "90", "998", "151019"],
  "75": ["-2013", "75", "106", "1112", "1113", "1114", "1115", "1116", "1117", "1118"],
  "82": ["82", "88", "AB"],
  "91": ["31", "91", "103", "907", "910", "912", "151018"],
  "96": ["96", "124", "909", "916", "2023"],
  "5C": ["72", "555", "920"],
  R1: ["239", "240"],
};

const ISO_CODES = new Map(
  Object.entries(ACTION_CODES_BY_ISO).flatMap(([iso, codes]) => codes.map((code) => [code, iso] as const)),
);

export function declineOf(actionCode: string = NOT_TRIED): Decline {
  if (ENDED_UNPAID.includes(actionCode))
    return { outcome: "declined", responseCode: CODES.noAnswer, bankCode: actionCode, hasExpired: true };
  return {
    outcome: "declined",
    responseCode: ISO_CODES.get(actionCode) ?? DO_NOT_HONOUR,
    bankCode: actionCode,
    ...(FAILED_AUTHENTICATION.includes(actionCode) && { failedAuthentication: true }),
  };
}

const ISO_CODES_BY_ERROR: Record<number, string> = {
  [ERROR.denied]: CODES.invalidMerchant,
  [ERROR.system]: "96",
};

/** The gateway refused the request itself, so no issuer has seen the card. */
export const refusalOf = (errorCode: number): Decline => ({
  outcome: "declined",
  responseCode: ISO_CODES_BY_ERROR[errorCode] ?? CODES.notPermittedToTerminal,
  bankCode: `error ${errorCode}`,
});
