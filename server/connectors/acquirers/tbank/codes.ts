// The bank's error codes, and the ISO 8583 response code that is nearest to each.
import type { Decline } from "../../../core/payments/index.ts";

export const APPROVED = "00";
export const NO_ERROR = "0";
export const REPEATED_ORDER_ID = "20";
export const RECEIPT_NEEDED = "309";
export const NOT_FOUND = { outcome: "not-found", responseCode: "25" } as const;

const WRONG_CREDENTIALS = "the bank refused the terminal's key or password";
const BLOCKED = "the bank has blocked the terminal, or has not opened it yet";

/** These say nothing about a payment or a card: the operator must act. */
const ACCOUNT_FAULTS: Record<string, string> = {
  10: "the bank has not switched on charges by token (Charge) for the terminal",
  191: BLOCKED,
  202: BLOCKED,
  204: WRONG_CREDENTIALS,
  205: WRONG_CREDENTIALS,
  243: "the bank could not decrypt the card, so publicKey is not the terminal's",
  322: WRONG_CREDENTIALS,
  331: WRONG_CREDENTIALS,
  501: WRONG_CREDENTIALS,
  648: BLOCKED,
  2015: WRONG_CREDENTIALS,
};

/** The bank failed somewhere inside, before or after it acted. 1085 is listed among its errors, and means "successful". */
const DOUBTFUL = [3, 21, 50, 96, 97, 98, 401, 402, 515, 903, 999, 1018, 1085, 3040, 7999, 9001, 9999].map(String);

const UNKNOWN_TO_BANK = ["255", "325", "335", "407", "914"];

const FAILED_AUTHENTICATION = ["101", "106", "108", "511", "2014"];

/** The bank refused the request's own fields, or its receipt, so no issuer has seen the card. */
const OF_THE_REQUEST = [
  ...[
    1, 2, 9, 12, 201, 203, 206, 207, 208, 209, 210, 211, 212, 213, 216, 224, 225, 226, 227, 250, 260, 1125, 1126, 3017,
  ],
  ...[308, 309, 310, 311, 312, 313, 314, 315, 316, 317, 318, 319, 320, 329, 334, 383, 385, 386],
];

// 04, 07, 14, 15, 41, 43, 54, 57 and 62 end a mandate, so each is given only where the bank blames the card beyond doubt.
// Any other decline is 05.
const BANK_CODES_BY_RESPONSE: Record<string, readonly number[]> = {
  "01": [1001],
  "03": [1003],
  "04": [1004],
  "07": [1007],
  "13": [240, 251, 323, 326, 330, 620, 1064, 3016],
  "14": [642, 1014, 1015],
  "41": [1041],
  "43": [1043],
  "51": [103, 116, 1051, 5060],
  "54": [252, 262, 1033, 1054],
  "56": [107, 231],
  "57": [1057],
  "58": [...OF_THE_REQUEST, 13, 53, 253, 1099, 1235, 1502, 3001, 3002, 3013, 3019, 3038],
  "59": [1034, 1059, 1063, 1093, 1094, 5036, 5063],
  "5C": [76, 77, 79, 601, 1058, 1078, 1205],
  "61": [1013, 1019, 1061, 1202, 1203, 1204, 5061],
  "62": [1062],
  "65": [1065, 1075, 5062],
  "75": [119, 603, 1038, 2200],
  "82": [1082],
  "91": [1091],
  "96": [1030, 1096],
};

const RESPONSE_CODES = new Map(
  Object.entries(BANK_CODES_BY_RESPONSE).flatMap(([response, codes]) => codes.map((code) => [String(code), response])),
);

export const accountFaultOf = (code: string): string | undefined =>
  Object.hasOwn(ACCOUNT_FAULTS, code) ? `${ACCOUNT_FAULTS[code]} (error ${code})` : undefined;

export const isDoubtful = (code: string): boolean => code === NO_ERROR || DOUBTFUL.includes(code);

export const isUnknownToBank = (code: string): boolean => UNKNOWN_TO_BANK.includes(code);

export function declineOf(bankCode = NO_ERROR): Decline {
  if (bankCode === NO_ERROR) return { outcome: "declined", responseCode: "05" };
  const isTechnical = accountFaultOf(bankCode) !== undefined || isDoubtful(bankCode);
  return {
    ...{ outcome: "declined", responseCode: isTechnical ? "96" : (RESPONSE_CODES.get(bankCode) ?? "05"), bankCode },
    ...(FAILED_AUTHENTICATION.includes(bankCode) && { failedAuthentication: true }),
  };
}

/** For what the bank is never asked, because it has no such operation. */
export const NOT_OFFERED: Decline = { outcome: "declined", responseCode: "58" };
