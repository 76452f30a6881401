// What several methods read from a request, and put into an answer.
import { z } from "zod";
import type { Call } from "../bank.ts";
import { type Payment, shownAmount } from "../book.ts";
import { outcomeOf, read, refuse } from "../errors.ts";
import { catchUp } from "../money.ts";

export const digits = z.union([z.int(), z.string().regex(/^\d{1,15}$/)]).transform(Number);
export const kopecks = digits.pipe(z.number().min(1).max(9_999_999_999));
export const orderId = z.union([z.string().min(1).max(36), z.int().transform(String)]);
export const address = z.url({ protocol: /^https?$/ });

export function paymentOf({ bank, terminal, fields }: Call): Payment {
  const payment = bank.book.byId(read(z.object({ PaymentId: digits }), fields).PaymentId);
  return payment?.terminal === terminal.key ? catchUp(bank, payment) : refuse(255);
}

export const describe = (payment: Payment): Record<string, unknown> => ({
  ...{ ...outcomeOf(), TerminalKey: payment.terminal, Status: payment.status, PaymentId: String(payment.id) },
  ...{ OrderId: payment.orderId, Amount: shownAmount(payment) },
});

export function dataOf({ fields }: Call): Record<string, string> {
  const data = read(z.record(z.string(), z.union([z.string(), z.boolean().transform(String)])), fields.DATA ?? {});
  if (Object.keys(data).length > 20) refuse(207);
  if (Object.values(data).some((value) => value.length > 100)) refuse(209);
  // The manual's own OperationInitiatorType is longer than its limit.
  if (Object.keys(data).some((key) => key.length > 20 && key !== "OperationInitiatorType")) refuse(208);
  return data;
}

const item = z.looseObject({
  Name: z.string().min(1).max(128),
  Price: z.int().min(0),
  Quantity: z.number().positive(),
  Amount: z.int().min(0),
  Tax: z.string().regex(/^(none|vat(0|5|7|10|20|22|105|107|110|120|122))$/),
  SupplierInfo: z
    .looseObject({ Name: z.string(), Inn: z.string().min(10).max(12), Phones: z.array(z.string().max(19)) })
    .refine(({ Name, Phones }) => Name.length + Phones.join("").length + 4 * Phones.length <= 239)
    .optional(),
});
const newerItem = item.extend({ PaymentMethod: z.string(), PaymentObject: z.string(), MeasurementUnit: z.string() });
const receipt = z.looseObject({
  FfdVersion: z.enum(["1.05", "1.2"]).optional(),
  Taxation: z.enum(["osn", "usn_income", "usn_income_outcome", "esn", "patent"]),
  Email: z.email().max(64).optional(),
  Phone: z
    .string()
    .regex(/^\+\d{1,18}$/)
    .optional(),
  Items: z.array(item).min(1).max(100),
  Payments: z
    .object({ Electronic: z.int().min(0), AdvancePayment: z.int().default(0), Credit: z.int().default(0) })
    .optional(),
});

/** What the terminal's cash register is given. A terminal that has none ignores a receipt. */
export function receiptsOf({ terminal, fields }: Call, method: string, amount: number): Payment["receipts"] {
  if (!terminal.hasRegister) return [];
  const given = read(receipt, fields.Receipt ?? refuse(309));
  if (given.FfdVersion === "1.2") read(z.array(newerItem), given.Items);
  if (!given.Email && !given.Phone) refuse(329);
  const { Electronic = amount, AdvancePayment = 0, Credit = 0 } = given.Payments ?? {};
  const total = given.Items.reduce((sum, { Amount }) => sum + Amount, 0);
  if (Electronic !== amount || total !== Electronic + AdvancePayment + Credit) refuse(334);
  for (const { AgentData, SupplierInfo, Quantity, MarkCode, MarkQuantity, MeasurementUnit } of given.Items) {
    if (Quantity >= 100_000 || Number(Quantity.toFixed(3)) !== Quantity) refuse(310);
    if (AgentData && !SupplierInfo) refuse(1, "SupplierInfo");
    if (MarkCode && Quantity !== 1) refuse(1, "Quantity");
    if (MarkQuantity && MeasurementUnit !== "шт") refuse(386);
  }
  return [{ method, receipt: given }];
}
