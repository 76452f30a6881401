// The refund and capture forms of a platform's payment.
import type { Division, ReceiptLine } from "../../../server/routes/cabinet/contract.ts";
import type { Change } from "../../forms/ask.svelte.ts";
import { amountText } from "../../forms/schemas.ts";
import { t } from "../../text/locale.svelte.ts";
import { picking } from "../receipts/changes.ts";
import SplitPicker from "./SplitPicker.svelte";
import { minorIn, type Part, type Splitting, splitBodyOf } from "./splits.ts";

export const partsOfRefund = ({ shares }: Division): Part[] =>
  shares
    .filter(({ amountRefundable }) => amountRefundable > 0)
    .map(({ sellerId, sellerName = "", amountRefundable }) => ({
      sellerId,
      name: sellerName,
      most: amountRefundable,
      amount: "",
    }));

export const partsOfCapture = ({ planned }: Division, currency: string): Part[] =>
  planned.map(({ sellerId, sellerName = "", amount, commission, hold }) => ({
    ...{ sellerId, name: sellerName, hold },
    ...{ amount: amountText(amount, currency), commission: amountText(commission, currency) },
  }));

/** A capture starts as the whole of the hold, and a refund as nothing. */
function ownPartOf({ api, currency, most, parts }: Omit<Splitting, "isNamed" | "own">): string {
  const left = parts.reduce((rest, { amount }) => rest - (minorIn(amount, currency) ?? 0), most);
  return api && left > 0 ? amountText(left, currency) : "";
}

export const splitting = (
  given: Omit<Splitting, "isNamed" | "own">,
  lines: ReceiptLine[],
): Pick<Change, "editor" | "value" | "body"> => ({
  editor: SplitPicker,
  value: {
    ...(lines.length > 0 ? picking(lines).value : { amount: amountText(given.most, given.currency) }),
    splitting: { ...given, isNamed: false, own: ownPartOf(given) } satisfies Splitting,
  },
  body: (value) => splitBodyOf(value, t("Your own part", "Ваша часть")),
});
