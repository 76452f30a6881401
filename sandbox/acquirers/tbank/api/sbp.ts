import { z } from "zod";
import { dynamicLink } from "../../bank/links.ts";
import { memberList } from "../../bank/members.ts";
import type { Call } from "../bank.ts";
import { outcomeOf, read, refuse } from "../errors.ts";
import { paymentOf } from "./fields.ts";

const LEAST_KOPECKS = 10_00;

export function getQr(call: Call): object {
  const payment = paymentOf(call);
  read(z.object({ DataType: z.literal("PAYLOAD").optional() }), call.fields);
  if (payment.status !== "NEW" && payment.status !== "FORM_SHOWED") refuse(8);
  if (payment.amount < LEAST_KOPECKS) refuse(3016);
  const { id, terminal, orderId, code, amount } = call.bank.book.save(payment, { status: "FORM_SHOWED" });
  const Data = dynamicLink(code, amount);
  return { ...outcomeOf(), TerminalKey: terminal, OrderId: orderId, PaymentId: id, Data, RequestKey: id };
}

/** Despite its name, it is about a refund. */
export function getQrState(call: Call): object {
  const { status, orderId, qrRefund } = paymentOf(call);
  const QrCancelMessage = qrRefund?.failure && "У получателя нет расчетного счета в этом банке";
  const refund = { Amount: qrRefund?.amount, QrCancelCode: qrRefund?.failure, QrCancelMessage };
  return { ...outcomeOf(), Status: status, OrderId: orderId, ...refund };
}

export function getQrBankList({ bank, fields }: Call): object {
  read(z.object({ Device: z.object({ Type: z.enum(["desktop", "mobile"]) }) }), fields);
  const members = memberList(new URL(bank.pagesUrl).origin).dictionary.filter(({ schema }) =>
    schema.startsWith("bank"),
  );
  const BankList = members.map(({ bankName, schema, logoURL }, place) => ({
    ...{ BankId: `member-${place + 1}`, NspkBankId: schema.slice("bank".length) },
    ...{ BankName: bankName, BankLogo: logoURL, BankOrder: place + 1 },
  }));
  // Only `BankOrder` says in which order they are to be shown.
  return { ...outcomeOf(), BankList: BankList.reverse() };
}
