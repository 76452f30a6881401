import { z } from "zod";
import { wholeNumber } from "../../../platform/text.ts";
import { decimalText } from "../../money/index.ts";

const periodLimit = z.strictObject({ amount: decimalText, count: wholeNumber(0, 1e9) }).partial();

export const limitsSchema = z
  .strictObject({ minAmount: decimalText, maxAmount: decimalText, day: periodLimit, month: periodLimit })
  .partial();
export type Limits = z.output<typeof limitsSchema>;
