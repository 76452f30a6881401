// Wherever a request has a receipt's lines, a line's `sellerId` stands for that seller's details as its supplier.

import { type ReceiptLine, sellersAmong, supplyOf } from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import type { ApiDeps } from "../deps.ts";
import { type Failure, invalid } from "../problems.ts";
import { NO_SUPPLIER } from "./given.ts";

type Line = ReceiptLine & { sellerId?: string };

/** It changes the lines of `input`, which has passed its schema. */
export async function nameSuppliers(deps: ApiDeps, partyId: number, input: unknown): Promise<Failure | undefined> {
  const { receipt, lines: own } = (input ?? {}) as { receipt?: { lines?: Line[] } | null; lines?: Line[] };
  const [lines = [], path] = own ? [own, "lines"] : [receipt?.lines, "receipt.lines"];
  const sellers = await sellersAmong(
    deps,
    partyId,
    lines.flatMap(({ sellerId }) => readPublicId("sel", sellerId) ?? []),
  );
  for (const [index, { sellerId, ...line }] of lines.entries()) {
    if (!sellerId) continue;
    const seller = sellers.get(readPublicId("sel", sellerId) ?? "");
    const supply = seller && supplyOf(seller);
    if (!supply) return invalid(`${path}[${index}].sellerId`, seller ? NO_SUPPLIER : "is not one of your sellers");
    lines[index] = { ...supply, ...line };
  }
  return undefined;
}
