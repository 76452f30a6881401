// What we read of the service's answers, and what its error codes mean.
import { z } from "zod";
import { cutTo, webAddress } from "../../../platform/text.ts";

const digits = z.union([z.string(), z.int().transform(String)]).pipe(z.string().regex(/^\d{1,20}$/));

/** It is stored and shown, so it is cut, and loses what PostgreSQL would refuse. */
const remark = z.string().transform((text) => cutTo(text.replace(/[\p{Cc}\p{Cs}\s]+/gu, " ").trim(), 400));

const error = z.object({
  code: z.coerce.number().int(),
  text: remark.catch(""),
  type: z.string().toLowerCase().catch("system"),
});

export const payload = z.object({
  fn_number: digits,
  fiscal_document_number: digits.transform(Number),
  fiscal_document_attribute: digits,
  receipt_datetime: z.string(),
  ofd_receipt_url: webAddress().nullable().catch(null),
});

export const answer = z.object({
  token: z
    .string()
    .regex(/^[!-~]{1,1000}$/)
    .optional()
    .catch(undefined),
  uuid: z
    .string()
    .regex(/^[\w-]{1,128}$/)
    .optional()
    .catch(undefined),
  status: z.string().toLowerCase().optional().catch(undefined),
  error: error.nullish(),
  payload: payload.optional().catch(undefined),
});

export type Answer = z.output<typeof answer>;
export type ServiceError = z.output<typeof error>;

/** A register's own errors have numbers of their own, which overlap with the service's. */
export const codeOf = ({ error }: Answer): number | undefined =>
  error && ["system", "unknown", "none"].includes(error.type) ? error.code : undefined;

export const BAD_TOKEN = [10, 11];
export const WRONG_GROUP = [20, 21];
export const UNKNOWN_UUID = 30;
export const ALREADY_TAKEN = 33;

/** The receipt itself is at fault, and was not taken. */
export const BAD_RECEIPT = [13, 31, 32, 40];

/** The settings are at fault, and nothing was taken. The receipt waits for them to be put right. */
export const WRONG_SETTINGS: Record<number, string> = {
  12: "the service refused the login or the password",
  14: "the service has blocked the login",
  20: "the login has no group with the terminal's cashRegister.id",
  21: "the group does not take this version of the protocol",
};

export const describeError = ({ code, text, type }: ServiceError): string => `${text} (${type} error ${code})`.trim();
