import { VSEPLATEZHI_CODES } from "../../../agent-protocol/vseplatezhi/index.ts";
import { element, writeXml, type XmlElement } from "../../../agent-protocol/xml/index.ts";
import { CODES } from "../../core/payments/index.ts";

export type Code = keyof typeof VSEPLATEZHI_CODES;
export type Version = "1.0" | "2.0";

export interface FieldError {
  field: string;
  text: string;
  /** The agent's id of the payment that it is in, if it is in one. */
  payment?: string;
}

export interface Answer {
  code: Code;
  /** In place of the code's own text. */
  message?: string;
  errors?: FieldError[];
  content?: (XmlElement | undefined)[];
}

export const ok = (...content: (XmlElement | undefined)[]): Answer => ({ code: "ok", content });

/** Where the code's text has a place for an id, `detail` is that id. Otherwise it is the cause, and follows the text. */
export function refuse(code: Code, detail?: string, errors?: FieldError[]): Answer {
  const [, text] = VSEPLATEZHI_CODES[code];
  const message = text.includes("№") ? text.replace("№", () => `№${detail}`) : `${text}: ${detail}`;
  return { code, message: detail === undefined ? undefined : message, errors };
}

export const SUSPENDED: Answer = refuse("blocked", "работа агента приостановлена");
export const NO_REGISTRY: Answer = refuse("service-unavailable", "у шлюза нет связи с государственными реестрами");

/** For an SBP code that our checks or the bank did not allow, or that the bank did not answer for. */
export const refuseSbp = (responseCode: string): Answer =>
  responseCode === CODES.issuerUnavailable
    ? refuse("no-answer", "СБП не ответила")
    : refuse("blocked", `код ${responseCode}`);

export const badField = (field: string, text: string): Answer => ({ code: "bad-fields", errors: [{ field, text }] });

/** The first one's code, with the errors of all. */
export const joined = (answers: readonly Answer[]): Answer | undefined =>
  answers[0] && { ...answers[0], errors: answers.flatMap(({ errors = [] }) => errors) };

/** The two versions spell these differently, and only the second has errors outside a payment. */
function writeErrors(errors: readonly FieldError[], version: Version): XmlElement[] {
  const written = (tag: string, some: readonly FieldError[]): XmlElement[] =>
    some.map(({ field, text }) => element(tag, { name: field }, text));
  if (version === "1.0")
    return errors.length > 0 ? [element("paymentFieldErrors", {}, written("errorfield", errors))] : [];
  const within = (id: string | undefined): FieldError[] => errors.filter(({ payment }) => payment === id);
  const ids = new Set(errors.flatMap(({ payment }) => payment ?? []));
  return [
    ...[...ids].map((id) =>
      element("paymentFieldErrors", { agentTransactionId: id }, written("errorfields", within(id))),
    ),
    ...written("errorFields", within(undefined)),
  ];
}

export function send({ code, message, errors = [], content = [] }: Answer, version: Version, status = 200): Response {
  const [number, text] = VSEPLATEZHI_CODES[code];
  const head = [element("version", {}, version), element("message", {}, message ?? text)];
  const xml = writeXml(element("response", { code: number }, [...head, ...content, ...writeErrors(errors, version)]));
  const challenge = status === 401 ? { "www-authenticate": 'Basic realm="Sluice", charset="UTF-8"' } : undefined;
  return new Response(`<?xml version="1.0" encoding="UTF-8" standalone="yes"?>${xml}`, {
    status,
    headers: { "content-type": "application/xml; charset=UTF-8", ...challenge },
  });
}
