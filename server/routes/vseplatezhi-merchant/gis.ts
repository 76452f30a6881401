import { z } from "zod";
import { queueReport, requisites } from "../../core/billpay/index.ts";
import { parseAmount } from "../../core/money/index.ts";
import { findByReferenceAndExpire } from "../../core/payments/index.ts";
import { decryptIds, withoutCardData } from "../../core/vault/index.ts";
import { plainText } from "../../platform/text.ts";
import type { Call } from "../http/deps.ts";
import type { VsePlatezhiMerchantDeps } from "./deps.ts";
import { BAD_AMOUNT, numeric, orderFields } from "./fields.ts";
import { readSigned, refuse } from "./request.ts";
import { PROTOCOL } from "./settings.ts";

const gisFields = z.strictObject({
  orderNumber: plainText(50),
  terminal: numeric,
  merchant: numeric.optional(),
  amount: orderFields.amount,
  sign: z.string(),
  account: plainText(30),
  paymentPurpose: plainText(210),
  bankName: plainText(170),
  bik: requisites.bik,
  bankAccount: requisites.account,
  recipientName: plainText(170),
  recipientAccount: requisites.account,
  recipientInn: requisites.inn,
  recipientKpp: requisites.kpp,
  ...{ recipientKbk: requisites.kbk.optional(), recipientOkato: requisites.oktmo.optional() },
  yearOfPayment: z.string().regex(/^\d{4}$/, "must be 4 digits"),
  monthOfPayment: z.string().regex(/^(0[1-9]|1[0-2])$/, "must be 01 to 12"),
});

const OTHER_SPELLINGS = new Map([["terminalNumber", "terminal"]]);

/** Stores one provider's part of a paid order for GIS ZhKH. The same request again stores nothing more. */
export async function reportToGis(deps: VsePlatezhiMerchantDeps, c: Call): Promise<Response> {
  const request = await readSigned(deps, c, gisFields, OTHER_SPELLINGS, { namesMerchant: false });
  if ("status" in request) return refuse(c, request);
  const { terminal, fields } = request;
  const order = await findByReferenceAndExpire(deps, terminal, PROTOCOL, fields.orderNumber);
  if (!order) return refuse(c, { status: 404, cause: "this terminal has no such order" });
  if (order.details.gis !== "true") return refuse(c, { status: 400, cause: "the order was not made with gis=true" });
  if (order.state !== "paid") return refuse(c, { status: 400, cause: "the order is not paid" });
  const amountMinor = parseAmount(fields.amount, order.currency);
  if (!amountMinor) return refuse(c, { status: 400, cause: BAD_AMOUNT });

  const recipient = {
    name: fields.recipientName,
    inn: fields.recipientInn,
    kpp: fields.recipientKpp,
    account: fields.recipientAccount,
    bank: fields.bankName,
    bik: fields.bik,
    correspondentAccount: fields.bankAccount,
    kbk: fields.recipientKbk,
    oktmo: fields.recipientOkato,
  };
  const facts = {
    ...{ payment: order.id, amount: Number(amountMinor), currency: order.currency, account: fields.account, recipient },
    ...{
      period: `${fields.yearOfPayment}-${fields.monthOfPayment}`,
      purpose: fields.paymentPurpose && withoutCardData(fields.paymentPurpose),
    },
  };
  const subject = `${order.id}:${deps.keys.mac("fingerprints", JSON.stringify(facts)).toString("hex", 0, 16)}`;
  await deps.db.commit([
    queueReport(deps, { partyId: order.partyId, registry: "gis-zhkh", subject }, { ...facts, paidAt: order.changedAt }),
  ]);
  return c.json({ data: { orderNumber: decryptIds(deps, order.partyId, order.reference), amount: fields.amount } });
}
