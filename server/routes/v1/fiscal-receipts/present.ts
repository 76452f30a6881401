import { type FiscalReceipt as StoredReceipt, vatOf } from "../../../core/payments/index.ts";
import { publicId } from "../../../platform/ids.ts";
import type { FiscalReceipt } from "./schemas.ts";

export function presentReceipt(receipt: StoredReceipt): FiscalReceipt {
  const { kind, state: status, content, registration, rejection } = receipt;
  const lines = content.lines.map((line) => ({
    ...{ name: line.name, price: Number(line.priceMinor), quantity: Number(line.quantity), unit: line.unit },
    ...{ amount: Number(line.amountMinor), vat: line.vat, vatAmount: Number(vatOf(line)) },
    ...{ method: line.method, subject: line.subject },
  }));
  return {
    ...{ id: publicId("fsc", receipt.id), paymentId: publicId("pay", receipt.orderId), kind, status },
    ...{ amount: Number(receipt.amountMinor), contact: content.contact, lines, registration, rejection },
    createdAt: receipt.createdAt.toISOString(),
  };
}
