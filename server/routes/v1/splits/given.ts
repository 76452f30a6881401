// A request's `splits`, as the core takes them.

import type { z } from "zod";
import type { Terminal } from "../../../core/merchants/index.ts";
import { sumOf } from "../../../core/money/index.ts";
import {
  checkSplits,
  findByReferenceAndExpire,
  type Order,
  type OrderRequest,
  PAID_DIRECT,
  type ReceiptContent,
  type Seller,
  type Split,
  type SplitFault,
  suppliedPartsOf,
  supplyOf,
  type Take,
  totalOf,
  usesOwnAccount,
} from "../../../core/payments/index.ts";
import { readPublicId } from "../../../platform/ids.ts";
import type { ApiDeps } from "../deps.ts";
import { type Failure, fail, invalid } from "../problems.ts";
import { PROTOCOL } from "../settings.ts";
import type { givenSplits, givenTakes } from "./schemas.ts";

export type GivenSplits = z.output<typeof givenSplits>;
export type GivenTakes = z.output<typeof givenTakes>;

const idOf = (sellerId: string): string => readPublicId("sel", sellerId) ?? "";

export const splitsOf = (given: GivenSplits): Split[] | undefined =>
  given?.map(({ sellerId, amount, commission, hold }) => ({
    ...{ sellerId: idOf(sellerId), amountMinor: String(amount), commissionMinor: String(commission) },
    ...(hold && { isHeld: true }),
  }));

export const takesOf = (given: GivenTakes): Take[] | undefined =>
  given?.map(({ sellerId, amount, keepCommission }) => ({
    sellerId: idOf(sellerId),
    amountMinor: BigInt(amount),
    keepsCommission: keepCommission,
  }));

export const refuseSplits = ({ path, message }: SplitFault): Failure =>
  path ? invalid(path, message) : fail("not_enabled", message);

export const NO_SUPPLIER = "is a seller with no inn or no phone, and a receipt must give both for its supplier";

/** What is sold for a seller must say so. Lines need not, if all of the money is one seller's. */
export function receiptOfSplits(
  receipt: ReceiptContent,
  sellers: readonly Seller[],
  splits: readonly Split[],
): ReceiptContent | Failure {
  const { lines } = receipt;
  const suppliedMinor = totalOf(lines.filter(({ supplier }) => supplier));
  const [only] = sellers;
  if (only && suppliedMinor === 0n && splits[0]?.amountMinor === String(totalOf(lines))) {
    const supply = supplyOf(only);
    return supply
      ? { ...receipt, lines: lines.map((line) => ({ ...line, ...supply })) }
      : invalid("splits[0].sellerId", NO_SUPPLIER);
  }
  const sellersMinor = sumOf(splits, (split) => BigInt(split.amountMinor) - BigInt(split.commissionMinor));
  return suppliedMinor >= sellersMinor
    ? receipt
    : invalid(
        "receipt.lines",
        `must each name their seller by sellerId: the sellers get ${sellersMinor}, but lines for only ${suppliedMinor} have one`,
      );
}

type Sale = Pick<Order, "amountMinor" | "fx"> & { receipt?: ReceiptContent };

/** For a new payment or charge on `terminal`. A repeat gets the first payment, whatever has happened to its sellers since. */
export async function splitsOfSale(
  deps: ApiDeps,
  terminal: Terminal,
  input: { splits?: GivenSplits; reference?: string },
  sale: Sale,
): Promise<Pick<OrderRequest, "splits" | "receipt" | "suppliedParts"> | Failure> {
  const splits = splitsOf(input.splits);
  if (!splits?.length) return { splits };
  const sellers = usesOwnAccount(deps, terminal) ? PAID_DIRECT : await checkSplits(deps, terminal, sale, splits);
  if (!Array.isArray(sellers)) {
    const first = input.reference && (await findByReferenceAndExpire(deps, terminal, PROTOCOL, input.reference));
    return first ? { splits, receipt: first.receipt } : refuseSplits(sellers);
  }
  if (sale.receipt) {
    const receipt = receiptOfSplits(sale.receipt, sellers, splits);
    return "problem" in receipt ? receipt : { splits, receipt };
  }
  const unnamed = terminal.cashRegister?.defaultLine ? sellers.findIndex((seller) => !supplyOf(seller)) : -1;
  return unnamed < 0
    ? { splits, suppliedParts: suppliedPartsOf(sellers, splits) }
    : invalid(`splits[${unnamed}].sellerId`, NO_SUPPLIER);
}

/** The receipt of a capture that gives both its lines and its splits. Splits that are at fault are left for the capture to refuse. */
export async function receiptOfCapture(
  deps: ApiDeps,
  terminal: Terminal,
  receipt: ReceiptContent,
  splits: readonly Split[],
): Promise<ReceiptContent | Failure> {
  const sellers = await checkSplits(deps, terminal, { amountMinor: totalOf(receipt.lines), fx: null }, splits);
  return Array.isArray(sellers) ? receiptOfSplits(receipt, sellers, splits) : receipt;
}
