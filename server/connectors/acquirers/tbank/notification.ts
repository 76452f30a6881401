import { z } from "zod";
import type { Prompt, SignedMessage } from "../../../core/payments/index.ts";
import { id, optional, text } from "./answers.ts";
import type { TbankSettings } from "./settings.ts";
import { hasToken } from "./signature.ts";
import type { Told } from "./state.ts";

const told = z.object({
  PaymentId: optional(id),
  ErrorCode: optional(id),
  Pan: optional(text),
  ExpDate: optional(text),
  RebillId: optional(id),
});

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"?|-?\d[\d.eE+-]*/gs;

/** Numbers are kept as they were written, since an id may have twenty digits and the signature covers each. */
function fieldsIn(body: Buffer): Record<string, unknown> | undefined {
  try {
    const quoted = body.toString().replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${token}"`));
    return z.record(z.string(), z.unknown()).parse(JSON.parse(quoted));
  } catch {
    return undefined;
  }
}

/** A notification of something else, such as a registered receipt, is acknowledged too, or the bank would repeat it for a month. */
export function readNotification(
  { terminalKey, password }: TbankSettings,
  { body }: SignedMessage,
): Prompt | "unauthenticated" | "unreadable" {
  const fields = fieldsIn(body);
  if (!fields) return "unreadable";
  if (!hasToken(fields, password) || (fields.TerminalKey ?? terminalKey) !== terminalKey) return "unauthenticated";
  const orderId = optional(text).parse(fields.OrderId) ?? "";
  if (fields.Status === "RECEIPT") return { orderId };
  const tellsOfReturn = /REFUNDED|REVERSED/.test(String(fields.Status));
  return { orderId, hint: JSON.stringify(told.parse(fields)), ...(tellsOfReturn && { tellsOfReturn }) };
}

export const toldIn = (hint?: string): Told | undefined => (hint ? told.parse(JSON.parse(hint)) : undefined);
