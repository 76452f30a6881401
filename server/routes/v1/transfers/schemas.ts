import { z } from "zod";
import { TRANSFER_KINDS } from "../../../core/payments/index.ts";
import { plainText } from "../../../platform/text.ts";
import { amount, givenAmount, givenId, id, livemode, orderFields, time } from "../fields.ts";
import { pageFields } from "../paging.ts";

type Underscored<Kind> = Kind extends `${infer Head}-${infer Tail}` ? `${Head}_${Underscored<Tail>}` : Kind;

export const transferTypeOf = <Kind extends string>(kind: Kind): Underscored<Kind> =>
  kind.replaceAll("-", "_") as Underscored<Kind>;

const type = z.enum(TRANSFER_KINDS.map(transferTypeOf));
const direction = z.enum(["to_seller", "from_seller"], 'must be "to_seller" or "from_seller"');

export const transfer = z
  .object({
    id: id("trf"),
    livemode,
    type: type.describe(
      "You make a transfer and a transfer_reversal. The others follow from payments and payouts. More may be added.",
    ),
    direction,
    sellerId: id("sel"),
    amount: amount("With the commission"),
    commission: amount("The platform's part of the amount"),
    net: amount("What moves between the two: the amount less the commission"),
    held: amount("The part of the net that goes to, or comes out of, what is held for the seller"),
    currency: z.string(),
    paymentId: z.string().nullable(),
    payoutId: z.string().nullable().describe("The payout to a card that it pays for."),
    reversesId: z.string().nullable().describe("The transfer that it reverses."),
    reference: z.string().nullable(),
    description: z.string().nullable(),
    createdAt: time,
  })
  .meta({ id: "Transfer" });

export type Transfer = z.output<typeof transfer>;

const naming = {
  reference: plainText(100)
    .optional()
    .describe("Your own id, unique among your transfers. A repeat gets the first one again, with status 200."),
  description: plainText(255).optional().describe("The seller's statement shows it."),
};

export const createTransfer = z.strictObject({
  sellerId: givenId("sel"),
  amount: givenAmount,
  currency: orderFields.currency,
  direction: direction.default("to_seller"),
  ...naming,
});

export const reverseTransfer = z.strictObject({
  amount: givenAmount.optional().describe("In minor units. By default, all that has not been reversed."),
  ...naming,
});

export const listTransfers = z.strictObject({
  ...pageFields,
  sellerId: givenId("sel").optional(),
  paymentId: givenId("pay").optional(),
  type: type.optional(),
  reference: plainText(100).optional(),
});
