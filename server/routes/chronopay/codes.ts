import creditCardType from "credit-card-type";
import { CODES, type Document, isTechnical } from "../../core/payments/index.ts";

const MESSAGES = {
  "000": "OK",
  "400": "Empty request",
  "402": "Validation error",
  "403": "Declined by processing",
  "406": "Technical error",
  "407": "Malformed XML request",
  "408": "Incorrect hash",
  "409": "Forbidden IP address",
  "410": "Unsupported opcode",
  "411": "Invalid product",
  "412": "Invalid customer",
  "422": "Already canceled",
  "424": "Rebill currently in progress, try again later",
  "440": "Amount is incorrect",
  "471": "Processing for this site is disabled",
  "499": "Payment type is not supported on this channel",
  "500": "Visa is not supported card type on this channel",
  "501": "MasterCard is not supported card type on this channel",
  "502": "Maestro is not supported card type on this channel",
  "503": "JCB is not supported card type on this channel",
  "504": "AMEX is not supported card type on this channel",
  "505": "DINERS is not supported card type on this channel",
  "506": "DISCOVER is not supported card type on this channel",
} as const;

export type Code = keyof typeof MESSAGES;

export interface Answer {
  code: Code;
  /** More than the fixed message can say. It goes in a header. */
  cause?: string;
  /** The whole body of a successful rebill. */
  elements?: Record<string, string>;
}

export const statusElements = (code: Code): Record<string, string> => ({ code, message: MESSAGES[code] });

const UNSUPPORTED: Record<string, Code> = {
  visa: "500",
  mastercard: "501",
  maestro: "502",
  jcb: "503",
  "american-express": "504",
  "diners-club": "505",
  discover: "506",
};

/** No BIN group has the card, so its brand is told from the digits that its mask begins with. */
function unroutable({ cardMask }: Document): Code {
  const [brand] = creditCardType(cardMask.replace(/\D.*/, ""));
  return UNSUPPORTED[brand?.type ?? ""] ?? "499";
}

/** For a charge that was not approved. */
export function failureOf(document: Document): Answer {
  const { responseCode, link, state } = document;
  const cause = `response code ${responseCode ?? "not known yet"}`;
  if (state !== "declined" || isTechnical(responseCode)) return { code: "406", cause };
  if (link) return { code: "403", cause };
  const ours: Record<string, Code> = {
    [CODES.invalidMerchant]: "471",
    [CODES.notPermittedToTerminal]: "471",
    [CODES.invalidAmount]: "440",
    [CODES.noSuchIssuer]: unroutable(document),
  };
  return { code: ours[responseCode ?? ""] ?? "403", cause };
}
