// The rules of the law that a receipt's own content can be held to. docs/integrate/fiscal-receipts.md gives the source of each.
import type { ReceiptContent, ReceiptFault, ReceiptLine, ReceiptSeller } from "../../../../drizzle/schema/index.ts";
import { wallClock } from "../../../platform/clock.ts";
import { formatMoney } from "../../money/index.ts";
import { hasSameName, isPrepaid, remainderOf, totalOf } from "./lines.ts";

/** The first day on which the standard rate of VAT is 22%. */
const RATE_RISE = "2026-01-01";

export const timeZoneOf = ({ timeZone }: ReceiptSeller): string => timeZone ?? "Europe/Moscow";

export const dayAt = (seller: ReceiptSeller, instant: Date): string => wallClock(instant, timeZoneOf(seller)).date;

export const hasOldRate = ({ vat }: ReceiptLine, day: string): boolean => vat.startsWith("20") && day >= RATE_RISE;

export const NO_RECEIPT: ReceiptFault = {
  ...{ rule: "no-receipt", path: "receipt" },
  message: "is required, since the terminal has a cash register and no default line",
};

export function isSite(place: string): boolean {
  const hasScheme = /^https?:\/\//i.test(place);
  const address = hasScheme ? place : `https://${place}`;
  if (/\s/.test(place) || !URL.canParse(address)) return false;
  const { hostname, username } = new URL(address);
  return username === "" && (hasScheme || /\.[a-z][a-z\d-]+$/.test(hostname));
}

function faultsOfForm({ seller, inPerson, lines }: ReceiptContent): ReceiptFault[] {
  const faults = lines.flatMap(({ name }, index): ReceiptFault[] =>
    /[\p{L}\p{N}]/u.test(name)
      ? []
      : [{ rule: "blank-name", path: `receipt.lines[${index}].name`, message: "must say what is sold" }],
  );
  if (inPerson || isSite(seller.place)) return faults;
  const message = "must be the shop's web address, since the payment is made online";
  return [...faults, { rule: "place-not-a-site", path: "cashRegister.place", message }];
}

function faultOfRate(
  line: ReceiptLine,
  { taxSystem }: ReceiptSeller,
  day: string,
): Omit<ReceiptFault, "path"> | undefined {
  // What is sold for a supplier bears the supplier's VAT.
  if (taxSystem === "patent" && line.vat !== "none" && !line.supplier)
    return { rule: "vat-under-patent", message: 'must be "none", since a seller with a patent charges no VAT' };
  // A payment for goods that were handed over earlier keeps their rate.
  if (hasOldRate(line, day) && line.method !== "credit-payment") {
    const message = `must be "${isPrepaid(line) ? "22/122" : "22"}", since the rate of 20% ended with 2025`;
    return { rule: "old-vat-rate", message };
  }
  const percent = Number(line.vat);
  if (isPrepaid(line) && percent > 0)
    return { rule: "prepayment-rate", message: `must be "${percent}/${100 + percent}" for a prepayment` };
  return undefined;
}

/** `day` is that of the sale. */
export function faultsOfSale(content: ReceiptContent, day: string): ReceiptFault[] {
  const ofRates = content.lines.flatMap((line, index) => {
    const fault = faultOfRate(line, content.seller, day);
    return fault ? { ...fault, path: `receipt.lines[${index}].vat` } : [];
  });
  return [...ofRates, ...faultsOfForm(content)];
}

function whyNotSold(line: ReceiptLine, left: readonly ReceiptLine[]): [field: string, message: string] {
  const named = left.filter((each) => hasSameName(each, line));
  const alike = named.filter(({ vat }) => vat === line.vat);
  if (!named[0]) return ["name", "is not among the goods that were sold and have not been returned"];
  if (alike.length === 0) return ["vat", `must be "${named[0].vat}", at which it was sold`];
  return ["amount", `is more than the ${formatMoney(totalOf(alike), "RUB")} that is left of it`];
}

/**
 * A refund repeats its sale, even one that broke a rule, so it is held only to what is `left` of that. That is left out if the sale
 * had no lines.
 */
export function faultsOfRefund(content: ReceiptContent, left?: readonly ReceiptLine[]): ReceiptFault[] {
  if (!left) return faultsOfForm(content);
  return content.lines.flatMap((line, index): ReceiptFault[] => {
    const before = remainderOf(left, content.lines.slice(0, index)).left;
    if (remainderOf(before, [line]).unmatched.length === 0) return [];
    const [field, message] = whyNotSold(line, before);
    return [{ rule: "not-sold", path: `receipt.lines[${index}].${field}`, message }];
  });
}

export function withWarnings({ warnings: _, ...content }: ReceiptContent, faults: ReceiptFault[]): ReceiptContent {
  return faults.length > 0 ? { ...content, warnings: faults } : content;
}
