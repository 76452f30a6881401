// Russian tax and bank numbers. The schemas check only their forms: the vendors' own examples fail the check digits.

import { z } from "zod";
import {
  accountFault,
  correspondentFault,
  innFault,
  readWith,
  textReader,
  withoutSpaces,
} from "../../../platform/readers/index.ts";
import { plainText } from "../../../platform/text.ts";

/** It may be typed in groups. */
export const numberText: z.ZodString = readWith(z.string(), textReader(withoutSpaces));

const digits = (pattern: RegExp, count: string): z.ZodString => numberText.regex(pattern, `must be ${count} digits`);

export const requisites = {
  inn: digits(/^(\d{10}|\d{12})$/, "10 or 12"),
  kpp: numberText.regex(/^(0|\d{4}[\dA-Z]{2}\d{3})$/, "must be 9 characters, or 0"),
  bik: digits(/^\d{9}$/, "9"),
  account: digits(/^\d{20}$/, "20"),
  kbk: digits(/^\d{20}$/, "20"),
  oktmo: digits(/^(\d{8}|\d{11})$/, "8 or 11"),
} as const;

export type Fault = [field: string, message: string];

/** Those of the right form whose check digits, or whose account's currency, are wrong. */
export function requisiteFaults(details: unknown, currency?: string): Fault[] {
  const formed = (field: string, form: keyof typeof requisites): string | undefined =>
    requisites[form].safeParse((details as Record<string, unknown> | null)?.[field]).data;
  const [inn, bik, account] = [formed("inn", "inn"), formed("bik", "bik"), formed("account", "account")];
  const correspondent = formed("correspondentAccount", "account");
  const faults = {
    inn: inn && innFault(inn),
    bik: bik && !/^[012]/.test(bik) && "must begin with 0, 1 or 2",
    account: account && accountFault(account, bik, currency),
    correspondentAccount: correspondent && bik && correspondentFault(correspondent, bik),
  };
  return Object.entries(faults).flatMap(([field, message]): Fault[] => (message ? [[field, message]] : []));
}

/** For numbers that are only printed or passed on, so that no money of ours goes by them. */
export function warningOfFaults<Schema extends z.ZodType>(schema: Schema): Schema {
  return readWith(schema, (given, { warn }) => {
    for (const [field, message] of requisiteFaults(given)) warn(message, field);
    return given;
  });
}

/** A company's tax and bank numbers: an institution's own, or those of whom a service's money is for. */
export const recipientSchema = warningOfFaults(
  z
    .strictObject({
      name: plainText(200),
      support: plainText(100),
      bank: plainText(200),
      bankCity: plainText(100),
      correspondentAccount: requisites.account,
      ...requisites,
    })
    .partial(),
);
export type Recipient = z.output<typeof recipientSchema>;
