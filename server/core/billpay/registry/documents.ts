import type { PayerDocument } from "./port.ts";

const SERIES_AND_NUMBER = /^\d\d[\dA-ZА-ЯЁ]{2}\d{6}$/;

/** Each kind's form, and its code in a payer's identifier. */
const KINDS: Record<PayerDocument["kind"], [form: RegExp, code: string]> = {
  snils: [/^\d{11}$/, "14"],
  inn: [/^(\d{10}|\d{12})$/, "21"],
  license: [SERIES_AND_NUMBER, "22"],
  ts_registration: [SERIES_AND_NUMBER, "24"],
};

/** Spaces and dashes, and the case of letters, make no difference. */
export function readPayerDocument(givenKind = "", typed = ""): PayerDocument | undefined {
  const kind = (Object.keys(KINDS) as PayerDocument["kind"][]).find((name) => name === givenKind.toLowerCase());
  const number = typed.replace(/[\s-]/g, "").toUpperCase();
  return kind && KINDS[kind][0].test(number) ? { kind, number } : undefined;
}

/** 1 for a person, the kind's code, and the number in nineteen places. */
export const payerIdentifierOf = ({ kind, number }: PayerDocument): string =>
  `1${KINDS[kind][1]}${number.padStart(19, "0")}`;
