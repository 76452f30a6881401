import { z } from "zod";
import { plainText, shortCode } from "../../../platform/text.ts";
import { decimalText, priceBounds, priceFields, priceFor, scaled, settingInMinor } from "../../money/index.ts";

export const CASH = "CASH";

const step = z
  .strictObject({ source: shortCode.default(CASH), from: decimalText.default("0"), ...priceFields })
  .check(priceBounds);

/** What the payer pays the agent on top of the amount. */
export const commissionSchema = z
  .strictObject({
    /** For the payer to read. */
    name: plainText(200).optional(),
    /** `direct` takes its percent of the amount credited, and `reverse` of all that the payer hands over. */
    mode: z.enum(["direct", "reverse"], 'must be "direct" or "reverse"').default("direct"),
    ...priceFields,
    steps: z.array(step).default([]),
  })
  .check(priceBounds)
  .refine(
    (commission) =>
      commission.mode === "direct" ||
      [commission, ...commission.steps].every(({ percent }) => scaled(percent) < scaled("100")),
    { path: ["mode"], error: "a reverse commission must be below 100 percent" },
  );
export type Commission = z.output<typeof commissionSchema>;

/** By the highest of the source's steps that the amount reaches, or else by the commission's own price. */
export function commissionFor(
  { commission, currency }: { commission: Commission; currency: string },
  amountMinor: bigint,
  source: string,
): bigint {
  const [reached] = commission.steps
    .filter((each) => each.source === source && amountMinor >= settingInMinor(each.from, currency))
    .sort((a, b) => Number(scaled(b.from) - scaled(a.from)));
  return priceFor(reached ?? commission, amountMinor, currency, commission.mode === "reverse");
}
