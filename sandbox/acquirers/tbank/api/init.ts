import { z } from "zod";
import { newCode } from "../../bank/links.ts";
import type { Call } from "../bank.ts";
import { read, refuse } from "../errors.ts";
import { address, dataOf, describe, kopecks, orderId, receiptsOf } from "./fields.ts";

const MINUTE_MS = 60_000;
const DAY_MS = 1440 * MINUTE_MS;

const request = z.object({
  Amount: kopecks,
  OrderId: orderId,
  Description: z
    .string()
    .refine((text) => [...text].length <= 140)
    .optional(),
  CustomerKey: z.string().min(1).max(36).optional(),
  Recurrent: z.enum(["Y", "N"]).optional(),
  PayType: z.enum(["O", "T"]).default("O"),
  Language: z.enum(["ru", "en"]).default("ru"),
  NotificationURL: address.optional(),
  SuccessURL: address.optional(),
  FailURL: address.optional(),
  RedirectDueDate: z.string().optional(),
});

function expiryOf(now: number, dueDate?: string): number {
  if (dueDate === undefined) return now + DAY_MS;
  const due = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d$/.test(dueDate) ? Date.parse(dueDate) : 0;
  return due >= now + MINUTE_MS && due <= now + 90 * DAY_MS ? due : refuse(12);
}

/** `I` is only for a terminal that funds accounts, and these are shops'. */
function checkInitiator(initiator: string | undefined, isRecurrent: boolean): void {
  if (initiator === undefined) return;
  if (!["0", "1", "2", "R", "I"].includes(initiator)) refuse(1125);
  if (initiator === "I" || (initiator === "1") !== isRecurrent) refuse(1126);
}

export function init(call: Call): object {
  const [{ bank, terminal }, given] = [call, read(request, call.fields)];
  const [initiator, isRecurrent] = [dataOf(call).OperationInitiatorType, given.Recurrent === "Y"];
  if (given.Amount < 100) refuse(251);
  if (isRecurrent && !given.CustomerKey) refuse(2, "CustomerKey");
  checkInitiator(initiator, isRecurrent);
  if (bank.faults.uniqueOrderIds && bank.book.ofOrder(terminal.key, given.OrderId).length > 0) refuse(20);
  const payment = bank.book.save({
    ...{ id: bank.book.nextId(), code: newCode(), terminal: terminal.key, orderId: given.OrderId, status: "NEW" },
    ...{ description: given.Description, language: given.Language, isTwoStage: given.PayType === "T" },
    ...{ amount: given.Amount, held: 0, charged: 0, chargedBack: 0, failedTries: 0, cancelIds: [] },
    ...{ customerKey: given.CustomerKey, isRecurrent, initiator },
    expiresAt: expiryOf(bank.now(), given.RedirectDueDate),
    urls: { notification: given.NotificationURL, success: given.SuccessURL, fail: given.FailURL },
    receipts: receiptsOf(call, "Init", given.Amount),
  });
  return { ...describe(payment), PaymentURL: `${bank.pagesUrl}/pay/${payment.code}` };
}
