// A refund's reference makes it happen once. Of two that race, the second fails the deal's guard or the unique key on
// references, reads the documents again, and finds the first.

import type { Annotation, Document, ReceiptContent, Share } from "../../../../drizzle/schema/index.ts";
import { groupBy } from "../../../platform/group-by.ts";
import { totalOf } from "../fiscal/lines.ts";
import type { Take } from "../splits/shares.ts";
import type { OperationRequest } from "./request.ts";

export function annotationFor({ annotation }: OperationRequest, isAll: boolean): Annotation | null {
  if (!annotation || Object.values(annotation).every((value) => value === undefined)) return null;
  return isAll && annotation.reference !== undefined ? { ...annotation, tookAll: true } : annotation;
}

/** The document that has the request's reference already. */
export function namesakeIn(chain: readonly Document[], request: OperationRequest): Document | undefined {
  const reference = request.annotation?.reference;
  return reference === undefined ? undefined : chain.find(({ annotation }) => annotation?.reference === reference);
}

/** The sum for each name. A line that was partly prepaid is stored as two, so lines cannot be compared one by one. */
function goodsOf(receipt: ReceiptContent | null): string {
  const byName = [...groupBy(receipt?.lines ?? [], ({ name }) => name)];
  return JSON.stringify(byName.map(([name, lines]) => `${totalOf(lines)} ${name}`).sort());
}

/** Whether it asks for the same money and goods, from the same sellers. Its description and metadata may differ. */
export function isRepeatOf(first: Document, { amountMinor, receipt, takes }: OperationRequest): boolean {
  const bySeller = (parts: readonly (Take | Share)[]): string =>
    parts
      .map((part) => `${part.sellerId} ${part.amountMinor}`)
      .sort()
      .join();
  if (takes && bySeller(takes) !== bySeller(first.shares ?? [])) return false;
  const isSameAmount =
    amountMinor === undefined ? first.annotation?.tookAll === true : amountMinor === first.amountMinor;
  return isSameAmount && (!receipt || goodsOf(receipt) === goodsOf(first.receipt));
}
