import { z } from "zod";
import { type Attempt, THREE_DS_VERSIONS } from "../../../../drizzle/schema/index.ts";
import { cutTo } from "../../../platform/text.ts";
import type { AuthenticationResult, ThreeDsVersion, TransStatus } from "./port.ts";

/** The highest that we have. */
export const THREE_DS_VERSION: ThreeDsVersion = THREE_DS_VERSIONS[0];

export const versionOf = ({ messageVersion }: Pick<Attempt, "messageVersion">): ThreeDsVersion =>
  messageVersion ?? "2.2.0";

/** What the AReq settled about the messages that follow it. */
export interface ResultTerms {
  version: ThreeDsVersion;
  /** A card check is not one. */
  isPayment: boolean;
}

const CHALLENGE_TIMED_OUT = { reason: "14", cancel: ["04", "05"] };
const MAX_CARDHOLDER_INFO = 128;

const STATUSES: Record<ThreeDsVersion, readonly TransStatus[]> = {
  "2.1.0": ["Y", "A", "N", "U", "R", "C"],
  "2.2.0": ["Y", "A", "N", "U", "R", "C", "D", "I"],
};

const commonFields = z.object({
  threeDSServerTransID: z.guid(),
  acsTransID: z.guid(),
  dsTransID: z.guid(),
  transStatusReason: z.string().optional(),
  challengeCancel: z.string().optional(),
  acsURL: z
    .url({ protocol: /^https?$/ })
    .max(2048)
    .optional(),
  eci: z
    .string()
    .regex(/^[A-Z0-9]{2}$/)
    .optional(),
  authenticationValue: z
    .string()
    .regex(/^[A-Za-z0-9+/=]{1,99}$/)
    .optional(),
  // We understand no extension, so one that the sender calls critical makes the message unusable.
  messageExtension: z.array(z.object({ criticalityIndicator: z.literal(false) })).optional(),
  // It decides nothing, so a fault in it must not cost the payer the payment.
  cardholderInfo: z
    .string()
    .transform((text) => cutTo(text.replace(/[\p{Cc}\p{Cs}\p{Cf}\s]+/gu, " ").trim(), MAX_CARDHOLDER_INFO))
    .optional()
    .catch(undefined),
});

type ResultMessage = z.output<typeof commonFields> & { transStatus: TransStatus };

function schemaFor({ version, isPayment }: ResultTerms): z.ZodType<ResultMessage> {
  const status = z.enum(STATUSES[version]);
  // The protocol requires a status and an authentication value only of a payment. For a check each scheme has its own rule.
  return commonFields
    .extend({ messageVersion: z.literal(version), transStatus: isPayment ? status : status.default("U") })
    .refine((message) => !isPayment || !"YA".includes(message.transStatus) || message.authenticationValue, {
      path: ["authenticationValue"],
    })
    .refine((message) => message.transStatus !== "C" || message.acsURL, { path: ["acsURL"] });
}

const schemas = new Map<string, z.ZodType<ResultMessage>>();

/** The part that an ARes and an RReq share, and the rules that both must keep. */
export function resultFields(terms: ResultTerms): z.ZodType<ResultMessage> {
  const key = `${terms.version} ${terms.isPayment}`;
  const schema = schemas.get(key) ?? schemaFor(terms);
  schemas.set(key, schema);
  return schema;
}

export function toResult(message: ResultMessage): AuthenticationResult {
  return {
    transStatus: message.transStatus,
    acsTransactionId: message.acsTransID,
    dsTransactionId: message.dsTransID,
    acsUrl: message.acsURL,
    eci: message.eci,
    authenticationValue: message.authenticationValue,
    cardholderInfo: message.cardholderInfo || undefined,
    timedOut:
      message.transStatusReason === CHALLENGE_TIMED_OUT.reason ||
      CHALLENGE_TIMED_OUT.cancel.includes(message.challengeCancel ?? ""),
  };
}
